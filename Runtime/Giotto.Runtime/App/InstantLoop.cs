using Giotto.Distribution;
using Giotto.Kernel;
using Giotto.RealTime;
using Giotto.Tdl;
using Giotto.Views;

namespace Giotto.App;

/// <summary>What the machine's own thread does, from time 0 to the last instant.</summary>
internal sealed class InstantLoop(Machine machine, RealTimeExecutor? executor, Node? node, SnapshotGate snapshots, Action ready)
{
    private volatile bool _hasBegun;

    /// <summary>Whether logical time has begun, so that it can stall.</summary>
    public bool HasBegun => _hasBegun;

    public void Run()
    {
        if (executor is null)
        {
            Simulate();
        }
        else if (BeginRealTime(executor))
        {
            while (RunNextInstant(executor))
            {
            }
        }
    }

    private void Simulate()
    {
        if (node is not null && node.Join() is null)
        {
            return;
        }

        _hasBegun = true;
        machine.Begin();
        if (node is null)
        {
            machine.RunUntil<TdlFirst>(long.MaxValue);
            return;
        }

        node.Begin();
        while (!machine.StopRequested && machine.NextTime <= machine.EndTime && node.Prepare(machine.NextTime, out _))
        {
            machine.RunPhases<TdlFirst>(machine.TakeNext());
            node.EndInstant();
        }
    }

    private bool BeginRealTime(RealTimeExecutor executor)
    {
        Warmup.Prepare(this, new Func<RealTimeExecutor, bool>(RunNextInstant));

        // A node joins before its thread is tuned, so that the threads of its bus do not inherit its processors.
        if (node is not null)
        {
            ready();
        }

        if ((node is null ? 0 : node.Join()) is not { } start || machine.StopRequested)
        {
            return false;
        }

        executor.PrepareThreads();
        executor.Timekeeper.Begin();
        _hasBegun = true;
        machine.Begin(start);
        if (node is null)
        {
            executor.Timekeeper.Origin = executor.Timekeeper.Clock.Now + Clock.Millisecond;
        }

        node?.Begin();
        ready();
        return true;
    }

    // Returns false once there is no further instant. It may return true without having run one.
    private bool RunNextInstant(RealTimeExecutor executor)
    {
        var next = machine.NextTime;
        if (machine.StopRequested)
        {
            return false;
        }

        if (next > machine.EndTime)
        {
            var mayGetEvents = machine.AwaitsEvents && !executor.Timekeeper.WaitFor(machine.EndTime);
            return mayGetEvents || machine.NextTime <= machine.EndTime;
        }

        List<Miss>? misses = null;
        if (!executor.Timekeeper.WaitFor(next) || machine.StopRequested || node?.Prepare(machine.NextTime, out misses) == false)
        {
            return true;
        }

        var due = machine.TakeNext();
        machine.Settle(due);
        if (!machine.StopRequested)
        {
            var lateness = executor.BeginInstant();
            snapshots.BeginInstant(machine.Now);
            node?.Report(misses);
            machine.RunPhases<TdlFirst>(due);
            snapshots.EndInstant();
            node?.EndInstant();
            executor.EndInstant(lateness);
        }

        return true;
    }
}
