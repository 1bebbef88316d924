namespace Giotto.Cli.Monitor;

/// <summary>The first items of a list that match the page's filter, and how many more do.</summary>
internal sealed record Listing<T>(List<T> Items, int More);

/// <summary>A scalar that can be plotted: a port, or one of its fields.</summary>
internal sealed record FieldLine(string Name, string Field, string Kind, string Type, string Text);

internal sealed record ParameterLine(string Name, string Type, string? Text, string? Refusal, List<string> Choices);

/// <summary>A task, with its times in microseconds.</summary>
internal sealed record TaskLine(
    string Name,
    long? Recent,
    long Worst,
    long? Wcet,
    long? ShortestLet,
    long? LongestLet,
    long Runs,
    long RunsAboveWcet,
    long Overruns);

/// <summary>All that the page shows besides its plots. Its size does not grow with that of the program.</summary>
internal sealed class Overview(Situation situation, string filter)
{
    private const int MostLines = 200;
    private const int MostFieldsOfAPort = 24;
    private const int LongestText = 200;

    private readonly WatchedRun? _run = situation.Run;

    public string Name => situation.Name;

    public RunStatus Status => situation.Status;

    public string Sentence => situation.Sentence;

    public string? Problem => situation.Problem ?? _run?.Error ?? _run?.Stall;

    public string? Run => _run?.Id;

    public long Now => _run?.Now ?? 0;

    public bool CanSet => _run?.Description.CanSet == true;

    public Lateness? Lateness => _run?.Lateness;

    public Listing<FieldLine> Ports => ListFields(Values.Where(signal => signal.Kind is not ("mode" or "parameter")));

    public Listing<FieldLine> Modes => ListFields(Values.Where(signal => signal.Kind == "mode"));

    public Listing<ParameterLine> Parameters => List(Values
        .Where(signal => signal is { Kind: "parameter", Port: not null } && Matches(signal.Name))
        .Select(signal => new ParameterLine(
            signal.Name, signal.Port!.Type, signal.Latest, signal.Port.Refusal, signal.Port.Choices)));

    public Listing<TaskLine> Tasks =>
        List((_run?.Tasks.Values.Where(task => Matches(task.Description.Name)) ?? []).Select(LineOf));

    public Listing<Incident> Incidents => List((_run?.Incidents ?? []).OrderByDescending(incident => incident.Time));

    private IEnumerable<Signal> Values => _run?.Values ?? [];

    private static Listing<T> List<T>(IEnumerable<T> items) => new([.. items.Take(MostLines)], items.Skip(MostLines).Count());

    private static TaskLine LineOf(TaskTimes task)
    {
        static long? IfKnown(long time) => time < 0 ? null : time;

        return new TaskLine(
            task.Description.Name,
            task.Recent,
            task.Worst,
            IfKnown(task.Description.Wcet),
            IfKnown(task.Description.ShortestLet),
            IfKnown(task.Description.LongestLet),
            task.Runs,
            task.RunsAboveWcet,
            task.Overruns);
    }

    private static IEnumerable<(string Path, string Text)> FieldsOf(Signal signal) =>
        signal.Latest is { } value
            ? ValueFields.Of(value, signal.IsText).DefaultIfEmpty(("", value))
            : [("", signal.IsTooLarge ? "too large to show" : "")];

    private Listing<FieldLine> ListFields(IEnumerable<Signal> signals)
    {
        List<FieldLine> lines = [];
        var all = 0;
        foreach (var signal in signals.OrderBy(signal => signal.Name, StringComparer.Ordinal))
        {
            var fields = FieldsOf(signal).Where(field => Matches(signal.Name + field.Path)).ToList();
            all += fields.Count;
            foreach (var (path, text) in fields.Take(Math.Min(MostFieldsOfAPort, MostLines - lines.Count)))
            {
                var shown = text.Length > LongestText ? $"{text[..LongestText]}…" : text;
                lines.Add(new FieldLine(signal.Name, path, signal.Kind!, signal.Port?.Type ?? "", shown));
            }
        }

        return new Listing<FieldLine>(lines, all - lines.Count);
    }

    private bool Matches(string name) => name.Contains(filter, StringComparison.OrdinalIgnoreCase);
}
