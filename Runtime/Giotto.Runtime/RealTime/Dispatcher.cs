using Giotto.Kernel;
using Giotto.RealTime.Platform;

namespace Giotto.RealTime;

/// <summary>
/// Carries out a scheduling policy. Preemption is the operating system's: each LET has a pool of threads,
/// and a pool for a shorter LET has a higher priority.
/// </summary>
internal sealed class Dispatcher
{
    // Both in the order of the LETs.
    private readonly long[] _lets;
    private readonly JobQueue[] _queues;
    private readonly WorkerPool[] _pools;

    public Dispatcher(SchedulingPolicy policy, IEnumerable<JobUse> uses, TimedJob[] jobs, ThreadTuner tuner, Action<TimedJob> execute)
    {
        var groups = policy == SchedulingPolicy.Inline ? [] : GroupByLet(uses, jobs);
        var poolCount = Math.Min(groups.Count, policy == SchedulingPolicy.NonPreemptiveEdf ? 1 : PoolLayout.MostPools);
        _lets = new long[groups.Count];
        _queues = new JobQueue[groups.Count];
        _pools = new WorkerPool[poolCount];
        for (var index = 0; index < poolCount; index++)
        {
            var (first, end) = PoolLayout.LetsOf(index, poolCount, groups.Count);
            var members = new HashSet<TimedJob>();
            for (var group = first; group < end; group++)
            {
                _lets[group] = groups[group].Let;
                _queues[group] = new JobQueue(groups[group].Jobs.Count);
                members.UnionWith(groups[group].Jobs);
            }

            var rank = index + 1;
            var patience = (double)_lets[first] / _lets[0];
            _pools[index] = new WorkerPool($"Giotto tasks {rank}", _queues[first..end], members, tuner, execute)
            {
                Tune = () => tuner.Tune(rank, poolCount, patience),
            };
        }
    }

    public int PoolCount => _pools.Length;

    /// <summary>Starts the workers, and returns when each has its priority.</summary>
    public void Start()
    {
        using var ready = new SemaphoreSlim(0);
        var started = 0;
        foreach (var pool in _pools)
        {
            started += pool.Start(() => ready.Release());
        }

        for (; started > 0; started--)
        {
            ready.Wait();
        }
    }

    /// <returns>False if there are no workers, so that the caller runs the job.</returns>
    public bool TrySubmit(TimedJob job, long let)
    {
        if (_lets.Length == 0)
        {
            return false;
        }

        var index = 0;
        while (_lets[index] != let)
        {
            index++;
        }

        _queues[index].Add(job);
        return true;
    }

    /// <summary>Lets the workers at what this instant released.</summary>
    public void Announce()
    {
        foreach (var pool in _pools)
        {
            pool.Announce();
        }
    }

    public void StandDown() => Array.ForEach(_pools, pool => pool.StandDown());

    public void Close() => Array.ForEach(_pools, pool => pool.Close());

    private static List<LetGroup> GroupByLet(IEnumerable<JobUse> uses, TimedJob[] jobs)
    {
        List<JobUse> sorted = [.. uses];
        sorted.Sort((first, second) => first.Let.CompareTo(second.Let));
        List<LetGroup> groups = [];
        foreach (var (job, let) in sorted)
        {
            if (groups.Count == 0 || groups[^1].Let != let)
            {
                groups.Add(new LetGroup(let, []));
            }

            groups[^1].Jobs.Add(jobs[job.Index]);
        }

        return groups;
    }

    private sealed record LetGroup(long Let, HashSet<TimedJob> Jobs);
}
