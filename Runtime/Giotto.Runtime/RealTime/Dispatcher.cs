using Giotto.Kernel;
using Giotto.RealTime.Platform;

namespace Giotto.RealTime;

/// <summary>
/// Carries out a scheduling policy. Preemption is the operating system's: each LET has a pool of threads,
/// and a pool for a shorter LET has a higher priority.
/// </summary>
internal sealed class Dispatcher
{
    // From the shortest LET to the longest.
    private readonly List<LetGroup> _groups;
    private readonly List<WorkerPool> _pools = [];

    public Dispatcher(
        SchedulingPolicy policy, IEnumerable<JobUse> uses, TimedJob[] jobs, ThreadTuner tuner, Action<TimedJob> execute)
    {
        _groups = policy == SchedulingPolicy.Inline ? [] : GroupByLet(uses, jobs);
        Ranks = Math.Min(_groups.Count, policy == SchedulingPolicy.NonPreemptiveEdf ? 1 : PoolLayout.MostPools);
        for (var index = 0; index < Ranks; index++)
        {
            var (first, end) = PoolLayout.LetsOf(index, Ranks, _groups.Count);
            var rank = index + 1;
            var groups = _groups[first..end];
            WorkerPool? AddPool(string name, List<JobQueue> queues)
            {
                if (!queues.Exists(queue => queue.Members.Count > 0))
                {
                    return null;
                }

                _pools.Add(new WorkerPool(name, [.. queues], tuner, execute)
                {
                    Tune = () => tuner.Tune(rank, Ranks),
                    Let = Math.Clamp(groups[0].Let, 1, long.MaxValue / Clock.Second) * Clock.Microsecond,
                });
                return _pools[^1];
            }

            // Logical time may wait for a task, and so never reach the time-out of a call that held the task's thread.
            var tasks = AddPool($"Giotto tasks {rank}", groups.ConvertAll(group => group.Tasks));
            var calls = AddPool($"Giotto calls {rank}", groups.ConvertAll(group => group.Calls));
            foreach (var group in groups)
            {
                group.TaskPool = tasks;
                group.CallPool = calls;
            }
        }
    }

    /// <summary>Null where the system places the workers well by itself, or has no choice.</summary>
    public ProcessorChoice? Processors { get; private set; }

    /// <summary>The number of priorities in use.</summary>
    public int Ranks { get; }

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

    /// <summary>Call it on the machine's thread, once that has real-time priority.</summary>
    public void KeepShortWorkNear(Clock clock) =>
        Processors = Affinity.OfCurrentThread() is { } affinity ? new ProcessorChoice(_pools, affinity, clock) : null;

    /// <returns>False if there are no workers, so that the caller runs the job.</returns>
    public bool TrySubmit(TimedJob job, long let)
    {
        foreach (var group in _groups)
        {
            if (group.Let == let)
            {
                var pool = job.Job.TimesOut ? group.CallPool : group.TaskPool;
                pool!.Add(job, job.Job.TimesOut ? group.Calls : group.Tasks);
                return true;
            }
        }

        return false;
    }

    /// <summary>Lets the workers at what this instant released.</summary>
    public void Announce()
    {
        foreach (var pool in _pools)
        {
            pool.Announce();
        }
    }

    public void StandDown() => _pools.ForEach(pool => pool.StandDown());

    public void Close() => _pools.ForEach(pool => pool.Close());

    private static List<LetGroup> GroupByLet(IEnumerable<JobUse> uses, TimedJob[] jobs)
    {
        List<JobUse> sorted = [.. uses];
        sorted.Sort((first, second) => first.Let.CompareTo(second.Let));
        List<LetGroup> groups = [];
        for (int first = 0, end = 0; first < sorted.Count; first = end)
        {
            HashSet<TimedJob> tasks = [];
            HashSet<TimedJob> calls = [];
            for (; end < sorted.Count && sorted[end].Let == sorted[first].Let; end++)
            {
                (sorted[end].Job.TimesOut ? calls : tasks).Add(jobs[sorted[end].Job.Index]);
            }

            groups.Add(new LetGroup(sorted[first].Let, new JobQueue(tasks), new JobQueue(calls)));
        }

        return groups;
    }

    /// <summary>The queues of one LET. <paramref name="Calls"/> holds the jobs that time out.</summary>
    private sealed record LetGroup(long Let, JobQueue Tasks, JobQueue Calls)
    {
        public WorkerPool? TaskPool { get; set; }

        public WorkerPool? CallPool { get; set; }
    }
}
