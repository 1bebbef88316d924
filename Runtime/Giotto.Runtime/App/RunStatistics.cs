using System.Globalization;
using Giotto.App;
using Giotto.Kernel;
using Giotto.Text;

namespace Giotto;

/// <summary>How well a real-time run has kept its times so far.</summary>
public sealed class RunStatistics
{
    internal RunStatistics(ProgramRun run)
    {
        var executor = run.Executor!;
        var lateness = executor.Timekeeper.Lateness;
        Time = TimeSpan.FromMicroseconds(run.Machine.Now);
        Instants = lateness.Count;
        LatenessP50 = Clock.Span(lateness.Quantile(0.5));
        LatenessP90 = Clock.Span(lateness.Quantile(0.9));
        LatenessP99 = Clock.Span(lateness.Quantile(0.99));
        LatenessP999 = Clock.Span(lateness.Quantile(0.999));
        LatenessMax = Clock.Span(lateness.Max);
        PausedTime = Clock.Span(executor.Timekeeper.PausedTime);
        DroppedRows = run.Tracer?.File?.Dropped ?? 0;
        Node = run.Node?.GetStatistics();
        Holdups = [.. executor.Holdups.Culprits.Reverse()];
        List<TaskStatistics> tasks = [];
        foreach (var timed in executor.Jobs)
        {
            // The instances of one task follow each other.
            if (tasks.Count == 0 || tasks[^1].Name != timed.Job.Name)
            {
                tasks.Add(new TaskStatistics(timed.Job));
            }

            tasks[^1].Add(timed);
            Overruns += timed.Overruns;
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

    /// <summary>The figures of each task.</summary>
    public IReadOnlyList<TaskStatistics> Tasks { get; }

    /// <summary>The figures of the node, if the run is one.</summary>
    public NodeStatistics? Node { get; }

    /// <summary>The functions on the machine's thread that have made an instant or a task late.</summary>
    internal List<UserFunction> Holdups { get; }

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
        foreach (var function in Holdups)
        {
            var (count, longest, _, _) = function.Holdups;
            lines.Add(
                $"Held up by {function} in {Wording.Count(count, "instant")}, for up to {Rounded(Clock.Span(longest))}.");
        }

        lines.AddRange(PausedTime > TimeSpan.Zero ? [$"Paused for {Rounded(PausedTime)} in all."] : []);
        lines.AddRange(DroppedRows > 0 ? [$"The trace lacks {Wording.Count(DroppedRows, "dropped row")}."] : []);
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
