using System.Diagnostics.CodeAnalysis;
using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.App;

/// <summary>
/// Writes snapshots for the app. The machine's thread writes the first, and a small one after every instant. A large one
/// is written when the app asks, by a thread that waits for a gap between instants as any reader of a machine does.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It lasts as long as its process.")]
internal sealed class SnapshotSender
{
    private readonly LatestRecord _snapshots;
    private readonly Machine _machine;
    private readonly SnapshotGate _gate;
    private readonly SnapshotRecord _record;
    private readonly bool _isForEveryInstant;
    private readonly Func<long, int> _write;
    private readonly AutoResetEvent _isWanted = new(false);
    private readonly Lock _publishing = new();
    private bool _hasPublished;

    public SnapshotSender(LatestRecord snapshots, ProgramRun run, bool isForEveryInstant)
    {
        _snapshots = snapshots;
        _machine = run.Machine;
        _gate = run.Snapshots;
        _record = new SnapshotRecord(_machine.Components);
        _isForEveryInstant = isForEveryInstant;
        _write = Write;
        _gate.Settled = PublishAfterInstant;
        if (!isForEveryInstant)
        {
            new Thread(Serve) { Name = "Giotto snapshots", IsBackground = true }.Start();
        }
    }

    /// <summary>The app asks only for a large snapshot, and only once it has the first.</summary>
    public void Want() => _isWanted.Set();

    /// <summary>Not while the machine's thread writes snapshots, since there must be one writer.</summary>
    public void PublishBetweenInstants()
    {
        lock (_publishing)
        {
            _snapshots.Publish(_gate.Read(_machine, _write));
        }
    }

    private void Serve()
    {
        while (_isWanted.WaitOne())
        {
            PublishBetweenInstants();
        }
    }

    private void PublishAfterInstant(long time)
    {
        if ((_isForEveryInstant || !_hasPublished) && !_machine.IsOver)
        {
            _hasPublished = true;
            _snapshots.Publish(Write(time));
        }
    }

    private int Write(long time) => _record.Write(time, _snapshots.Room);
}
