using Giotto.Kernel;

namespace Giotto.Tracing;

/// <summary>Keeps a trace that has only some names from passing for the whole record of a run.</summary>
internal static class LimitedReplay
{
    /// <summary>Refuses a trace that lacks an input, and warns of what any other may lack.</summary>
    /// <param name="machine">The linked machine.</param>
    /// <param name="rows">The file, at its first row.</param>
    public static void Check(Machine machine, TraceRows rows)
    {
        if (!rows.Only.IsLimited)
        {
            return;
        }

        List<string> missing = [.. InputsOf(machine).Where(name => !rows.Only.Includes(name)).Distinct()];
        if (missing.Count > 0)
        {
            throw TraceErrors.CannotReplay(rows.Path, rows.Only, missing);
        }

        machine.Warn(
            $"{rows.Path}: This trace has only {rows.Only}. The replay may differ from the run if anything else "
            + "had a parameter set, got a first value from an 'init' function, or was late.");
    }

    // What every run takes from outside. Parameters, first values and misses count only in some runs.
    private static IEnumerable<string> InputsOf(Machine machine)
    {
        var components = machine.Components;
        var sensors = components.SelectMany(component => component.Ports).Where(port => port is ISensor);
        var events = components.SelectMany(component => component.Events).Where(item => !item.IsDerived && !item.IsReturn);
        var background = components.SelectMany(component => component.Jobs).OfType<BackgroundJob>();
        return
        [
            .. sensors.Select(port => port!.Name),
            .. events.Select(item => item.Name),
            .. background.SelectMany(job => job.Results.Select(port => port.Name).Prepend(job.Name)),
            .. components.Any(component => component.ReadsDevice)
                ? [RowFormatter.NameOfRead(isMemory: false), RowFormatter.NameOfRead(isMemory: true)]
                : Array.Empty<string>(),
            .. machine.Surroundings.NodeRecording is { IsAlone: true } node ? [node.RowName] : Array.Empty<string>(),
        ];
    }
}
