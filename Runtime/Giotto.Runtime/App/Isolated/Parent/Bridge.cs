using Giotto.Isolation;
using Giotto.Views;

namespace Giotto.App;

/// <summary>The app's side of the shared memory. It lays that out, and sets its readers to work.</summary>
internal sealed class Bridge
{
    private const int MeasurementBytes = 1 << 20;
    private const int RowMilliseconds = 2;
    private const int MeasurementMilliseconds = 20;

    private readonly SharedFile _memory;
    private readonly Launch _launch;
    private readonly Channel _channel;
    private readonly Action<GiottoException> _fail;
    private readonly Mirror? _mirror;
    private readonly RunRegion _region;
    private readonly RowReceiver? _rowReceiver;
    private readonly RingPump? _rows;
    private readonly RingPump? _measurements;

    /// <summary>Completes the launch.</summary>
    /// <exception cref="GiottoException">The program cannot be loaded, or a parameter is wrong.</exception>
    public Bridge(
        List<ModuleDefinition> modules,
        Launch launch,
        Mailbox? mailbox,
        SharedFile memory,
        Channel channel,
        Action<string> warn,
        Action<GiottoException> fail)
    {
        _memory = memory;
        _launch = launch;
        _channel = channel;
        _fail = fail;
        var options = launch.Options;
        var isRealTime = launch.Kind == RunKind.RealTime;
        var hasRows = launch.HasListeners || launch.HasOverrunHandler || launch.HasMissHandler;
        var isFollowing = isRealTime && options.ParameterSources.Count > 0;
        launch.IsOpen = mailbox is not null;
        launch.Layout = launch.Layout with { Measurements = isRealTime ? MeasurementBytes : 0 };
        if (launch.IsOpen || hasRows || isFollowing)
        {
            mailbox ??= new Mailbox();
            _mirror = new Mirror(modules, options, mailbox, warn);
            launch.Catalog = _mirror.Catalog;
            launch.Layout = _mirror.Fit(launch.Layout, launch.IsOpen, hasRows);
        }

        launch.Parameters = _mirror?.StartValues
            ?? [.. options.Parameters, .. options.ParameterSources.SelectMany(source => source.Read())];
        _region = new RunRegion(memory, launch.Layout);
        if (_mirror is not null)
        {
            Inputs = new InputRelay(_region, _mirror, mailbox!, channel);
            ConnectInputs(mailbox!, isFollowing);
        }

        if (hasRows)
        {
            _rowReceiver = new RowReceiver(_mirror!.Machine, options);
            _rows = new RingPump("Giotto rows", _region.Rows, _rowReceiver, RowMilliseconds, _mirror.Machine.StackSize, fail);
        }

        if (isRealTime)
        {
            var receiver = new MeasurementReceiver(options.HostLink?.Services);
            _measurements = new RingPump("Giotto metrics", _region.Measurements, receiver, MeasurementMilliseconds, 0, fail);
        }
    }

    public InputRelay? Inputs { get; }

    /// <summary>Null until the run is ready, and if the app cannot ask for any view.</summary>
    public ViewReceiver? Views { get; private set; }

    public ParameterChanges? Parameters => _mirror?.Parameters;

    public bool IsCurrentThread => _rows?.IsCurrentThread == true;

    public long DiscardedRows => _rows?.Discarded ?? 0;

    /// <summary>Whether a listener had not returned at the end.</summary>
    public bool LeftCodeRunning { get; private set; }

    /// <param name="modules">Those that run in the child, which is ready.</param>
    public void OpenViews(List<string> modules)
    {
        if (_launch.IsOpen)
        {
            var mirrors = modules.Select(name => _mirror!.Machine.Find(name) ?? throw IsolationErrors.ProgramChanged());
            Views = new ViewReceiver(_region, _launch.Layout, mirrors, _channel);
            _mirror!.Machine.Events.Begin();
        }
    }

    /// <summary>Once the child is gone, delivers what it left and frees the memory.</summary>
    /// <param name="isEndRequested">Until this holds, the listeners of a simulation may take as long as they like.</param>
    public void Close(Func<bool> isEndRequested)
    {
        Parameters?.Close();
        Inputs?.Close();
        try
        {
            Views?.Close();
        }
        catch (GiottoException damage)
        {
            _fail(damage);
        }

        if (_rows?.Close(() => _launch.Kind == RunKind.RealTime || isEndRequested()) == false)
        {
            LeftCodeRunning = true;
            _fail(RunErrors.Stuck(_rowReceiver!.Function, _rowReceiver.Time, ""));
        }

        // A thread that is stuck keeps its ring, and with it the memory.
        if (_measurements?.Close(() => true) != false && !LeftCodeRunning)
        {
            _memory.Dispose();
        }
    }

    private void ConnectInputs(Mailbox mailbox, bool isFollowing)
    {
        try
        {
            mailbox.RelayTo(Inputs!);
            if (isFollowing)
            {
                Parameters!.Watch();
            }
        }
        catch (GiottoException)
        {
            Inputs!.Close();
            throw;
        }
    }
}
