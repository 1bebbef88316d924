using Giotto.Distribution;
using Giotto.Kernel;
using Giotto.RealTime;
using Giotto.Tdl;
using Giotto.Views;

namespace Giotto.App;

/// <summary>What the machine's own thread does, from time 0 to the last instant.</summary>
internal sealed class InstantLoop(ProgramRun run, Action ready)
{
    private readonly Machine _machine = run.Machine;
    private readonly Node? _node = run.Node;
    private readonly SnapshotGate _snapshots = run.Snapshots;
    private readonly RowQueue? _monitored = run.Monitor?.Queue;
    private volatile bool _hasBegun;

    /// <summary>Whether logical time has begun, so that it can stall.</summary>
    public bool HasBegun => _hasBegun;

    public void Run()
    {
        if (run.Executor is not { } executor)
        {
            Simulate();
            run.InputFile?.Comparison?.Finish();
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
        if ((_node is null ? 0 : _node.Join()) is not { } start)
        {
            return;
        }

        _hasBegun = true;
        _machine.Begin(start);
        if (_node is null)
        {
            _machine.RunUntil<TdlFirst>(long.MaxValue);
            return;
        }

        _node.Begin();
        while (!_machine.StopRequested && _machine.NextTime <= _machine.EndTime && _node.Prepare(_machine.NextTime))
        {
            _machine.RunPhases<TdlFirst>(_machine.TakeNext());
            _node.EndInstant();
        }
    }

    private bool BeginRealTime(RealTimeExecutor executor)
    {
        Warmup.Prepare([new Func<RealTimeExecutor, bool>(RunNextInstant), new Action(executor.PrepareThreads)], owner: run);

        // A node joins before its thread is tuned, so that the threads of its bus do not inherit its processors.
        if (_node is not null)
        {
            ready();
        }

        if ((_node is null ? 0 : _node.Join()) is not { } start || _machine.StopRequested)
        {
            return false;
        }

        executor.PrepareThreads();
        executor.Timekeeper.Begin();
        _hasBegun = true;
        _machine.Begin(start);
        if (_node is null)
        {
            executor.Timekeeper.Origin = executor.Timekeeper.Clock.Now + Clock.Millisecond;
        }

        _node?.Begin();
        ready();
        return true;
    }

    // Returns false once there is no further instant. It may return true without having run one.
    private bool RunNextInstant(RealTimeExecutor executor)
    {
        var next = _machine.NextTime;
        if (_machine.StopRequested)
        {
            return false;
        }

        if (next > _machine.EndTime)
        {
            var mayGetEvents = _machine.AwaitsEvents && !executor.WaitFor(_machine.EndTime);
            return mayGetEvents || _machine.NextTime <= _machine.EndTime;
        }

        if (!executor.WaitFor(next)
            || _machine.StopRequested
            || _node?.Prepare(_machine.NextTime) == false)
        {
            return true;
        }

        var due = _machine.TakeNext();
        _machine.Settle(due, _machine.Executor!);
        if (!_machine.StopRequested)
        {
            var lateness = executor.BeginInstant();
            _snapshots.BeginInstant(_machine.Now);
            _node?.Report();
            _machine.RunPhases<TdlFirst>(due);
            _snapshots.EndInstant();
            _node?.EndInstant();
            executor.EndInstant(lateness);
            _monitored?.ObserveInstant(_machine.Now, lateness);
        }

        return true;
    }
}
