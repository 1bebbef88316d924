using System.Runtime.CompilerServices;
using Giotto.CompilerServices;
using Giotto.Distribution;
using Giotto.ECode;
using Giotto.Kernel;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>A TDL module in a machine. It steps through its <see cref="Schedule"/>, a phase at a time.</summary>
internal sealed class TdlModule : Component, ISharer
{
    private readonly TdlDefinition _definition;

    // The updates of this instant whose setters are still to run.
    private readonly List<Activity> _updated = [];
    private Step[] _steps = null!;
    private int[] _firstSteps = [];
    private int _step;
    private int _runningRelease = ECodeModule.None;
    private bool _isLed;

    public TdlModule(TdlDefinition definition, ECodeModule code, Machine machine)
        : base(definition, machine)
    {
        _definition = definition;
        Code = code;
        Binding = new TdlBinding(this, code);
    }

    public ECodeModule Code { get; }

    public TdlBinding Binding { get; }

    /// <summary>By the id of the driver that carries each out.</summary>
    public Activity?[] Activities => field ??= Binding.CreateActivities();

    /// <summary>The start mode, if it has no switch.</summary>
    public Mode? LastingMode => StartMode is { Switches.Count: 0 } mode ? mode : null;

    /// <summary>When the current mode was entered.</summary>
    public long ModeSince { get; private set; }

    public override IReadOnlyList<Port?> Ports => Binding.Ports;

    public override IReadOnlyList<Job> Jobs => Binding.Jobs;

    public override IEnumerable<JobUse> JobUses => Code.Modes.SelectMany(mode =>
        mode.Invocations.Select(invocation => new JobUse(Binding.Jobs[invocation.Task], mode.Period / invocation.Frequency)));

    public override int Key => Code.Key;

    public override bool IsLibrary => Code.IsLibrary;

    public override long StartPeriod => StartMode?.Period ?? 1;

    public override UserFunction RunningCode => _runningRelease == ECodeModule.None || _runningRelease >= Plan.Releases.Length
        ? new UserFunction(this, "constructor")
        : Plan.Releases[_runningRelease].First.Module.RunningTaskOf(Plan.Releases[_runningRelease].Group);

    private Mode? StartMode => Code.Modes.FirstOrDefault(mode => mode.IsStart);

    private InstantPlan Plan => _steps[_step].Plan;

    /// <summary>The import with this index, or with -1 the module itself.</summary>
    public TdlModule OwnerOf(int import) =>
        import == ECodeModule.None ? this : (TdlModule)Machine.Find(Code.Imports[import].Name)!;

    /// <summary>Whether nothing needs to know of the single runs of a task, so that they can do without its job.</summary>
    public bool IsBatched(int task) =>
        Machine is { Observer: null, Executor: null }
        && Binding.Jobs[task] is { Sink: null, MayBeAbandoned: false, IsGuarded: false };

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

        _definition.Bind(new TdlLinker(this));
        Binding.Complete();
    }

    public override void Initialize()
    {
        if (!_isLed)
        {
            var schedule = new Schedule(this, Machine.Components.Skip(Index + 1));
            _steps = schedule.Steps;
            _firstSteps = schedule.FirstSteps;
            var ports = 0;
            foreach (var module in schedule.Modules)
            {
                module._isLed = module != this;
                ports += module.Code.Ports.Count;
            }

            _updated.Capacity = ports;
        }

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
        for (var port = 0; port < Code.Ports.Count; port++)
        {
            if (Code.Ports[port].Kind == PortKind.Actuator)
            {
                Actuate(port);
            }
        }

        for (var mode = 0; mode < Code.Modes.Count; mode++)
        {
            if (Code.Modes[mode].IsStart)
            {
                Enter(mode);
            }
        }

        return Mode != ECodeModule.None && !_isLed;
    }

    public override void Settle(IExecutor executor)
    {
        foreach (var job in Plan.Terminations)
        {
            executor.Settle(job);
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
            if (update.TryAssign())
            {
                _updated.Add(update);
            }
        }
    }

    public override void Actuate()
    {
        foreach (var update in _updated)
        {
            update.Module.Actuate(update.Subject);
        }

        _updated.Clear();
    }

    public override void Switch()
    {
        foreach (var change in Plan.Switches)
        {
            if (change.TryAssign())
            {
                Enter(change.Subject);
                return;
            }
        }
    }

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
        return step.Delay == ECodeModule.None ? Agenda.Never : Machine.Now + step.Delay;
    }

    private void TerminateOthers(InstantPlan plan)
    {
        foreach (var port in plan.OtherOutputs)
        {
            port.PublishPrivate();
        }

        foreach (var job in plan.Terminations)
        {
            foreach (var port in job.Conclude() ? job.Outputs : [])
            {
                port.PublishPrivate();
                Machine.Emit(TraceKind.Output, port);
            }
        }
    }

    private void Actuate(int port)
    {
        if (Code.Ports[port].Setter is { } setter)
        {
            Binding.Call(setter.Driver);
        }

        Machine.Emit(TraceKind.Actuator, Binding.Ports[port]!);
    }

    private void Enter(int mode)
    {
        Mode = mode;
        ModeSince = Machine.Now;
        _step = _isLed ? 0 : _firstSteps[mode];
        Machine.Emit(TraceKind.Mode, Name, Code.Modes[mode].Name);
    }

    private UserFunction RunningTaskOf(TdlTasks group) =>
        Binding.Jobs[Activities.First(item => item?.Group == group && item.Bit == 1u << group.Running)!.Subject].Function;
}
