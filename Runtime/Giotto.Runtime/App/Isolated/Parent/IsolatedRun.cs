using System.Diagnostics.CodeAnalysis;
using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.RealTime.Platform;
using Giotto.Text;
using Giotto.Views;

namespace Giotto.App;

/// <summary>
/// A run in a child process, as the app sees it. One thread owns it from the child's start to the report of its end.
/// If the child dies before it has set the safe values, that thread starts another to set them.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Other threads may set its event after the end.")]
internal sealed class IsolatedRun : IRun
{
    /// <summary>A child that was asked to end is killed after this silence, since the safe values wait for it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <summary>A silence that makes the run unhealthy, and the least for which a limit on stalls kills the child.</summary>
    private static readonly TimeSpan LongSilence = TimeSpan.FromSeconds(1);

    private readonly IEnumerable<ModuleDefinition> _modules;
    private readonly MachineOptions _options;
    private readonly RunKind _kind;
    private readonly Action<string> _warn;
    private readonly Mailbox? _mailbox;
    private readonly RunControl _control;
    private readonly AutoResetEvent _wake = new(false);
    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _safe = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private SystemdWatchdog? _systemd;
    private volatile Bridge? _bridge;
    private volatile ChildSession? _session;
    private volatile HashSet<string>? _running;
    private volatile bool _isEndRequested;
    private volatile bool _isStopRequested;
    private MessageKind? _lastOrder;
    private GiottoException? _fault;
    private int _hasOwner;
    private int _childExitCode;
    private bool _hasReportedSilence;
    private bool _hasReportedLoss;

    /// <inheritdoc cref="ProgramRun(IEnumerable{ModuleDefinition}, MachineOptions, RunKind, Action{string}, Mailbox)"/>
    public IsolatedRun(
        IEnumerable<ModuleDefinition> modules, MachineOptions options, RunKind kind,
        Action<string> warn, Mailbox? mailbox = null)
    {
        _modules = modules;
        _options = options;
        _kind = kind;
        _warn = warn;
        _mailbox = mailbox;
        _control = options.Control ?? new RunControl();
    }

    public int? ProcessId { get; private set; }

    public Task Ready => _ready.Task;

    public Task Safe => _safe.Task;

    public Task Completion => _completion.Task;

    public bool HasStarted => _running is not null;

    public bool IsCurrentThread => _bridge?.IsCurrentThread == true;

    public bool IsProcessExiting { get; set; }

    public bool LeftCodeRunning => _session?.Outcome?.LeftCodeRunning == true || _bridge?.LeftCodeRunning == true;

    public bool EndsApp => _control.IsEndRequested || _session?.Outcome?.EndsApp == true;

    public int RequestedExitCode =>
        IsProcessExiting ? Environment.ExitCode : _control.ExitCode != 0 ? _control.ExitCode : _childExitCode;

    public string? Summary => _session?.Outcome?.Summary;

    private long LogicalTime => _bridge?.Views is null ? 0 : GetStatistics().Time.Ticks / TimeSpan.TicksPerMicrosecond;

    public bool Load()
    {
        _control.Attach(RequestEnd);
        StartOwner();
        Ready.Wait();
        return HasStarted;
    }

    /// <summary>The child begins by itself, so that it never waits for the app.</summary>
    public void Start()
    {
    }

    public void RequestEnd()
    {
        _isEndRequested = true;
        _wake.Set();
        StartOwner();
    }

    public void Stop()
    {
        _isStopRequested = true;
        RequestEnd();
    }

    public void Crash(object thrown) => Fail(RunErrors.Crashed(thrown, LogicalTime));

    public bool? Runs(string module) => _running?.Contains(module);

    public void SetParameter(ParameterSetting setting) => _bridge!.Parameters!.Set(setting);

    public (CopiedPorts Ports, long Time) TakeSnapshot() => _bridge!.Views!.TakeSnapshot();

    public RunStatistics GetStatistics()
    {
        var statistics = _bridge!.Views!.GetStatistics(Fail);
        statistics.LostRows += _bridge.DiscardedRows;
        statistics.Outage = DescribeSilence() ?? statistics.Outage;
        return statistics;
    }

    private void Fail(GiottoException error)
    {
        Interlocked.CompareExchange(ref _fault, error, null);
        Stop();
    }

    private string? DescribeSilence() => _session?.Silence > LongSilence
        ? $"The machine's process {ProcessId} has not answered for a second. It may be stopped, or have no processor."
        : null;

    private void StartOwner()
    {
        if (Interlocked.Exchange(ref _hasOwner, 1) == 0)
        {
            new Thread(Own) { Name = "Giotto parent", IsBackground = true }.Start();
        }
    }

    // All ways out of the process wait for this thread, so it must not leave by an exception.
    private void Own()
    {
        try
        {
            RunToItsEnd();
        }
        catch (Exception error)
        {
            _completion.TrySetException(RunErrors.Crashed(error, 0));
        }

        _ready.TrySetResult();
    }

    private void RunToItsEnd()
    {
        var error = _isEndRequested ? null : TryRunChild();
        _safe.TrySetResult();
        _bridge?.Close(() => _isEndRequested);
        _systemd?.Dispose();
        _mailbox?.HostCalls.Close();
        if (_fault is null && _bridge?.DiscardedRows is > 0 and var rows)
        {
            _warn($"The listeners were too slow to get the last {Wording.Count(rows, "row")} of the run.");
        }

        GiottoException?[] causes = [error, _fault, EndInApp()];
        var errors = causes.OfType<GiottoException>().ToList();
        errors.Skip(1).ToList().ForEach(further => _warn(further.Message));
        _ = errors.Count == 0 ? _completion.TrySetResult() : _completion.TrySetException(errors[0]);
    }

    private GiottoException? TryRunChild()
    {
        try
        {
            return RunChild();
        }
        catch (Exception error)
        {
            return error as GiottoException ?? IsolationErrors.CannotStart(error.Message, error);
        }
    }

    private GiottoException? RunChild()
    {
        _options.Warnings.ForEach(_warn);
        var modules = ModuleSet.Close([.. _modules, .. _options.Included]);
        var launch = Crossing.Prepare(modules, _options, _kind);

        // The child's runtime starts while the mirror loads.
        var memory = SharedFile.Create();
        using var process = StartProcess(modules, launch, memory);
        _systemd = _kind == RunKind.RealTime ? SystemdWatchdog.FromEnvironment() : null;
        var session = _session = new ChildSession(process, Take, _wake);
        session.Begin(launch);
        session.Watch(() => Look(process.Channel));
        if (session.Outcome is not { } outcome)
        {
            return ReportDeath(session, launch);
        }

        _childExitCode = outcome.HasOwnExitCode ? session.ExitCode : 0;
        return outcome.Error is { Code: "GIO4007" } unsupplied ? IsolationErrors.NotSetUp(unsupplied) : outcome.Error;
    }

    private ChildProcess StartProcess(List<ModuleDefinition> modules, Launch launch, SharedFile memory)
    {
        ChildProcess? process = null;
        try
        {
            process = ChildProcess.Start(memory);
            ProcessId = process.Id;
            _bridge = new Bridge(modules, launch, _mailbox, memory, process.Channel, _warn, Fail);
            return process;
        }
        catch
        {
            process?.Kill();
            process?.WaitForExit(Timeout.Infinite);
            process?.Dispose();
            memory.Dispose();
            throw;
        }
    }

    private TimeSpan Look(Channel channel)
    {
        MessageKind? order = _isStopRequested ? MessageKind.Stop : _isEndRequested ? MessageKind.End : null;
        if (order != _lastOrder)
        {
            _lastOrder = order;
            channel.Send(order!.Value);
        }

        // Those that found the ring full.
        _bridge!.Inputs?.ForwardEvents();
        WarnOnce(HasStarted ? DescribeSilence() : null, ref _hasReportedSilence);
        if (_options.Listeners.Count > 0 && _bridge.Views is not null && GetStatistics().LostRows > 0)
        {
            WarnOnce("The listeners do not keep up with the machine, so they lose rows.", ref _hasReportedLoss);
        }

        var stall = (HasStarted ? _options.MaxStall : null) ?? TimeSpan.MaxValue;
        var limit = stall > LongSilence ? stall : LongSilence;
        return order is not null && limit > Patience ? Patience : limit;
    }

    private void WarnOnce(string? warning, ref bool hasWarned)
    {
        if (warning is not null && !hasWarned)
        {
            hasWarned = true;
            _warn(warning);
        }
    }

    private void Take(MessageKind kind, byte[] body)
    {
        try
        {
            Dispatch(kind, body);
        }
        catch (Exception error)
        {
            Fail(error as GiottoException ?? RunErrors.Threw(new UserFunction(null, "a logger"), LogicalTime, error));
        }
    }

    private void Dispatch(MessageKind kind, byte[] body)
    {
        switch (kind)
        {
            case MessageKind.Advancing:
                _systemd?.Feed();
                break;
            case MessageKind.Ready:
                var modules = new Message(body).Texts([]);
                _bridge!.OpenViews(modules);
                _running = [.. modules];
                _ready.TrySetResult();
                break;
            case MessageKind.Warning:
                _warn(new Message(body).Text());
                break;
            case MessageKind.Host:
                _options.HostLink?.Receive(body);
                break;
            case MessageKind.Answer:
                _bridge!.Inputs?.Answer(body);
                break;
            case MessageKind.Safe:
                _safe.TrySetResult();
                break;
        }
    }

    // Ctrl-C kills a child that has not got as far as to handle it. Nothing has run in that, so the run just ends.
    private GiottoException? ReportDeath(ChildSession dead, Launch launch)
    {
        bool WasUnwanted() => !dead.HasSpoken && _isEndRequested;

        if (WasUnwanted())
        {
            return null;
        }

        var how = dead.WasKilled ? "did not answer, and was killed" : $"died with the exit code {dead.ExitCode}";
        var safeValues = dead.HasSetSafeValues ? "It had set the safe values." : Rescue.Run(launch, Take, _wake);
        return WasUnwanted() ? null : IsolationErrors.ChildDied(how, safeValues);
    }

    // An empty run ends what the app gave to this one: it cancels RunControl.Ending, and disposes objects that were refused.
    private GiottoException? EndInApp()
    {
        if (!_options.Instances.Any())
        {
            return null;
        }

        var empty = new ProgramRun([], _options, RunKind.Simulated, _warn);
        empty.RequestEnd();
        Task.WaitAny(empty.Completion);
        return empty.Completion.Exception?.InnerException as GiottoException;
    }
}
