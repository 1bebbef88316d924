using Giotto.Kernel;
using Giotto.RealTime;

namespace Giotto;

/// <summary>The measured times of one task.</summary>
public sealed class TaskStatistics
{
    internal TaskStatistics(Job job)
    {
        Name = job.Name;
        Wcet = job.Wcet < 0 ? null : TimeSpan.FromMicroseconds(job.Wcet);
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

    internal void Add(TimedJob instance)
    {
        WorstTime = Clock.Span(Math.Max(Clock.Nanoseconds(WorstTime), instance.Worst));
        Runs += instance.Runs;
        RunsAboveWcet += instance.RunsAboveWcet;
        Overruns += instance.Overruns;
        Exceptions += instance.Job.Exceptions;
    }
}
