using Giotto.Kernel;
using Giotto.RealTime.Platform;

namespace Giotto.RealTime;

/// <summary>
/// Keeps short work on the machine's processor. Linux would wake a real-time worker on another one, since the machine's
/// thread outranks it. That one is usually asleep, and may take milliseconds to wake, above all under a hypervisor.
/// Only the machine's thread uses this class.
/// </summary>
/// <param name="pools">The most urgent first.</param>
/// <param name="affinity">The run's processors.</param>
/// <param name="clock">The run's clock.</param>
internal sealed class ProcessorChoice(List<WorkerPool> pools, Affinity affinity, Clock clock)
{
    /// <summary>The most that the near jobs of an instant may be expected to take in all.</summary>
    private const long MostWork = 200 * Clock.Microsecond;

    /// <summary>The most that near jobs may take of a LET, or of the time until the next instant.</summary>
    private const double MostShare = 0.25;

    private const long LongestPatience = 500 * Clock.Microsecond;

    /// <summary>Near jobs that outlast so many instants show that the machine's thread leaves them no time.</summary>
    private const int MostInstants = 4;

    private long _patience = LongestPatience;
    private int _instantsOutlasted;

    /// <summary>When to call <see cref="Review"/>, because near jobs may be waiting behind a long one.</summary>
    public long ReviewAt { get; private set; } = long.MaxValue;

    /// <summary>Whether some workers run only while the machine's thread sleeps.</summary>
    public bool HasNearPools { get; private set; }

    /// <summary>Decides where the jobs of this instant run, before their workers are woken.</summary>
    /// <param name="room">The time until the next instant, had this one begun on time.</param>
    public void Choose(long room)
    {
        var now = clock.Now;
        _instantsOutlasted = pools.Exists(pool => pool is { IsNear: true, IsBusy: true }) ? _instantsOutlasted + 1 : 0;
        SpreadIfHeldUp(now);
        var processor = Affinity.CurrentProcessor;
        var work = 0L;
        var share = 0.0;
        var nearJobs = 0;

        // A more urgent worker that roams could take this processor from a near one, which has no other.
        var mayBeNear = true;
        foreach (var pool in pools)
        {
            var wasBusy = pool.IsBusy;
            work += pool.News.Expected;
            share += pool.Share;
            if (pool.News.Count > 0)
            {
                var isShort = work <= Math.Min(MostWork, room * MostShare) && share <= MostShare;
                pool.MoveTo(mayBeNear && isShort && (pool.IsNear || !wasBusy) ? processor : Affinity.Anywhere, affinity);
            }

            mayBeNear &= pool.IsNear || !pool.HasHadJobs;
            if (pool.IsNear && (wasBusy || pool.News.Count > 0))
            {
                _patience = Math.Min(nearJobs == 0 ? LongestPatience : _patience, (long)(pool.Let * MostShare));
                nearJobs += pool.News.Count + (wasBusy ? 2 : 0);
            }
        }

        HasNearPools = nearJobs > 0;
        ReviewAt = nearJobs > 1 ? now + _patience : long.MaxValue;
    }

    public void Review()
    {
        var now = clock.Now;
        SpreadIfHeldUp(now);
        ReviewAt = long.MaxValue;
        foreach (var pool in pools)
        {
            if (pool is { IsNear: true, IsBusy: true })
            {
                // The system moves the machine's thread if another program has taken its processor.
                pool.MoveTo(Affinity.CurrentProcessor, affinity);
                ReviewAt = now + _patience;
            }
        }
    }

    // Jobs that have not even started are late because the whole processor was, and another one would not help them.
    private void SpreadIfHeldUp(long now)
    {
        var isHeldUp = _instantsOutlasted >= MostInstants;
        foreach (var pool in pools)
        {
            isHeldUp |= pool.IsNear && pool.HasJobStartedBefore(now - (_patience / 2));
        }

        foreach (var pool in pools)
        {
            if (isHeldUp && pool.IsNear)
            {
                pool.Spread(affinity);
            }
        }
    }
}
