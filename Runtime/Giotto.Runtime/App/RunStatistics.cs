using System.Globalization;
using Giotto.App;
using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Text;

namespace Giotto;

/// <summary>How well a real-time run has kept its times so far.</summary>
public sealed class RunStatistics
{
    /// <param name="figures">What <see cref="RunFigures"/> wrote.</param>
    internal RunStatistics(ReadOnlySpan<byte> figures)
    {
        var record = new RecordReader(figures);
        Time = TimeSpan.FromMicroseconds(record.Time());
        Instants = record.Long();
        LatenessP50 = Clock.Span(record.Long());
        LatenessP90 = Clock.Span(record.Long());
        LatenessP99 = Clock.Span(record.Long());
        LatenessP999 = Clock.Span(record.Long());
        LatenessMax = Clock.Span(record.Long());
        PausedTime = Clock.Span(record.Long());
        Behind = Clock.Span(record.Long());
        Origin = record.Long();
        DroppedRows = record.Long();
        LostRows = record.Long();
        Outage = record.Text();
        Absences = record.Text();
        TraceError = record.Text();
        Node = RunFigures.ReadNode(ref record);
        while (record.Text() is { } function)
        {
            Holdups.Insert(0, new Culprit(function, new Holdups(record.Long(), record.Long(), record.Long(), null)));
        }

        List<TaskStatistics> tasks = [];
        while (record.Text() is { } name)
        {
            // The instances of one task follow each other.
            var wcet = record.Int() == 0 ? (TimeSpan?)null : TimeSpan.FromMicroseconds(record.Time());
            if (tasks.Count == 0 || tasks[^1].Name != name)
            {
                tasks.Add(new TaskStatistics(name, wcet));
            }

            tasks[^1].Add(ref record);
        }

        foreach (var task in tasks)
        {
            Overruns += task.Overruns;
        }

        Tasks = tasks;
    }

    /// <summary>The logical time of the last instant.</summary>
    public TimeSpan Time { get; }

    /// <summary>The number of instants run.</summary>
    public long Instants { get; }

    /// <summary>The median of the real time from when an instant was due to when it began.</summary>
    public TimeSpan LatenessP50 { get; }

    /// <summary>The lateness that 90% of the instants kept within.</summary>
    public TimeSpan LatenessP90 { get; }

    /// <summary>The lateness that 99% of the instants kept within.</summary>
    public TimeSpan LatenessP99 { get; }

    /// <summary>The lateness that 99.9% of the instants kept within.</summary>
    public TimeSpan LatenessP999 { get; }

    /// <summary>The largest lateness.</summary>
    public TimeSpan LatenessMax { get; }

    /// <summary>The number of missed LETs.</summary>
    public long Overruns { get; }

    /// <summary>How far <see cref="PausePolicy.Shift"/> has left logical time behind the clock.</summary>
    public TimeSpan PausedTime { get; }

    /// <summary>The rows that <see cref="TracePolicy.Drop"/> has left out of the trace file.</summary>
    public long DroppedRows { get; }

    /// <summary>The rows of an isolated run that the app's listeners and handlers were too slow to get.</summary>
    public long LostRows { get; internal set; }

    /// <summary>The figures of each task.</summary>
    public IReadOnlyList<TaskStatistics> Tasks { get; }

    /// <summary>The figures of the node, if the run is one.</summary>
    public NodeStatistics? Node { get; }

    /// <summary>The functions on the machine's thread that have made an instant or a task late.</summary>
    internal List<Culprit> Holdups { get; } = [];

    /// <summary>For how long an instant has been due and not done.</summary>
    internal TimeSpan Behind { get; }

    /// <summary>The reading at logical time 0 of the clock that all processes share.</summary>
    internal long Origin { get; }

    /// <summary>Why the run is not doing its work now, if it is not.</summary>
    internal string? Outage { get; set; }

    /// <summary>Which other nodes it goes on without, if any.</summary>
    internal string? Absences { get; }

    internal string? TraceError { get; }

    /// <summary>The summary that an app prints at the end of a run.</summary>
    public override string ToString()
    {
        var counts = $"{Wording.Count(Instants, "instant")}, {Wording.Count(Overruns, "overrun")}";
        List<string> lines =
        [
            $"Ran {Exact(Time)} in real time: {counts}.",
            $"Lateness: p50 {Rounded(LatenessP50)}, p90 {Rounded(LatenessP90)}, p99 {Rounded(LatenessP99)}, "
                + $"p99.9 {Rounded(LatenessP999)}, max {Rounded(LatenessMax)}.",
        ];
        AddTable(lines);
        foreach (var (function, (count, longest, _, _)) in Holdups)
        {
            lines.Add(
                $"Held up by {function} in {Wording.Count(count, "instant")}, for up to {Rounded(Clock.Span(longest))}.");
        }

        lines.AddRange(PausedTime > TimeSpan.Zero ? [$"Paused for {Rounded(PausedTime)} in all."] : []);
        lines.AddRange(DroppedRows > 0 ? [$"The trace lacks {Wording.Count(DroppedRows, "dropped row")}."] : []);
        lines.AddRange(LostRows > 0 ? [$"The listeners lost {Wording.Count(LostRows, "row")}."] : []);
        lines.AddRange(Node is null ? [] : [Node.ToString()]);
        return string.Join(Environment.NewLine, lines);
    }

    private static string Exact(TimeSpan time) => Wording.Time((long)time.TotalMicroseconds);

    private static string Rounded(TimeSpan time) => time.TotalMilliseconds < 1
        ? time.TotalMicroseconds.ToString("0.0 us", CultureInfo.InvariantCulture)
        : time.TotalMilliseconds.ToString("0.00 ms", CultureInfo.InvariantCulture);

    private void AddTable(List<string> lines)
    {
        var width = "Task".Length;
        foreach (var task in Tasks)
        {
            width = Math.Max(width, task.Name.Length);
        }

        void AddRow(string name, string runs, string worst, string wcet, string overruns, string note) =>
            lines.Add($"  {name.PadRight(width)} {runs,10} {worst,10} {wcet,10} {overruns,9}{note}");

        if (Tasks.Count > 0)
        {
            AddRow("Task", "runs", "worst", "wcet", "overruns", "");
        }

        foreach (var task in Tasks)
        {
            var note = task.RunsAboveWcet > 0 ? $"  above its wcet in {Wording.Count(task.RunsAboveWcet, "run")}" : "";
            note += task.Exceptions > 0 ? $"  threw in {Wording.Count(task.Exceptions, "run")}" : "";
            var wcet = task.Wcet is { } known ? Exact(known) : "unknown";
            AddRow(
                task.Name,
                Wording.Number(task.Runs),
                Rounded(task.WorstTime),
                wcet,
                Wording.Number(task.Overruns),
                note);
        }
    }
}
