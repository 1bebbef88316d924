using System.Collections.Concurrent;
using Giotto.Kernel;
using Giotto.RealTime.Platform;

namespace Giotto.RealTime;

/// <summary>
/// The threads below all tasks. There are as many as have ever had work at once, so work that blocks holds up no other.
/// As the context of that work, they also run what follows its awaits.
/// </summary>
internal sealed class BackgroundThreads(ThreadTuner tuner) : SynchronizationContext
{
    private readonly ConcurrentQueue<Action> _work = new();
    private readonly Signal _hasWork = tuner.Clock.CreateSignal();
    private readonly Lock _gate = new();
    private int _idle;
    private bool _isClosed;

    public override void Post(SendOrPostCallback d, object? state) => Run(() => d(state));

    public override SynchronizationContext CreateCopy() => this;

    public void Run(Action work)
    {
        _work.Enqueue(work);
        lock (_gate)
        {
            if (_idle > 0)
            {
                _idle--;
                _hasWork.Post();
                return;
            }
        }

        tuner.StartBackgroundThread("Giotto background", Work);
    }

    /// <summary>Lets each thread end once it has no work.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            for (; _idle > 0; _idle--)
            {
                _hasWork.Post();
            }
        }
    }

    private void Work()
    {
        tuner.LowerBelowAllTasks();
        do
        {
            SetSynchronizationContext(this);
            if (_work.TryDequeue(out var work))
            {
                work();
            }
        }
        while (WaitForWork());
    }

    private bool WaitForWork()
    {
        lock (_gate)
        {
            if (_isClosed)
            {
                return false;
            }

            _idle++;
        }

        return _hasWork.Wait();
    }
}
