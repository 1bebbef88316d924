using Giotto.CompilerServices;
using Giotto.Distribution;
using Giotto.ECode;
using Giotto.Kernel;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>
/// Runs a TDL module's instants. Every kind of run goes through here, so each calls the user's code in the same order.
/// </summary>
internal sealed class TdlModule : Component, ISharer
{
    private readonly TdlDefinition _definition;
    private readonly Port[] _ports;
    private readonly TdlJob[] _jobs;

    // The actuators that this instant updated, whose setters are still to run.
    private readonly List<int> _updated;
    private TdlTasks[] _groups = [];
    private Sampler[] _sensors = [];
    private Step[] _steps = [];
    private int[] _firstSteps = [];
    private int _step;
    private int _runningGroup = ECodeModule.None;

    public TdlModule(TdlDefinition definition, ECodeModule code, Machine machine)
        : base(definition, machine)
    {
        _definition = definition;
        Code = code;
        Binding = new TdlBinding(this, code);
        _ports = Binding.Ports!;
        _jobs = Binding.Jobs;
        _updated = new List<int>(code.Ports.Count);
    }

    public ECodeModule Code { get; }

    public TdlBinding Binding { get; }

    public TdlProgram Program => field ??= new TdlProgram(Code, port => OwnerOf(port.Module).Code.Ports[port.Port].Kind == PortKind.Sensor);

    /// <summary>When the current mode was entered.</summary>
    public long ModeSince { get; private set; }

    public override IReadOnlyList<Port?> Ports => _ports;

    public override IReadOnlyList<Job> Jobs => _jobs;

    public override IEnumerable<JobUse> JobUses =>
        Program.Groups.SelectMany(group => group).Select(invocation => new JobUse(_jobs[invocation.Subject], invocation.Slot));

    public override int Key => Code.Key;

    public override bool IsLibrary => Code.IsLibrary;

    public override long StartPeriod => Code.Modes.FirstOrDefault(mode => mode.IsStart)?.Period ?? 1;

    public override UserFunction RunningCode => _runningGroup == ECodeModule.None
        ? new UserFunction(this, "constructor")
        : _jobs[Program.Groups[_runningGroup][_groups[_runningGroup].Running].Subject].Function;

    /// <summary>The import with this index, or with -1 the module itself.</summary>
    public TdlModule OwnerOf(int import) => import == ECodeModule.None ? this : (TdlModule)Machine.Find(Code.Imports[import].Name)!;

    public IEnumerable<SharedValue> FindShares(NodeMap nodes) => TdlSharing.SharesOf(this, nodes);

    public override void Link()
    {
        foreach (var import in Code.Imports)
        {
            if ((Machine.Find(import.Name) as TdlModule)?.Key != import.Key)
            {
                throw RunErrors.ImportStale(Name, import.Name);
            }
        }

        _groups = Binding.Groups = new TdlTasks[Program.Groups.Count];
        _definition.Bind(new TdlLinker(this));
        Binding.Complete(Program);
    }

    public override void Initialize()
    {
        var timeline = new Timeline(Program, NeedsJob);
        _steps = timeline.Steps;
        _firstSteps = timeline.FirstSteps;
        _sensors = [.. Program.Sensors.Select(read => ((ISensor)OwnerOf(read.Import)._ports[read.Port]).Sampler)];

        // The E code begins with a 'get' for each initializer.
        for (var address = 0; address < Code.Code.Count && Code.Code[address] is { Opcode: Opcode.Call } call; address++)
        {
            if (Code.Drivers[call.Arg1] is GetDriver get && Code.Ports[get.Port].Kind != PortKind.Sensor)
            {
                Binding.Call(call.Arg1);
            }
        }
    }

    public override bool Begin()
    {
        for (var port = 0; port < _ports.Length; port++)
        {
            if (Code.Ports[port].Kind == PortKind.Actuator)
            {
                _updated.Add(port);
            }
        }

        Actuate();
        for (var mode = 0; mode < Code.Modes.Count; mode++)
        {
            if (Code.Modes[mode].IsStart)
            {
                Enter(mode);
            }
        }

        return Mode >= 0;
    }

    public override void Settle(IExecutor executor)
    {
        foreach (var task in _steps[_step].Plan.Terminations)
        {
            executor.Settle(_jobs[task]);
        }
    }

    public override bool Terminate()
    {
        var plan = _steps[_step].Plan;
        foreach (var port in plan.Outputs)
        {
            _ports[port].PublishPrivate();
        }

        if (plan.Terminations.Length > 0)
        {
            Conclude(plan.Terminations);
        }

        return plan.HasMiddle;
    }

    public override void Update()
    {
        foreach (var update in _steps[_step].Plan.Updates)
        {
            if (IsEnabled(update))
            {
                Drive(update);
                _updated.Add(update.Subject);
            }
        }
    }

    public override void Actuate()
    {
        foreach (var port in _updated)
        {
            if (Code.Ports[port].Setter is { } setter)
            {
                Binding.Call(setter.Driver);
            }

            Machine.Emit(TraceKind.Actuator, _ports[port]);
        }

        _updated.Clear();
    }

    public override void Switch()
    {
        foreach (var change in _steps[_step].Plan.Switches)
        {
            if (IsEnabled(change))
            {
                Drive(change);
                Enter(change.Subject);
                return;
            }
        }
    }

    public override long Release()
    {
        ref readonly var step = ref _steps[_step];
        _step = step.Next;
        foreach (var (first, batch) in step.Plan.Releases)
        {
            if (batch == 0)
            {
                ReleaseJob(first);
                continue;
            }

            if (first.Sensors.Length > 0)
            {
                Sample(first.Sensors);
            }

            _groups[_runningGroup = first.Group].LoadAndRun(batch);
        }

        return step.Delay == ECodeModule.None ? Agenda.Never : Machine.Now + step.Delay;
    }

    private bool NeedsJob(int task) =>
        Machine is not { Observer: null, Executor: null } || _jobs[task] is not { Sink: null, MayBeAbandoned: false };

    private void Conclude(int[] tasks)
    {
        foreach (var task in tasks)
        {
            var job = _jobs[task];
            foreach (var port in job.Conclude() ? job.Outputs : [])
            {
                port.PublishPrivate();
                Machine.Emit(TraceKind.Output, port);
            }
        }
    }

    private void ReleaseJob(Activity invocation)
    {
        var job = _jobs[invocation.Subject];
        if (IsEnabled(invocation) && job.TryReserve())
        {
            Sample(invocation.Sensors);
            job.Load(_groups[invocation.Group], invocation.Bit);
            job.Release(invocation.Slot);
        }
    }

    private bool IsEnabled(Activity activity)
    {
        if (activity.Guard == ECodeModule.None)
        {
            return true;
        }

        if (Code.Guards[activity.Guard].Watch is { } watch)
        {
            var job = _jobs[watch.Task];
            return (watch.Kind == WatchKind.Overrun ? job.LastOverrun : job.LastException) > Machine.Now - watch.Slot;
        }

        Sample(activity.GuardSensors);
        Machine.Calls.Enter(Binding.GuardFunctions[activity.Guard]);
        var holds = Binding.Guards[activity.Guard]();
        Machine.Calls.Leave();
        return holds;
    }

    private void Drive(Activity activity)
    {
        Sample(activity.Sensors);
        Binding.Drivers[activity.Driver]?.Invoke();
    }

    private void Sample(int[] sensors)
    {
        foreach (var sensor in sensors)
        {
            _sensors[sensor].Sample();
        }
    }

    private void Enter(int mode)
    {
        Mode = mode;
        ModeSince = Machine.Now;
        _step = _firstSteps[mode];
        Machine.Emit(TraceKind.Mode, Name, Code.Modes[mode].Name);
    }
}
