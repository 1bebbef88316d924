using System.Diagnostics.CodeAnalysis;
using Giotto.Distribution;
using Giotto.Easm;
using Giotto.Kernel;
using Giotto.Lf;
using Giotto.RealTime;
using Giotto.RealTime.Platform;
using Giotto.Tdl;
using Giotto.Tracing;
using Giotto.Views;

namespace Giotto.App;

internal enum RunKind
{
    /// <summary>
    /// A simulation that the caller advances. It has no thread, and runs all modules wherever they are placed.
    /// </summary>
    Stepped,
    Simulated,
    RealTime,
}

/// <summary>
/// One run of a program. It builds the machine from the options and plugs the services into it, and it owns the start
/// and the end: every way out stops the machine, and then its watchdog's thread carries out the <see cref="Shutdown"/>.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The watchdog's thread disposes it, and a slim event holds nothing.")]
internal sealed class ProgramRun : IRun
{
    /// <summary>How long nodes have to agree on their last instant.</summary>
    private const long AgreementMilliseconds = 1_000;

    private readonly IEnumerable<ModuleDefinition> _modules;
    private readonly Mailbox _mailbox;
    private readonly Clock _clock;
    private readonly Shutdown _shutdown;
    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ManualResetEventSlim _isEnding = new(initialState: false, spinCount: 0);
    private Watchdog? _watchdog;
    private long _agreementDeadline = long.MaxValue;
    private int _hasEnder;
    private int _watchdogThread;

    /// <param name="modules">What to run, with all that they import.</param>
    /// <param name="options">The settings.</param>
    /// <param name="kind">How time passes.</param>
    /// <param name="warn">Takes warnings on any thread, and must not block.</param>
    /// <param name="mailbox">Given if other threads feed the run.</param>
    public ProgramRun(
        IEnumerable<ModuleDefinition> modules,
        MachineOptions options,
        RunKind kind,
        Action<string> warn,
        Mailbox? mailbox = null)
    {
        _modules = modules;
        _mailbox = mailbox ?? new Mailbox();
        _clock = options.Clock ?? PlatformClock.Create();
        Options = options;
        Kind = kind;
        Control = options.Control ?? new RunControl();
        Machine = new Machine(CreateSurroundings(warn), _mailbox.Events) { IsOpen = mailbox is not null, Stopping = BeginEnding };
        Machine.EndTime = options.Duration is { } duration
            ? duration.Ticks / TimeSpan.TicksPerMicrosecond
            : Machine.EndTime;
        Parameters = new ParameterChanges(Machine, _mailbox, options);
        Monitor = kind == RunKind.RealTime && options.Monitor is { } name ? new RunMonitor(this, name) : null;
        _shutdown = new Shutdown(this);
        Driver = new MachineDriver(Machine, _shutdown.RepairAfter);
        _mailbox.Events.Live = kind == RunKind.Simulated ? new LiveInputs(Machine, () => Driver.IsCurrentThread) : null;
        options.Belongings.Join();
    }

    public MachineOptions Options { get; }

    public RunKind Kind { get; }

    public RunControl Control { get; }

    public Machine Machine { get; }

    public MachineDriver Driver { get; }

    public ParameterChanges Parameters { get; }

    public SnapshotGate Snapshots { get; } = new();

    public RunMonitor? Monitor { get; }

    // The services, which loading creates as far as the options ask for them.
    public RealTimeExecutor? Executor { get; private set; }

    public Node? Node { get; private set; }

    public Tracer? Tracer { get; private set; }

    public InputFile? InputFile { get; private set; }

    /// <summary>Null until the run is loaded.</summary>
    public InstantLoop? Loop { get; private set; }

    /// <summary>
    /// Ends when all is prepared and time 0 is next, or the run is over. A node is ready before it has met the others.
    /// </summary>
    public Task Ready => _ready.Task;

    /// <summary>Ends when the safe values are set.</summary>
    public Task Safe => _shutdown.Safe;

    /// <summary>Ends after the last step of the shutdown, with the run's error if it has one.</summary>
    public Task Completion => _completion.Task;

    public bool LeftCodeRunning => _shutdown.LeftCodeRunning;

    /// <inheritdoc cref="Watchdog.Stall"/>
    public string? Stall => _watchdog?.Stall;

    /// <summary>Whether some thread is in <c>Environment.Exit</c>.</summary>
    public bool IsProcessExiting { get; set; }

    /// <inheritdoc cref="Watchdog.IsAdvancing"/>
    public bool IsAdvancing => _watchdog?.IsAdvancing == true;

    public bool HasStarted => Ready.IsCompleted && Loop is not null;

    public bool IsCurrentThread => Driver.IsCurrentThread;

    public bool EndsApp => Control.IsEndRequested;

    // What Main returns would replace the code that was given to Environment.Exit.
    public int RequestedExitCode => IsProcessExiting ? Environment.ExitCode : Control.ExitCode;

    public string? Summary => Loop is null ? null : RunSummary.Of(this);

    private int WatchdogPriority => Kind == RunKind.RealTime ? Options.Priority : 0;

    /// <summary>Loads a stepped simulation, and shows the initial values.</summary>
    /// <exception cref="GiottoException">That failed, and the run is over.</exception>
    public static ProgramRun Step(IEnumerable<ModuleDefinition> modules, MachineOptions options)
    {
        var run = new ProgramRun(modules, options, RunKind.Stepped, _ => { });
        run.Load();
        run.DriveWithRoom(() => run.Machine.Begin());
        run.EndIfStopped();
        return run;
    }

    /// <summary>Constructs the modules' classes and runs their initializers, while the caller waits.</summary>
    /// <returns>False if that failed or was stopped, so that the run ends.</returns>
    public bool Load()
    {
        StartWatchdog();
        Control.Attach(RequestEnd);
        Driver.Drive(Assemble);
        DriveWithRoom(Prepare);
        return Loop is not null;
    }

    /// <summary>In place of a run: constructs the modules' classes and ends at once, which sets the safe values.</summary>
    public void EndUnbegun()
    {
        StartWatchdog();
        Driver.Drive(Assemble);
        Machine.Stop();
    }

    /// <summary>Starts the machine's thread, once the run is loaded.</summary>
    public void Start()
    {
        void RunInstants()
        {
            Driver.Drive(Loop!.Run);
            Snapshots.EndInstant();
            BeginEnding();
        }

        new Thread(RunInstants, Machine.StackSize) { Name = "Giotto machine", IsBackground = true }.Start();
    }

    /// <summary>Runs the instants of a stepped simulation up to and including a time.</summary>
    /// <exception cref="GiottoException">The run has ended with this error.</exception>
    public void StepUntil(long time)
    {
        try
        {
            if (Machine.StackSize == 0)
            {
                Machine.RunUntil<TdlFirst>(time);
            }
            else
            {
                StepWithRoom(time);
            }
        }
        catch (Exception error)
        {
            Machine.Fail(Machine.Blame(error));
        }

        EndIfStopped();
    }

    /// <summary>Ends a stepped simulation on the calling thread, unless it has ended.</summary>
    /// <exception cref="GiottoException">The run ends with this error.</exception>
    public void EndHere()
    {
        if (Interlocked.Exchange(ref _hasEnder, 1) == 0 && _shutdown.Execute() is { } error)
        {
            throw error;
        }
    }

    /// <summary>
    /// Asks the run to end after the current instant, or a node after one that all agree on.
    /// It ends soon whatever happens.
    /// </summary>
    public void RequestEnd()
    {
        if (!Machine.IsOver && Node?.RequestEnd() == true)
        {
            Interlocked.CompareExchange(ref _agreementDeadline, Environment.TickCount64 + AgreementMilliseconds, long.MaxValue);
        }
        else
        {
            Machine.Stop();
        }
    }

    public void Stop() => Machine.Stop();

    public void Crash(object thrown) => Machine.Fail(RunErrors.Crashed(thrown, Machine.Now));

    public bool? Runs(string module) => Loop is null ? null : Machine.Runs(module);

    public void SetParameter(ParameterSetting setting) => Parameters.Set(setting);

    public (CopiedPorts Ports, long Time) TakeSnapshot() => IsCurrentThread
        ? throw new InvalidOperationException(
            "A getter, setter, guard or listener runs within an instant, and cannot take a snapshot.")
        : Snapshots.Copy(Machine);

    public RunStatistics GetStatistics() => new(RunFigures.Of(this));

    public void StopIfAgreementIsOverdue()
    {
        if (Environment.TickCount64 > Volatile.Read(ref _agreementDeadline))
        {
            Machine.Stop();
        }
    }

    /// <inheritdoc cref="Shutdown.IsStuck"/>
    public bool IsStuck(object item) => _shutdown.IsStuck(item);

    /// <summary>The modules' instances and all that the user gave the run, each once.</summary>
    public IEnumerable<object> UserObjects() => Machine.Components.Select(component => component.Functions)
        .Concat(Options.Instances)
        .Append(Options.Device)
        .OfType<object>()
        .Distinct(ReferenceEqualityComparer.Instance);

    private Surroundings CreateSurroundings(Action<string> warn)
    {
        var surroundings = new Surroundings
        {
            Supply = type => type == typeof(RunControl) ? Control : Options.Find(type),
            Warn = warn,
            IsPlacedHere = module => Node?.Runs(module) != false,
            PlaceInstance = (instance, parent) => Node?.PlaceInstance(instance, parent),
            Ending = Control.Ending,
            PlacementFile = Options.Node.PlacementFile,
        };
        surroundings.Add(_mailbox);
        surroundings.Add(new CompletionSettings(Options.CompletionSeed, Options.LateShare));
        return surroundings;
    }

    private void DriveWithRoom(Action work) => LargeStack.Run(Machine.StackSize, () => Driver.Drive(work));

    // In StepUntil, this closure would be allocated at every step of every program.
    private void StepWithRoom(long time) => LargeStack.Run(Machine.StackSize, () => Machine.RunUntil<TdlFirst>(time));

    private void Assemble()
    {
        Options.Warnings.ForEach(Machine.Warn);
        if (Options.TestSetup is not null && Kind != RunKind.Stepped)
        {
            throw RunErrors.OnlyForTests();
        }

        Monitor?.Claim();
        Options.SetupMethods.ApplyTo(Options, Machine.Calls);
        Machine.Surroundings.Add(new LfSettings(Options.Device, Options.Output));
        if (Kind != RunKind.Stepped && Options.Node.PlacementFile is not null)
        {
            var hasInputs = Options.InputsFile is not null;
            Node = new Node(Options.Node, _clock, Kind == RunKind.Simulated, Options.OverrunPolicy, hasInputs);
        }

        if (Kind == RunKind.RealTime)
        {
            Machine.Executor = Executor = CreateExecutor(Node?.Clock ?? _clock);
        }

        InputFile = Options.InputsFile is { } inputs ? new InputFile(inputs, Machine) : null;
        List<Action<TraceEvent>> listeners = [.. Options.Listeners];
        if (Kind == RunKind.Simulated)
        {
            InputFile?.PrepareComparison();
            listeners.AddRange(InputFile?.Comparison is { } comparison ? [comparison.Compare] : []);
        }

        if (listeners.Count > 0 || Options.TraceFile is not null)
        {
            Machine.Observer = Tracer = new Tracer(Machine, listeners);
        }

        Machine.Parameters.Begin(Parameters.ReadStartValues(), InputFile is null ? null : InputFile.ReadStartValues);
        Machine.Load(ModuleSet.Close([.. _modules, .. Options.Included]));
        Node?.Attach(Machine);
        Options.TestSetup?.BeforeLinking(Machine, _modules.Concat(Options.Included));
        Machine.Link();
        Options.TestSetup?.AfterLinking(Machine);
        Executor?.Attach();
    }

    // The trace file is opened last, so that a run that cannot start leaves an older one as it was.
    private void Prepare()
    {
        var filter = Options is { TraceFile: not null, TraceOnly.Count: > 0 } ? new TraceFilter(Options.TraceOnly, Machine) : null;
        if (Options.InputsFile is { } inputs)
        {
            var reading = new UserFunction(null, $"the reading of '{inputs}'");
            Machine.Calls.Call(reading, InputFile!.Check);
        }

        var isFollowing = Kind == RunKind.RealTime && Options.ParameterSources.Count > 0;
        var isSetByMonitor = Monitor is not null && Options.MonitorCanSet;
        List<InputSource> sources = Machine.IsOpen || isFollowing || isSetByMonitor ? [_mailbox] : [];
        sources.AddRange(Options.Attachment?.Attach(this) is { } feeds ? [feeds] : []);
        sources.AddRange(InputFile is null ? [] : [InputFile]);
        Machine.Initialize(sources);
        Monitor?.Open();
        if (Kind == RunKind.Simulated && Options.Monitor is not null)
        {
            Machine.Warn("A simulation is not monitored, since it does not keep to real time. Use --trace and a report.");
        }

        if (Options.TraceFile is { } trace)
        {
            var policy = Kind == RunKind.RealTime ? Options.TracePolicy : (TracePolicy?)null;
            var settings = new TraceSettings(trace, policy, Options.TracePartSize, Options.TracePartsKept);
            var opening = new UserFunction(null, $"the opening of the trace '{trace}'");
            Machine.Calls.Call(opening, () => Tracer!.Open(settings, filter, Options.InputsFile));
        }

        if (isFollowing)
        {
            Parameters.Watch();
        }

        Loop = new InstantLoop(this, NoteReady);
    }

    private void NoteReady()
    {
        Snapshots.EndInstant();
        _ready.TrySetResult();
    }

    private RealTimeExecutor CreateExecutor(Clock clock)
    {
        // Nodes share their time 0, so none can shift it.
        var pausePolicy = Node is null ? Options.PausePolicy : PausePolicy.CatchUp;
        var settings = new RealTimeSettings(
            Options.OverrunPolicy,
            Options.OnOverrun,
            Options.Scheduling,
            pausePolicy,
            Options.MaxStall,
            Options.MaxSpin,
            Options.Services);
        var tuner = new ThreadTuner(clock, Options.Priority, Options.Processors, Options.LockMemory);
        var executor = new RealTimeExecutor(Machine, clock, settings, tuner);
        Node?.OriginMoved = origin => executor.Timekeeper.Origin = origin;
        Node?.TuneThread = () => ThreadTuner.TuneWatchdog(Options.Priority);
        return executor;
    }

    private void EndIfStopped()
    {
        if (Machine.StopRequested)
        {
            EndHere();
        }
    }

    private void BeginEnding()
    {
        if (Interlocked.Exchange(ref _watchdogThread, 0) is not 0 and var thread)
        {
            ThreadTuner.TuneWatchdog(WatchdogPriority, thread);
        }

        _isEnding.Set();
        StartWatchdog();
    }

    private void StartWatchdog()
    {
        if (Kind != RunKind.Stepped && Interlocked.Exchange(ref _hasEnder, 1) == 0)
        {
            new Thread(WatchAndEnd) { Name = "Giotto watchdog", IsBackground = true }.Start();
        }
    }

    // The safe values and all ways out of the process depend on this thread, so it must not leave by an exception.
    private void WatchAndEnd()
    {
        var error = default(GiottoException);
        Survive(Watch);
        Interlocked.Exchange(ref _watchdogThread, 0);
        ThreadTuner.TuneWatchdog(WatchdogPriority);
        Survive(() =>
        {
            error = _shutdown.Execute();
            _watchdog?.ReportNews();
        });
        error ??= Machine.Fault;

        // Modules are not closed while the machine's thread is stuck, but nobody is to wait for them.
        _mailbox.HostCalls.Close();
        _ = error is null ? _completion.TrySetResult() : _completion.TrySetException(error);
        _ready.TrySetResult();
    }

    private void Watch()
    {
        using var watchdog = _watchdog = new Watchdog(this, _clock);
        ThreadTuner.TuneWatchdog(watchdog.NeedsPriority ? WatchdogPriority : 0);
        Interlocked.Exchange(ref _watchdogThread, ThreadTuner.CurrentThreadId);
        while (!_isEnding.Wait(watchdog.Interval))
        {
            watchdog.Check();
            StopIfAgreementIsOverdue();
        }
    }

    private void Survive(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            Crash(error);
        }
    }
}
