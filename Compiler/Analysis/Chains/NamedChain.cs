using Giotto.Text;

namespace Giotto.Compiler.Analysis.Chains;

/// <summary>A chain that a project or a command line names, and its budget.</summary>
internal static class NamedChain
{
    /// <summary>Reads <c>A.t,B.u</c>, or with a budget <c>A.t,B.u=70ms</c>.</summary>
    public static Chain Parse(string text, TimingModel model, AnalysisRequest request)
    {
        var parts = text.Split(['='], 2);
        List<TimedTask> tasks = [];
        foreach (var name in parts[0].Split(',').Select(name => name.Trim()))
        {
            if (Mistake(name, model, tasks.LastOrDefault()) is { } mistake)
            {
                throw request.Wrong(mistake);
            }

            tasks.Add(model.Tasks[name]);
        }

        var subject = $"The budget of {Wording.Quote(parts[0])}";
        return new Chain(tasks)
        {
            Budget = parts.Length > 1 ? request.ParseTime(parts[1], subject) : null,
            Incident = request.Measured.Incidents.FirstOrDefault(item => tasks.Exists(task => task.Name == item.Task)),
        };
    }

    private static string? Mistake(string name, TimingModel model, TimedTask? before)
    {
        if (!model.Tasks.TryGetValue(name, out var task))
        {
            var advice = model.Templates.Exists(template => name.StartsWith($"{template}.", StringComparison.Ordinal))
                ? " A template runs only as an instance. Name one as 'Module.instance.task'."
                : Spelling.Suggest(name, model.Tasks.Keys, "Name one as 'Module.task'.");
            return $"There is no TDL task {Wording.Quote(name)}.{advice}";
        }

        if (task.Slots.Count == 0)
        {
            return $"No mode that can be reached invokes '{name}', so it is in no chain.";
        }

        return before is not null && !task.Slots.Exists(slot => slot.Sources.Contains(before))
            ? $"'{name}' reads no output of '{before.Name}'. List a chain's tasks in the order of the data."
            : null;
    }
}
