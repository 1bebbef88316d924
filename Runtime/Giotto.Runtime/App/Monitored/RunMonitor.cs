using Giotto.CompilerServices;
using Giotto.Isolation;

namespace Giotto.App;

/// <summary>
/// A real-time run's side of <c>--monitor</c>. It lives in the machine's process, which may be an isolated child.
/// The end of the run may close it while another thread still loads.
/// </summary>
internal sealed class RunMonitor(ProgramRun run, string name)
{
    private readonly Lock _gate = new();
    private MonitorFolder? _folder;
    private IDisposable? _claim;
    private string? _path;
    private Publisher? _publisher;
    private bool _isClosed;

    /// <summary>Null until it is open.</summary>
    public RowQueue? Queue { get; private set; }

    /// <summary>Takes the name. That comes first, so that an app which is started twice constructs nothing.</summary>
    public void Claim()
    {
        lock (_gate)
        {
            _folder = _isClosed ? null : new MonitorFolder(name);
            _claim = _folder?.Claim();
        }
    }

    /// <summary>Begins to publish, once the modules are initialized.</summary>
    public void Open()
    {
        var machine = run.Machine;
        var description = MonitoredProgram.Describe(machine, run.Options.MonitorCanSet);
        var ports = MonitoredPort.For(MonitoredProgram.PortsOf(machine));
        lock (_gate)
        {
            if (!_isClosed)
            {
                _path = _folder!.Create(file => MonitorRegion.Write(file, description));
                machine.Observer = Queue = new RowQueue(machine.Observer, ports);
                run.Executor!.Timekeeper.Pacer.Prepare = Queue.Rehearse;
                _publisher = new Publisher(run, new MonitorRegion(_folder, _path), Queue, ports);
            }
        }
    }

    public void Close(List<Port> safeValues, GiottoException? error)
    {
        lock (_gate)
        {
            _isClosed = true;
            _publisher?.Close(safeValues, error);
            if (_path is not null)
            {
                MonitorFolder.Remove(_path);
            }

            _claim?.Dispose();
        }
    }
}
