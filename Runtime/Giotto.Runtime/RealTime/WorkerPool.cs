using System.Runtime.CompilerServices;
using Giotto.Kernel;

namespace Giotto.RealTime;

/// <summary>Threads of one priority, which take from their queues the job with the earliest deadline.</summary>
internal sealed class WorkerPool(JobQueue[] queues, int size, Signal work, Action<Job> execute)
{
    private int _unannounced;
    private volatile bool _closing;

    public int Size { get; } = size;

    public required long ShortestLet { get; init; }

    public void Start(string name, Action prepare)
    {
        for (var index = 0; index < Size; index++)
        {
            new Thread(() => Work(prepare)) { Name = name, IsBackground = true }.Start();
        }
    }

    public void Add(JobQueue queue, Job job)
    {
        queue.Add(job);
        _unannounced++;
    }

    /// <summary>Wakes workers for the jobs added since the last call, with one system call.</summary>
    public void Announce()
    {
        if (_unannounced > 0)
        {
            work.Post(Math.Min(_unannounced, Size));
            _unannounced = 0;
        }
    }

    /// <summary>Drops the jobs that have not started, and lets the threads end.</summary>
    public void Close()
    {
        _closing = true;
        while (TakeEarliest() is { } job)
        {
            job.State = JobState.Idle;
        }

        work.Post(Size);
    }

    // Fully optimised at once, so that it is not compiled again in the middle of a run.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Work(Action prepare)
    {
        prepare();
        while (work.Wait() && !_closing)
        {
            while (!_closing && TakeEarliest() is { } job)
            {
                execute(job);
            }
        }
    }

    private Job? TakeEarliest()
    {
        while (true)
        {
            (JobQueue? Queue, Job? Job, long Ticket) best = default;
            foreach (var queue in queues)
            {
                if (queue.Peek(out var ticket) is { } job && (best.Job is null || job.Timing.Deadline < best.Job.Timing.Deadline))
                {
                    best = (queue, job, ticket);
                }
            }

            if (best.Queue is null || best.Queue.Take(best.Ticket))
            {
                return best.Job;
            }
        }
    }
}
