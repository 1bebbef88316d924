using Giotto.CompilerServices;
using Giotto.ECode;
using Giotto.Kernel;

namespace Giotto.Tdl;

// Runs the E code of one instant, and pauses at the end of each phase. Where the generator's translation may be used,
// it takes the terminations and the releases; this interpreter stays the reference for what they mean.
internal sealed partial class TdlModule
{
    private readonly TdlProgram _program;
    private Translation? _translation;
    private int _address;
    private long _wakeTime;

    // The actuators that this instant updated, whose setters are still to run.
    private readonly int[] _updated;
    private int _updatedCount;

    public override void Initialize()
    {
        foreach (var instruction in _program.Instructions.TakeWhile(item => item.Operation == Operation.Get))
        {
            Call(instruction.First);
        }
    }

    public override bool Begin()
    {
        for (var port = 0; port < _ports.Length; port++)
        {
            if (_code.Ports[port].Kind == PortKind.Actuator)
            {
                _updated[_updatedCount++] = port;
            }
        }

        Actuate();
        for (var mode = 0; mode < _code.Modes.Count; mode++)
        {
            if (_code.Modes[mode].IsStart)
            {
                Enter(mode, _code.Modes[mode].Begin);
            }
        }

        return Mode >= 0;
    }

    public override void Collect()
    {
        var instructions = _program.Instructions;
        for (var address = _address; instructions[address].Operation == Operation.Terminate; address++)
        {
            Machine.Supervisor!.Collect(_jobs[instructions[address].Second]);
        }
    }

    public override bool Terminate()
    {
        Interpret(Phase.Terminate);
        return _program.Phases[_address] != Phase.Release;
    }

    public override void Update()
    {
        _address = _translation?.Timetable.Middle ?? _address;
        Interpret(Phase.Update);
    }

    public override void Actuate()
    {
        var count = _updatedCount;
        _updatedCount = 0;
        foreach (var port in _updated.AsSpan(0, count))
        {
            if (_program.Setters[port] is not ECodeModule.None and var setter)
            {
                Call(setter);
            }

            Machine.Tracer?.Emit(TraceKind.Actuator, _ports[port]!);
        }
    }

    public override void Switch() => Interpret(Phase.Switch);

    public override long Release()
    {
        Interpret(Phase.Release);
        return _wakeTime;
    }

    private void Interpret(Phase phase)
    {
        var instructions = _program.Instructions;
        while (_address != Timetable.None && instructions[_address] is var (operation, itsPhase, first, second) && itsPhase == phase)
        {
            _address++;
            switch (operation)
            {
                case Operation.Terminate:
                    Publish(first, second);
                    break;
                case Operation.Get:
                    ((ISensor)_ports[second]!).Sample();
                    break;
                case Operation.Update:
                    Call(first);
                    _updated[_updatedCount++] = second;
                    break;
                case Operation.Assign:
                    Call(first);
                    break;
                case Operation.Release:
                    Release(first, second);
                    break;
                case Operation.If:
                    _glue!.Running = ~first;
                    _address = Guards[first]() ? _address : second;
                    break;
                case Operation.Jump:
                    _address = first;
                    break;
                case Operation.Switch:
                    Enter(first, second);
                    break;
                case Operation.Future:
                    (_address, _wakeTime) = (first, _program.IsIdle[Mode] ? Agenda.Never : Machine.Now + second);
                    return;
                default:
                    // A setter waits for Actuate, and a schedule went with its release driver.
                    break;
            }
        }
    }

    private void Call(int driver)
    {
        _glue!.Running = driver;
        Drivers[driver]();
    }

    private void Enter(int mode, int address)
    {
        (Mode, _address, _modeSince) = (mode, address, Machine.Now);
        _translation?.Enter(mode);
        Machine.Tracer?.Emit(TraceKind.Mode, Name, _code.Modes[mode].Name);
    }

    private void Publish(int driver, int task)
    {
        var job = _jobs[task];
        if (job.State != JobState.Completed || job.IsAbandoned)
        {
            return;
        }

        job.State = JobState.Idle;
        Drivers[driver]();
        if (Machine.Tracer is { } tracer)
        {
            foreach (var port in _program.Outputs[task])
            {
                tracer.Emit(TraceKind.Output, _ports[port]!);
            }
        }
    }

    private void Release(int driver, int task)
    {
        var (job, supervisor) = (_jobs[task], Machine.Supervisor);
        if (!job.Reclaim())
        {
            return;
        }

        Call(driver);
        Machine.Tracer?.Emit(TraceKind.Release, job.Name);
        job.OnRelease?.Invoke(_program.Lets[Mode][task]);
        if (supervisor is null)
        {
            _glue!.Running = _program.Starts[task];
            job.Body();
            job.MarkCompleted();
        }
        else
        {
            supervisor.Release(job, _program.Lets[Mode][task]);
        }
    }
}
