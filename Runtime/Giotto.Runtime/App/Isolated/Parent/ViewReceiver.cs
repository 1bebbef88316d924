using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.App;

/// <summary>Reads the snapshots and the figures of an isolated machine, for any thread, and keeps the last of each.</summary>
internal sealed class ViewReceiver
{
    private readonly RunRegion _region;
    private readonly Channel _channel;
    private readonly SnapshotRecord _record;
    private readonly bool _isAskedFor;

    // A reader may wait for a large snapshot, but nobody is to wait for the figures.
    private readonly Lock _snapshotGate = new();
    private readonly Lock _figuresGate = new();
    private byte[] _figures = [];
    private byte[]? _lastSnapshot;
    private volatile bool _isClosing;

    /// <param name="region">Has the first snapshot and the first figures.</param>
    /// <param name="layout">That of the region.</param>
    /// <param name="modules">The mirrors of the modules that run in the child.</param>
    /// <param name="channel">Leads to the child.</param>
    public ViewReceiver(RunRegion region, RegionLayout layout, IEnumerable<Component> modules, Channel channel)
    {
        _region = region;
        _channel = channel;
        _record = new SnapshotRecord(modules);
        _isAskedFor = !SnapshotRecord.IsForEveryInstant(layout.Snapshots);
        _region.Snapshots.TryTake();
        TakeFigures();
    }

    /// <exception cref="GiottoException">The snapshot is damaged, or too large.</exception>
    public (CopiedPorts Ports, long Time) TakeSnapshot()
    {
        lock (_snapshotGate)
        {
            if (_lastSnapshot is null)
            {
                AwaitSnapshot();
            }

            var modules = _record.Read(_lastSnapshot is null ? _region.Snapshots.Current : _lastSnapshot, out var time);
            var copies = modules.ToDictionary(state => state.Name, state => new ModuleCopy(state.Mode, state.Ports));
            return (new CopiedPorts(copies), time);
        }
    }

    /// <param name="fail">Is told if the newest figures are damaged. The result then has the last good ones.</param>
    public RunStatistics GetStatistics(Action<GiottoException> fail)
    {
        lock (_figuresGate)
        {
            try
            {
                return (_isClosing ? null : TakeFigures()) ?? new RunStatistics(_figures);
            }
            catch (GiottoException damage)
            {
                fail(damage);
                return new RunStatistics(_figures);
            }
        }
    }

    /// <summary>Copies what the child left. From now on the shared memory is not touched.</summary>
    /// <exception cref="GiottoException">That is damaged.</exception>
    public void Close()
    {
        _isClosing = true;
        lock (_snapshotGate)
        {
            _lastSnapshot = [];
            _region.Snapshots.TryTake();
            _lastSnapshot = _region.Snapshots.Current.ToArray();
        }

        lock (_figuresGate)
        {
            TakeFigures();
        }
    }

    private RunStatistics? TakeFigures()
    {
        if (!_region.Figures.TryTake())
        {
            return null;
        }

        var figures = _region.Figures.Current.ToArray();
        var statistics = new RunStatistics(figures);
        _figures = figures;
        return statistics;
    }

    // A child that has ended, or died, answers no more. The snapshot before then serves.
    private void AwaitSnapshot()
    {
        var isComing = _isAskedFor && _channel.Send(MessageKind.Snapshot);
        for (var wait = default(SpinWait); !_region.Snapshots.TryTake() && isComing && !_isClosing;)
        {
            wait.SpinOnce();
        }
    }
}
