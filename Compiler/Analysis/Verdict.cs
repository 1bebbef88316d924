using Giotto.Text;

namespace Giotto.Compiler.Analysis;

internal enum Safety
{
    Safe,

    /// <summary>Something that the verdict needs was not given.</summary>
    Unknown,

    /// <summary>A test that errs on the safe side failed.</summary>
    Unproven,
    Unsafe,
}

internal sealed record Verdict(Safety Safety, string Reason = "")
{
    public static Verdict Safe { get; } = new(Safety.Safe);

    public IReadOnlyList<string> Tasks { get; init; } = [];

    /// <summary>The processor time that is lacking, in microseconds.</summary>
    public long Missing { get; init; }

    public static string List(IEnumerable<string> names)
    {
        const int MostShown = 6;
        List<string> all = [.. names.Select(name => $"'{name}'")];
        return Wording.Join(all.Count > MostShown ? all.Take(MostShown - 1).Append($"{Wording.Number(all.Count - MostShown + 1)} more") : all, "and");
    }

    public static Verdict WithoutWcet(IReadOnlyList<string> tasks) => new(Safety.Unknown, $"There is no wcet for {List(tasks)}.") { Tasks = tasks };

    /// <summary>Some tasks lack processor time within a span.</summary>
    public static Verdict Short(bool isCertain, IEnumerable<TimedTask> tasks, long missing, long span)
    {
        List<string> names = [.. tasks.Select(task => task.Name).Distinct()];
        return new Verdict(isCertain
            ? Safety.Unsafe
            : Safety.Unproven, $"{List(names)} may lack {Wording.Time(missing)} of processor time within {Wording.Time(span)}.")
        {
            Tasks = names,
            Missing = missing,
        };
    }
}
