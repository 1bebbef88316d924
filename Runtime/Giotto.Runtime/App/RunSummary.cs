using Giotto.Text;

namespace Giotto.App;

internal static class RunSummary
{
    /// <summary>What an app prints at the end of a run that was loaded.</summary>
    public static string Of(ProgramRun run)
    {
        if (run.Machine.AllComponents.Count == 0)
        {
            return "There is nothing to run: neither the project nor its references hold a module.";
        }

        if (run.Kind == RunKind.RealTime)
        {
            return run.GetStatistics().ToString();
        }

        var summary = $"Simulated {Wording.Time(run.Machine.Now)}.";
        if (run.InputFile?.Comparison is { EqualUntil: { } end } comparison)
        {
            var names = comparison.Only.IsLimited ? $", in {comparison.Only}" : "";
            summary += $" The replay equals its trace up to {Wording.Time(end)}{names}.";
        }

        foreach (var job in run.Machine.Components.SelectMany(component => component.Jobs).Where(job => job.Exceptions > 0))
        {
            summary += $" Task '{job.Name}' threw in {Wording.Count(job.Exceptions, "run")}.";
        }

        return run.Node is { } node ? $"{summary} {node.GetStatistics()}" : summary;
    }
}
