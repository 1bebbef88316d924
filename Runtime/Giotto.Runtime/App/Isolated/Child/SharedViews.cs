using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.App;

/// <summary>Connects a child's run to the shared memory: feeds and events in, and rows and figures out.</summary>
internal sealed class SharedViews : IRunAttachment
{
    /// <summary>A record that is longer is rare, and may pay for its pages.</summary>
    private const int UsualRecord = 1 << 14;

    private readonly RunRegion _region;
    private readonly Launch _launch;
    private readonly Mailbox? _mailbox;
    private readonly Reporter _reporter;
    private readonly RowSender? _rows;
    private readonly MeasurementSender? _measurements;
    private volatile ProgramRun? _run;
    private volatile EventReceiver? _events;
    private volatile SnapshotSender? _snapshots;

    /// <summary>It adds to the launch's options, so it comes before the run.</summary>
    public SharedViews(RunRegion region, Launch launch, Mailbox? mailbox, Reporter reporter)
    {
        _region = region;
        _launch = launch;
        _mailbox = mailbox;
        _reporter = reporter;
        if (launch.Layout.Rows > 0)
        {
            region.Rows.Touch();
            Func<bool> mayWait = launch.Kind == RunKind.Simulated ? () => !reporter.IsParentGone : () => false;
            _rows = new RowSender(new RowWriter(region.Rows, mayWait), launch);
        }

        _measurements = launch.Layout.Measurements > 0 ? new MeasurementSender(region.Measurements) : null;
    }

    public long LostRows => _rows?.Lost ?? 0;

    public InputSource? Attach(ProgramRun run)
    {
        _run = run;
        _measurements?.Start();
        if (_launch.Catalog.Modules.Count == 0)
        {
            return null;
        }

        if (!_launch.Catalog.Fits(run.Machine))
        {
            throw IsolationErrors.ProgramChanged();
        }

        if (_mailbox is not null)
        {
            _region.Snapshots.Touch(UsualRecord);
            _snapshots = new SnapshotSender(_region.Snapshots, run, SnapshotRecord.IsForEveryInstant(_launch.Layout.Snapshots));
            _events = new EventReceiver(_region, _launch.Catalog, run.Machine, _mailbox, _reporter);
            RaiseEvents();
        }

        _region.Feeds.Touch(UsualRecord);
        return _launch.Layout.Feeds > 0 ? new FeedReader(_region.Feeds, _launch.Catalog, run.Machine) : null;
    }

    public void RaiseEvents() => _events?.RaiseAll();

    public void WantSnapshot() => _snapshots?.Want();

    /// <summary>Does, on the reporter's thread, what others have left for it.</summary>
    public void Serve()
    {
        _events?.SendAnswers();

        // Those that a full queue has refused.
        RaiseEvents();
    }

    /// <summary>Once the run is over, shows the safe values.</summary>
    public void PublishLastSnapshot()
    {
        if (_run is { HasStarted: true })
        {
            _snapshots?.PublishBetweenInstants();
        }
    }

    public void PublishFigures()
    {
        if (_run is { HasStarted: true } run && _launch.Layout.Figures > 0)
        {
            var record = new RecordWriter(_region.Figures.Room);
            RunFigures.Write(run, ref record);
            if (record.Fits)
            {
                _region.Figures.Publish((int)record.Length);
            }
        }
    }
}
