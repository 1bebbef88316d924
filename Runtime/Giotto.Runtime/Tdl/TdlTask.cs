using Giotto.ECode;
using Giotto.Kernel;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>
/// A task of a module. If it can be cancelled, each of its jobs works on copies of its own, which the task takes over
/// only when a run counts. Otherwise its one job works on the task's ports.
/// </summary>
internal sealed class TdlTask
{
    /// <summary>In real time, two cancelled runs may still compute beside the current one.</summary>
    private const int AbortableLanes = 3;

    private readonly TdlModule _module;
    private readonly Machine _machine;
    private readonly TaskEntry _entry;
    private readonly TaskUse _use;
    private readonly JobCode[] _codes;
    private Port[] _ports = [];
    private int _current;

    // The job of its latest release, if that is in the background. A test of the job's class would cost more.
    private BackgroundJob? _background;

    public TdlTask(TdlModule module, int id, UserFunction function)
    {
        _module = module;
        _machine = module.Machine;
        _entry = module.Code.Tasks[id];
        _use = module.Shape.TaskUses[id];
        var lanes = Is(TaskUse.Abortable) && _machine.Executor is not null ? AbortableLanes
            : Is(TaskUse.InBackground) && !Is(TaskUse.WithLet) ? 0
            : 1;
        Jobs = new Job[lanes + (Is(TaskUse.InBackground) ? 1 : 0)];
        _codes = new JobCode[Jobs.Length];
        for (var index = 0; index < Jobs.Length; index++)
        {
            _codes[index] = new JobCode(module.Binding.LaneAt(index));
            Jobs[index] = CreateJob(function, _codes[index], isBackground: index == lanes);
        }

        Job = Jobs[0];
        _background = Job as BackgroundJob;
    }

    /// <summary>Those with a LET, and then the one for the background, if it has one.</summary>
    public Job[] Jobs { get; }

    /// <summary>The job of its latest release.</summary>
    public Job Job { get; private set; }

    public Port[] Outputs { get; private set; } = [];

    public bool CanBeCancelled => (_use & (TaskUse.Abortable | TaskUse.InBackground)) != 0;

    /// <summary>Whether nothing needs to know of its single runs, so that they can do without a job.</summary>
    public bool IsBatched =>
        _use == TaskUse.WithLet
        && _machine is { Observer: null, Executor: null }
        && Job is { Sink: null, MayBeAbandoned: false, BeforeRun: null };

    public bool IsBusyInBackground => _background is { IsPending: true };

    /// <summary>Connects its ports, once the glue has made them.</summary>
    public void Connect()
    {
        Outputs = _module.PortTable.Select(_entry.Outputs);
        _ports = [.. Outputs, .. _module.PortTable.Select(_entry.States)];
        if (CanBeCancelled)
        {
            Array.ForEach(_codes, code => code.Copies = code.Lane.CreateCopies(_entry));
        }
        else
        {
            Job.PrivatePorts = _ports;
        }
    }

    /// <summary>All that hold the value of one of its ports. The first has the latest.</summary>
    public IEnumerable<Port> CopiesOf(int port) => Job is { IsPending: true, IsAbandoned: false }
        ? [Job.PrivatePort(port), _module.Ports[port]!]
        : [_module.Ports[port]!];

    /// <summary>The end of the last LET that was missed, or whose run threw.</summary>
    public long LastFault(WatchKind kind)
    {
        var last = long.MinValue;
        foreach (var job in Jobs)
        {
            last = Math.Max(last, kind == WatchKind.Overrun ? job.LastOverrun : job.LastException);
        }

        return last;
    }

    /// <summary>Chooses the job for a release.</summary>
    /// <returns>False if none is free, so that the release is dropped.</returns>
    public bool TryReserve(Activity invocation)
    {
        if (Jobs.Length > 1)
        {
            _current = ((Invocation)invocation.Entry).IsBackground ? Jobs.Length - 1 : FreeLane();
            Job = Jobs[_current];
            _background = Job as BackgroundJob;
        }

        return Job.TryReserve();
    }

    public void Release(Activity invocation)
    {
        var code = _codes[_current];
        for (var index = 0; index < code.Copies.Length; index++)
        {
            code.Copies[index].CopyPrivateFrom(_ports[index]);
        }

        code.Load(invocation);
        var times = invocation.Times;
        Job.Release(_background is null ? times.Let : TimeToResult(_background, times), times.ShortestLet);
    }

    /// <summary>Sees to it that a run whose LET ends now has ended or is given up.</summary>
    public void Settle(ISettler settler)
    {
        if (_background is null)
        {
            settler.Settle(Job);
        }
    }

    /// <summary>Publishes the result of a run whose LET ends now, or of one in the background that is ready.</summary>
    public void Terminate()
    {
        if (_background is { IsReady: false } || !Job.Conclude())
        {
            return;
        }

        var copies = _codes[_current].Copies;
        for (var index = 0; index < copies.Length; index++)
        {
            _ports[index].CopyPrivateFrom(copies[index]);
        }

        foreach (var port in Outputs)
        {
            port.PublishPrivate();
            _machine.Emit(TraceKind.Output, port);
        }

        if (_background is not null)
        {
            TraceForReplay();
        }
    }

    /// <summary>Cancels its run, if it has one whose result has not appeared.</summary>
    public void Cancel()
    {
        if (CanBeCancelled)
        {
            Job.Cancel();
        }
    }

    private bool Is(TaskUse use) => (_use & use) != 0;

    // A run that is late, and not cancelled, keeps its lane: the policy 'skip' drops releases until it returns.
    private int FreeLane()
    {
        var lanes = Jobs.Length - (Is(TaskUse.InBackground) ? 1 : 0);
        var free = _current < lanes ? _current : 0;
        for (var tries = 1; tries < lanes && Jobs[free] is { IsCancelled: true, State: JobState.Released }; tries++)
        {
            free = (free + 1) % lanes;
        }

        return free;
    }

    // The first slot at which the result can appear. In a simulation the run counts as taking its wcet.
    private long TimeToResult(BackgroundJob job, ActivityTimes times)
    {
        var duration = _machine.Executor is null && !job.IsReplayed ? Math.Max(1, _entry.Wcet) : 1;
        return times.After(_machine.Now + duration - 1) - _machine.Now;
    }

    // A replay does not call the function. It needs a row for every result, and the state if another mode uses that.
    private void TraceForReplay()
    {
        for (var index = Outputs.Length; index < _ports.Length && Is(TaskUse.WithLet); index++)
        {
            _ports[index].PublishPrivate();
            _machine.Emit(TraceKind.State, _ports[index]);
        }

        if (Outputs.Length == 0)
        {
            _machine.Emit(TraceKind.Completion, Job.Name, "completed");
        }
    }

    private Job CreateJob(UserFunction function, JobCode code, bool isBackground)
    {
        var name = $"{_module.Name}.{_entry.Name}";
        Job job = isBackground
            ? new TdlBackgroundJob(name, function, _entry.Wcet, code)
            : new TdlJob(name, function, _entry.Wcet, code);
        job.CanBeCancelled = CanBeCancelled;
        job.SkipsExceptions = _entry.SkipsExceptions;
        job.Policy = _entry.Overrun switch
        {
            TaskOverrun.Wait => OverrunPolicy.Wait,
            TaskOverrun.Skip => OverrunPolicy.Skip,
            TaskOverrun.Stop => OverrunPolicy.Stop,
            _ => null,
        };
        return job;
    }
}
