using Giotto.Isolation;
using Giotto.Kernel;

namespace Giotto;

/// <summary>The measured times of one task.</summary>
public sealed class TaskStatistics
{
    internal TaskStatistics(string name, TimeSpan? wcet)
    {
        Name = name;
        Wcet = wcet;
    }

    /// <summary>The task, as <c>Module.task</c>.</summary>
    public string Name { get; }

    /// <summary>The declared wcet, or null.</summary>
    public TimeSpan? Wcet { get; }

    /// <summary>The longest real time from the start of its function to the end, preemptions included.</summary>
    public TimeSpan WorstTime { get; private set; }

    /// <summary>How often its function ran to the end.</summary>
    public long Runs { get; private set; }

    /// <summary>How many of those runs took longer than the wcet.</summary>
    public long RunsAboveWcet { get; private set; }

    /// <summary>How many LETs it missed.</summary>
    public long Overruns { get; private set; }

    /// <summary>How many of its runs threw and were skipped, as <c>[exception=skip]</c> asks.</summary>
    public long Exceptions { get; private set; }

    /// <summary>The logical time of its last missed LET, in microseconds.</summary>
    internal long LastOverrun { get; private set; } = long.MinValue;

    /// <summary>The logical time of its last skipped exception, in microseconds.</summary>
    internal long LastException { get; private set; } = long.MinValue;

    /// <summary>Adds the figures of one of its jobs, as <see cref="App.RunFigures"/> wrote them.</summary>
    internal void Add(ref RecordReader job)
    {
        WorstTime = Clock.Span(Math.Max(Clock.Nanoseconds(WorstTime), job.Long()));
        Runs += job.Long();
        RunsAboveWcet += job.Long();
        Overruns += job.Long();
        Exceptions += job.Long();
        LastOverrun = Math.Max(LastOverrun, job.Long());
        LastException = Math.Max(LastException, job.Long());
    }
}
