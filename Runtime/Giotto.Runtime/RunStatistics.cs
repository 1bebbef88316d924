using System.Globalization;
using System.Text;
using Giotto.Kernel;
using Giotto.RealTime;
using Giotto.Text;

namespace Giotto;

/// <summary>How well a real-time run has kept its times so far.</summary>
public sealed class RunStatistics
{
    internal RunStatistics(long time, Histogram lateness, IEnumerable<Job> jobs)
    {
        (Time, Instants) = (TimeSpan.FromMicroseconds(time), lateness.Count);
        (LatenessP50, LatenessP90) = (Span(lateness.Quantile(0.5)), Span(lateness.Quantile(0.9)));
        (LatenessP99, LatenessP999, LatenessMax) = (Span(lateness.Quantile(0.99)), Span(lateness.Quantile(0.999)), Span(lateness.Max));
        Tasks = [.. jobs.GroupBy(job => job.Name).Select(instances => new TaskStatistics([.. instances]))];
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
    public long Overruns => Tasks.Sum(task => task.Overruns);

    /// <summary>The figures of each task.</summary>
    public IReadOnlyList<TaskStatistics> Tasks { get; }

    /// <summary>The figures of the node, if the run is one.</summary>
    public NodeStatistics? Node { get; internal init; }

    /// <summary>How long the instant that is due has been so.</summary>
    internal TimeSpan Behind { get; init; }

    /// <summary>The logical time of the last missed LET.</summary>
    internal TimeSpan? LastOverrun { get; init; }

    /// <summary>The summary that an app prints at the end of a run.</summary>
    public override string ToString()
    {
        var width = Tasks.Select(task => task.Name.Length).Append(4).Max();
        var text = new StringBuilder()
            .AppendLine(Invariant($"Ran {Wording.Time((long)Time.TotalMicroseconds)} in real time: {Wording.Count(Instants, "instant")}, ")
                + $"{Wording.Count(Overruns, "overrun")}.")
            .Append(Invariant($"Lateness: p50 {Show(LatenessP50)}, p90 {Show(LatenessP90)}, p99 {Show(LatenessP99)}, "))
            .Append(Invariant($"p99.9 {Show(LatenessP999)}, max {Show(LatenessMax)}."));
        void Row(string name, string runs, string worst, string wcet, string overruns, string note) =>
            text.AppendLine().Append(Invariant($"  {name.PadRight(width)} {runs,10} {worst,10} {wcet,10} {overruns,9}{note}"));

        if (Tasks.Count > 0)
        {
            Row("Task", "runs", "worst", "wcet", "overruns", "");
        }

        foreach (var task in Tasks)
        {
            var note = task.RunsAboveWcet > 0 ? $"  above its wcet in {Wording.Count(task.RunsAboveWcet, "run")}" : "";
            var wcet = task.Wcet is { } known ? Wording.Time((long)known.TotalMicroseconds) : "unknown";
            Row(task.Name, Wording.Number(task.Runs), Show(task.WorstTime), wcet, Wording.Number(task.Overruns), note);
        }

        return (Node is null ? text : text.AppendLine().Append(Node)).ToString();
    }

    internal static TimeSpan Span(long nanoseconds) => TimeSpan.FromTicks((nanoseconds + 50) / 100);

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static string Show(TimeSpan time) =>
        Invariant(time.TotalMilliseconds < 1 ? $"{time.TotalMicroseconds:0.0} us" : (FormattableString)$"{time.TotalMilliseconds:0.00} ms");
}

/// <summary>The measured times of one task.</summary>
public sealed class TaskStatistics
{
    internal TaskStatistics(List<Job> instances)
    {
        Name = instances[0].Name;
        Wcet = instances[0].Wcet < 0 ? null : TimeSpan.FromMicroseconds(instances[0].Wcet);
        WorstTime = RunStatistics.Span(instances.Max(job => job.Timing.Worst));
        Runs = instances.Sum(job => job.Timing.Runs);
        RunsAboveWcet = instances.Sum(job => job.Timing.RunsAboveWcet);
        Overruns = instances.Sum(job => job.Timing.Overruns);
    }

    /// <summary>The task, as <c>Module.task</c>.</summary>
    public string Name { get; }

    /// <summary>The declared wcet, or null.</summary>
    public TimeSpan? Wcet { get; }

    /// <summary>The longest real time from the start of its function to the end, preemptions included.</summary>
    public TimeSpan WorstTime { get; }

    /// <summary>How often its function ran to the end.</summary>
    public long Runs { get; }

    /// <summary>How many of those runs took longer than the wcet.</summary>
    public long RunsAboveWcet { get; }

    /// <summary>How many LETs it missed.</summary>
    public long Overruns { get; }
}
