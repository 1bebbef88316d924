using Giotto.Kernel;
using Giotto.RealTime.Platform;

namespace Giotto.RealTime;

/// <summary>Threads of one priority, which take from their queues the job with the earliest deadline.</summary>
internal sealed class WorkerPool(string name, JobQueue[] queues, ThreadTuner tuner, Action<TimedJob> execute)
{
    private readonly HashSet<TimedJob> _jobs = [.. queues.SelectMany(queue => queue.Members)];
    private readonly Signal _work = tuner.Clock.CreateSignal();
    private readonly Signal _vacancy = tuner.Clock.CreateSignal();
    private readonly Lock _joining = new();

    // Replaced as a whole, so that the machine's thread reads it without a lock.
    private volatile Worker[] _workers = [];
    private int _spares;
    private volatile bool _isClosing;

    /// <summary>Gives the calling thread the pool's priority.</summary>
    public required Action Tune { get; init; }

    /// <summary>Its shortest LET, in nanoseconds.</summary>
    public required long Let { get; init; }

    /// <summary>The jobs that were added since the last announcement.</summary>
    public Demand News { get; private set; }

    /// <summary>The part of its LET that the jobs of its last release may take.</summary>
    public double Share { get; private set; }

    public bool HasHadJobs { get; private set; }

    /// <summary>Whether its workers are kept on the machine's processor.</summary>
    public bool IsNear { get; private set; }

    /// <summary>Whether jobs that were announced have not ended.</summary>
    public bool IsBusy => Waiting > News.Count || HasJobStartedBefore(long.MaxValue);

    private int Waiting
    {
        get
        {
            var count = 0;
            foreach (var queue in queues)
            {
                count += queue.Count;
            }

            return count;
        }
    }

    /// <summary>How many threads take jobs at a time.</summary>
    private int Size => Math.Min(tuner.ProcessorCount, _jobs.Count);

    /// <summary>Starts a thread for each processor, and a spare one if a job may be given up while it runs.</summary>
    /// <returns>How many it started. Each calls <paramref name="ready"/> once it is tuned.</returns>
    public int Start(Action ready)
    {
        var count = Size + (_jobs.Any(job => job.MayLinger) ? 1 : 0);
        for (var index = 0; index < count; index++)
        {
            StartThread(isSpare: index == Size, ready);
        }

        return count;
    }

    public void Add(TimedJob job, JobQueue queue)
    {
        News = News.With(job);
        Share = (double)News.Worst / Let;
        HasHadJobs = true;
        queue.Add(job);
    }

    /// <summary>Wakes workers for the jobs added since the last call, with one system call.</summary>
    public void Announce()
    {
        if (News.Count > 0)
        {
            _work.Post(IsNear ? 1 : Math.Min(News.Count, Size));
            News = default;
        }
    }

    /// <summary>Whether a worker is in a job that it started at this time at the latest.</summary>
    public bool HasJobStartedBefore(long time)
    {
        foreach (var worker in _workers)
        {
            if (worker.Current?.StartedAt <= time)
            {
                return true;
            }
        }

        return false;
    }

    public void MoveTo(int processor, Affinity affinity)
    {
        IsNear = processor != Affinity.Anywhere;
        foreach (var worker in _workers)
        {
            worker.MoveTo(processor, affinity);
        }
    }

    /// <summary>Lets the workers use all processors, and wakes them for the jobs that wait.</summary>
    public void Spread(Affinity affinity)
    {
        MoveTo(Affinity.Anywhere, affinity);
        if (Math.Min(Waiting, Size) is > 0 and var count)
        {
            _work.Post(count);
        }
    }

    public void StandDown() => Array.ForEach(_workers, worker => ThreadTuner.Demote(worker.Id));

    /// <summary>Drops the jobs that have not started, and lets the threads end.</summary>
    public void Close()
    {
        _isClosing = true;
        while (TakeEarliest() is { } timed)
        {
            timed.Job.State = JobState.Idle;
        }

        _work.Post(2 * _jobs.Count);
        _vacancy.Post(2 * _jobs.Count);
    }

    private void StartThread(bool isSpare, Action? ready = null)
    {
        Interlocked.Add(ref _spares, isSpare ? 1 : 0);
        new Thread(() => Work(isSpare, ready), tuner.StackSize) { Name = name, IsBackground = true }.Start();
    }

    private void Work(bool isSpare, Action? ready)
    {
        var worker = new Worker(_vacancy);
        lock (_joining)
        {
            _workers = [.. _workers, worker];
        }

        Tune();
        ready?.Invoke();
        if (isSpare)
        {
            WaitForVacancy();
        }

        while (!_isClosing)
        {
            RunNextJob(worker);
        }
    }

    private void RunNextJob(Worker worker)
    {
        if (TakeEarliest() is not { } job)
        {
            _work.Wait();
        }
        else if (!worker.Run(job, execute))
        {
            Interlocked.Increment(ref _spares);
            Tune();
            WaitForVacancy();
        }
    }

    // The last spare starts the next one, so that the machine's thread never has to.
    private void WaitForVacancy()
    {
        _vacancy.Wait();
        if (Interlocked.Decrement(ref _spares) == 0 && !_isClosing)
        {
            StartThread(isSpare: true);
        }
    }

    private TimedJob? TakeEarliest()
    {
        while (true)
        {
            JobQueue? bestQueue = null;
            TimedJob? best = null;
            var bestTicket = 0L;
            foreach (var queue in queues)
            {
                if (queue.Peek(out var ticket) is { } job && (best is null || job.Deadline < best.Deadline))
                {
                    bestQueue = queue;
                    best = job;
                    bestTicket = ticket;
                }
            }

            if (bestQueue is null || bestQueue.Take(bestTicket))
            {
                return best;
            }
        }
    }
}
