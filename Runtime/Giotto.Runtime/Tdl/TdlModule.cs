using System.Runtime.CompilerServices;
using Giotto.CompilerServices;
using Giotto.Distribution;
using Giotto.ECode;
using Giotto.Kernel;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>A TDL module or instance. It steps through its <see cref="Schedule"/>, a phase at a time.</summary>
internal sealed class TdlModule : Component, ISharer
{
    private readonly TdlDefinition _definition;

    // The updates or the switch of this instant whose setters are still to run.
    private readonly List<Activity> _updated = [];
    private readonly List<Job> _jobs = [];
    private Step[] _steps = null!;
    private int[] _firstSteps = [];
    private int _step;
    private int _runningRelease = ECodeModule.None;
    private bool _isLed;
    private TdlGlue? _glue;
    private bool _isLinked;

    public TdlModule(TdlDefinition definition, ProgramModule source, TdlProgram program, Machine machine)
        : base(definition, machine, source.Name)
    {
        _definition = definition;
        Source = source;
        Program = program;
        Code = source.Code;
        EntryTimes = new long[Code.Modes.Count];
        StartMode = Code.Modes.Count - 1;
        while (StartMode >= 0 && !Code.Modes[StartMode].IsStart)
        {
            StartMode--;
        }

        Shape = program.ShapeOf(Code);
        PortTable = new PortTable(this);
        Binding = new TdlBinding(this);
        Tasks = new TdlTask[Code.Tasks.Count];
        for (var id = 0; id < Tasks.Length; id++)
        {
            Tasks[id] = new TdlTask(this, id, Binding.DriverFunctions[Shape.StartDrivers[id]]!);
            _jobs.AddRange(Tasks[id].Jobs);
        }
    }

    public ProgramModule Source { get; }

    public TdlProgram Program { get; }

    public ECodeModule Code { get; }

    public ModuleShape Shape { get; }

    public PortTable PortTable { get; }

    public TdlBinding Binding { get; }

    public TdlTask[] Tasks { get; }

    /// <summary>The id of the mode that it begins in, or -1. A test may choose another.</summary>
    public int StartMode { get; set; }

    /// <summary>Whether it is a template that was started without an instance.</summary>
    public bool RunsAlone => Code.IsTemplate && Source.Parent is null;

    /// <summary>By the id of the driver that carries each out.</summary>
    public Activity?[] Activities => field ??= Binding.CreateActivities();

    /// <summary>That of the start mode, if it has no switch.</summary>
    public Timeline? LastingTimeline =>
        !IsStandIn && StartMode >= 0 && Code.Modes[StartMode].Switches.Count == 0 ? Shape.Timelines[StartMode] : null;

    /// <summary>When each mode was last entered. A switch's setters need that of the mode that it has left.</summary>
    public long[] EntryTimes { get; }

    public override string? Parent => Source.Parent?.Name;

    public override IReadOnlyList<Port?> Ports => PortTable.Ports;

    public override IReadOnlyList<Job> Jobs => _jobs;

    public override IEnumerable<JobUse> JobUses => Code.Modes.SelectMany(mode => mode.Invocations
        .Where(invocation => !invocation.IsBackground)
        .SelectMany(invocation => Tasks[invocation.Task].Jobs
            .Where(job => job is not BackgroundJob)
            .Select(job => new JobUse(job, mode.ShortestLetOf(invocation)))));

    public override int Key => Code.Key;

    public override bool IsLibrary => Code.IsLibrary;

    public override long StartPeriod => StartMode is >= 0 and var mode ? Code.Modes[mode].Period : 1;

    public override UserFunction RunningCode =>
        _runningRelease != ECodeModule.None && _runningRelease < Plan.Releases.Length
            ? Plan.Releases[_runningRelease].First.Module.RunningTaskOf(Plan.Releases[_runningRelease].Group)
            : _isLinked ? new UserFunction(null, "the machine") : new UserFunction(this, "constructor");

    private InstantPlan Plan => _steps[_step].Plan;

    public IEnumerable<SharedValue> FindShares(NodeMap nodes) => TdlSharing.SharesOf(this, nodes);

    /// <summary>Whether a value is one of the enum that the build has put beside this module's glue.</summary>
    public bool HasMode(Enum mode) =>
        mode.GetType() is { Name: ['M', 'o', 'd', 'e', ..] } type
        && type.DeclaringType == _glue!.GetType().DeclaringType
        && Convert.ToInt64(mode, null) is >= 0 and var id
        && id < Code.Modes.Count;

    public override IEnumerable<Port> CopiesOf(int port) =>
        Tasks.Where((_, id) => Code.Tasks[id].Outputs.Concat(Code.Tasks[id].States).Contains(port)).First().CopiesOf(port);

    public override void Link()
    {
        var linker = new TdlLinker(this, Binding.Lanes[0]);
        _glue = _definition.Bind(linker);
        Array.ForEach(Tasks, task => task.Connect());
        linker.CreateLanes();
        if (IsStandIn)
        {
            SafeValues.Clear();
        }
        else
        {
            Binding.Complete();
        }

        _isLinked = true;
    }

    public override void Initialize()
    {
        if (!_isLed && !IsStandIn)
        {
            var schedule = new Schedule(this, Machine.Components.Skip(Index + 1));
            _steps = schedule.Steps();
            _firstSteps = schedule.FirstSteps;
            var ports = 0;
            foreach (var module in schedule.Modules)
            {
                module._isLed = module != this;
                ports += module.Code.Ports.Count;
            }

            _updated.Capacity = ports + 1;
        }

        InitializedPorts.ForEach(port => port.Initialize(Machine));
    }

    public override bool Begin()
    {
        if (IsStandIn)
        {
            Mode = StartMode;
            return false;
        }

        InitializedPorts.ForEach(port => port.Record(Machine));
        for (var port = 0; port < Code.Ports.Count; port++)
        {
            if (Code.Ports[port].Kind == PortKind.Actuator)
            {
                Actuate(port);
            }
        }

        if (StartMode != ECodeModule.None)
        {
            Enter(StartMode);
        }

        return Mode != ECodeModule.None && !_isLed;
    }

    public override void Settle(ISettler settler)
    {
        foreach (var termination in Plan.Terminations)
        {
            if (termination.IsDue)
            {
                termination.Task.Settle(settler);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override bool Terminate()
    {
        var plan = Plan;
        foreach (var port in plan.Integers)
        {
            port.Publish();
        }

        foreach (var port in plan.Reals)
        {
            port.Publish();
        }

        if (plan.HasOtherTerminations)
        {
            TerminateOthers(plan);
        }

        return plan.HasMiddle;
    }

    public override void Update()
    {
        foreach (var update in Plan.Updates)
        {
            if (update.IsEnabled())
            {
                update.Assign();
                _updated.Add(update);
            }
        }
    }

    public override void Actuate()
    {
        foreach (var update in _updated)
        {
            update.Actuate();
        }

        _updated.Clear();
    }

    public override bool Switch()
    {
        foreach (var change in Plan.Switches)
        {
            if (change.IsEnabled())
            {
                // A switch that does not abort falls in no LET, so it finds only background tasks running.
                foreach (var task in Tasks)
                {
                    task.Cancel();
                }

                change.Assign();
                Enter(((ModeSwitch)change.Entry).Target);
                if (change.Actuators.Length > 0)
                {
                    _updated.Add(change);
                }

                break;
            }
        }

        return _updated.Count > 0;
    }

    public override void FinishSwitch() => Actuate();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override long Release()
    {
        ref readonly var step = ref _steps[_step];
        var releases = step.Plan.Releases;
        for (var index = 0; index < releases.Length; index++)
        {
            ref readonly var release = ref releases[index];
            if (release.Batch == 0)
            {
                release.First.Release();
                continue;
            }

            if (release.Samples)
            {
                release.First.Sample();
            }

            _runningRelease = index;
            release.Group.LoadAndRun(release.Batch);
        }

        _step = step.Next;
        return step.Delay > 0 ? Machine.Now + step.Delay
            : step.Delay == Step.Never ? Agenda.Never
            : Machine.Now + step.Plan.Walk!.Advance();
    }

    /// <summary>Calls an actuator's setter with its value.</summary>
    public void Actuate(int port)
    {
        if (Code.Ports[port].Setter is { } setter)
        {
            Binding.Call(setter.Driver);
        }

        Machine.Emit(TraceKind.Actuator, PortTable.Ports[port]!);
    }

    private static void TerminateOthers(InstantPlan plan)
    {
        foreach (var port in plan.OtherOutputs)
        {
            port.PublishPrivate();
        }

        foreach (var termination in plan.Terminations)
        {
            if (termination.IsDue)
            {
                termination.Task.Terminate();
            }
        }
    }

    private void Enter(int mode)
    {
        Mode = mode;
        EntryTimes[mode] = Machine.Now;
        _step = _isLed ? 0 : _firstSteps[mode];
        _steps?[_step].Plan.Walk?.Restart();
        Machine.Emit(TraceKind.Mode, Name, Code.Modes[mode].Name);
    }

    private UserFunction RunningTaskOf(TdlTasks group) => Activities
        .Where(item => item?.Task is not null)
        .First(item => Binding.Lanes[0].GroupOf(item!) == group && item!.Bit == 1u << group.Running)!
        .Task!.Job.Function;
}
