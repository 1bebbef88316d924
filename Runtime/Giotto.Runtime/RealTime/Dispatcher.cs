using Giotto.Kernel;
using Giotto.RealTime.Platform;

namespace Giotto.RealTime;

/// <summary>
/// Carries out a scheduling policy. Preemption is the operating system's: each LET has a pool of threads,
/// and a pool for a shorter LET has a higher priority.
/// </summary>
internal sealed class Dispatcher
{
    private readonly Dictionary<long, (WorkerPool Pool, JobQueue Queue)> _routes = [];
    private readonly WorkerPool[] _pools;
    private readonly Action<Job> _execute;

    public Dispatcher(SchedulingPolicy policy, IEnumerable<(Job Job, long Let)> uses, int processors, Clock clock, Action<Job> execute)
    {
        _execute = execute;
        var lets = uses.Distinct().GroupBy(use => use.Let, use => use.Job).OrderBy(group => group.Key).ToList();
        var poolCount = policy switch
        {
            SchedulingPolicy.Inline => 0,
            SchedulingPolicy.NonPreemptiveEdf => Math.Min(lets.Count, 1),
            _ => Math.Min(lets.Count, PoolLayout.MostPools),
        };
        _pools = new WorkerPool[poolCount];
        for (var index = 0; index < poolCount; index++)
        {
            var (first, end) = PoolLayout.LetsOf(index, poolCount, lets.Count);
            var share = lets[first..end];
            var queues = share.Select(jobs => new JobQueue(jobs.Count())).ToArray();
            var size = Math.Min(processors, share.SelectMany(jobs => jobs).Distinct().Count());
            _pools[index] = new WorkerPool(queues, size, clock.CreateSignal(), execute) { ShortestLet = share[0].Key };
            foreach (var (jobs, queue) in share.Zip(queues))
            {
                _routes.Add(jobs.Key, (_pools[index], queue));
            }
        }
    }

    public int PoolCount => _pools.Length;

    /// <summary>Starts the workers, and returns when each has its priority.</summary>
    public void Start(ThreadTuner tuner)
    {
        using var ready = new SemaphoreSlim(0);
        foreach (var (index, pool) in _pools.Index())
        {
            pool.Start($"Giotto tasks {index + 1}", () =>
            {
                tuner.Tune(index + 1, _pools.Length, (double)pool.ShortestLet / _pools[0].ShortestLet);
                ready.Release();
            });
        }

        for (var waiting = _pools.Sum(pool => pool.Size); waiting > 0; waiting--)
        {
            ready.Wait();
        }
    }

    public void Submit(Job job, long let)
    {
        if (_routes.TryGetValue(let, out var route))
        {
            route.Pool.Add(route.Queue, job);
        }
        else
        {
            _execute(job);
        }
    }

    /// <summary>Lets the workers at what this instant released.</summary>
    public void Announce()
    {
        foreach (var pool in _pools)
        {
            pool.Announce();
        }
    }

    public void Close() => Array.ForEach(_pools, pool => pool.Close());
}
