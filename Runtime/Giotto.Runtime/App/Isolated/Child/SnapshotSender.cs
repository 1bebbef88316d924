using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.App;

/// <summary>
/// Writes snapshots for the app. The machine's thread writes a small one after every instant. A large one is written
/// by another thread when the app asks, as any reader of a machine would copy it.
/// </summary>
internal sealed class SnapshotSender
{
    private readonly LatestRecord _snapshots;
    private readonly Machine _machine;
    private readonly SnapshotGate _gate;
    private readonly SnapshotRecord _record;
    private readonly Func<long, int> _write;

    public SnapshotSender(LatestRecord snapshots, ProgramRun run, bool isForEveryInstant)
    {
        _snapshots = snapshots;
        _machine = run.Machine;
        _gate = run.Snapshots;
        _record = new SnapshotRecord(_machine.Components);
        _write = Write;
        _gate.Settled = isForEveryInstant ? PublishAfterInstant : null;
        IsForEveryInstant = isForEveryInstant;
    }

    public bool IsForEveryInstant { get; }

    /// <summary>Only for a large snapshot, or once the run is over, since there must be one writer.</summary>
    public void PublishBetweenInstants() => _snapshots.Publish(_gate.Read(_machine, _write));

    private void PublishAfterInstant(long time)
    {
        if (!_machine.IsOver)
        {
            _snapshots.Publish(Write(time));
        }
    }

    private int Write(long time) => _record.Write(time, _snapshots.Room);
}
