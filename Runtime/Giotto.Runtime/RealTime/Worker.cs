using Giotto.Kernel;
using Giotto.RealTime.Platform;

namespace Giotto.RealTime;

/// <summary>One thread of a pool.</summary>
/// <param name="vacancy">Calls up a spare thread of the pool.</param>
internal sealed class Worker(Signal vacancy)
{
    private readonly Lock _settingAside = new();
    private TimedJob? _current;
    private int? _processor;

    public Thread Thread { get; } = Thread.CurrentThread;

    /// <summary>The system's id of the thread, or 0.</summary>
    public int Id { get; } = ThreadTuner.CurrentThreadId;

    /// <summary>The job that it runs, unless that was set aside.</summary>
    public TimedJob? Current => Volatile.Read(ref _current);

    public void MoveTo(int processor, Affinity affinity)
    {
        if (processor != _processor)
        {
            _processor = processor;
            affinity.Move(Id, processor);
        }
    }

    /// <returns>False if the thread was set aside meanwhile, and another has taken its place.</returns>
    public bool Run(TimedJob job, Action<TimedJob> execute)
    {
        _current = job;
        job.Worker = this;
        execute(job);
        if (Interlocked.Exchange(ref _current, null) == job)
        {
            return true;
        }

        // Whoever set it aside must be done with its priority before it may ask for another.
        lock (_settingAside)
        {
            return false;
        }
    }

    /// <summary>
    /// If the thread still runs this job, whose result nobody wants, gives its place and its priority to a spare one.
    /// So a task that hangs takes nothing from the others.
    /// </summary>
    public void SetAside(TimedJob job)
    {
        if (job.Job.State != JobState.Released)
        {
            return;
        }

        lock (_settingAside)
        {
            if (Interlocked.CompareExchange(ref _current, null, job) == job)
            {
                ThreadTuner.Demote(Id);
                vacancy.Post();
            }
        }
    }
}
