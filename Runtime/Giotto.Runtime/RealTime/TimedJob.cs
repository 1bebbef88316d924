using Giotto.Kernel;

namespace Giotto.RealTime;

/// <summary>
/// A job with its real times, in nanoseconds. The job's state orders the accesses of the machine and its worker.
/// </summary>
internal sealed class TimedJob(Job job, OverrunPolicy policy)
{
    private volatile Worker? _worker;
    private long _lastElapsed = Clock.Second;

    public Job Job { get; } = job;

    public OverrunPolicy Policy { get; } = policy;

    /// <summary>Whether the machine may go on while it still runs.</summary>
    public bool MayLinger => Policy == OverrunPolicy.Skip || Job.TimesOut || Job.CanBeCancelled;

    /// <summary>The thread that took it last.</summary>
    public Worker? Worker { get => _worker; set => _worker = value; }

    /// <summary>The logical time of the release whose real times these are.</summary>
    public long ReleaseTime { get; set; }

    public long ReleaseDelay { get; set; }

    public long Deadline { get => Untorn.Read(ref field); set => Untorn.Write(ref field, value); }

    /// <summary>The slowest call in the instant that released it, which is to blame if it starts too late.</summary>
    public TimedCall SlowestAtRelease { get; set; }

    public long StartedAt { get => Untorn.Read(ref field); set => Untorn.Write(ref field, value); }

    public long CompletedAt { get; private set; }

    /// <summary>The length of the LET that its last run missed, or 0.</summary>
    public long MissedLet { get; set; }

    /// <summary>The runs whose end the machine has seen.</summary>
    public long Noted { get; set; }

    public long Runs { get => Untorn.Read(ref field); private set => Untorn.Write(ref field, value); }

    public long Overruns { get => Untorn.Read(ref field); set => Untorn.Write(ref field, value); }

    public long RunsAboveWcet { get => Untorn.Read(ref field); private set => Untorn.Write(ref field, value); }

    public long Worst { get => Untorn.Read(ref field); private set => Untorn.Write(ref field, value); }

    public long Elapsed => CompletedAt - StartedAt;

    /// <summary>The shorter of its last two runs, since one long run is more often a stall of the whole processor.</summary>
    public long Expected
    {
        get => Untorn.Read(ref field);
        private set => Untorn.Write(ref field, value);
    } = Clock.Second;

    public bool IsAboveWcet => Job.Wcet >= 0 && Elapsed > Job.Wcet * Clock.Microsecond;

    public void RecordRun(long completedAt)
    {
        CompletedAt = completedAt;
        Expected = Math.Min(Elapsed, _lastElapsed);
        _lastElapsed = Elapsed;
        Runs++;
        Worst = Math.Max(Worst, Elapsed);
        RunsAboveWcet += IsAboveWcet ? 1 : 0;
    }
}
