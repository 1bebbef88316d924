namespace Giotto.RealTime;

/// <summary>A job's real times, in the clock's nanoseconds. The job's state orders the accesses of the machine and its worker.</summary>
internal sealed class JobTiming
{
    public long ReleaseDelay { get; set; }

    public long Deadline { get; set; }

    public long StartedAt { get; set; }

    public long CompletedAt { get; set; }

    /// <summary>The runs that the trace has been told of.</summary>
    public long Traced { get; set; }

    /// <summary>Whether its last release was dropped because an abandoned run had not ended.</summary>
    public bool WasSkipped { get; set; }

    public long Runs { get; set; }

    public long Overruns { get; set; }

    public long RunsAboveWcet { get; set; }

    public long Worst { get; set; }
}
