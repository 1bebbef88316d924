using System.Runtime.InteropServices;
using Giotto.Kernel;
using Giotto.XCode;

namespace Giotto.XGiotto;

// Each instant has one cause: the start, a tick, or an occurrence of one event. The filter says what that terminates
// and invokes, and the E code of those runs here.
internal sealed partial class XgProgram
{
    private readonly XInstruction[] _reactionCode;
    private readonly EventFilter _filter;
    private readonly Composer? _composer;
    private readonly OwnEvents _own;
    private readonly ReactionMemory _memory;
    private readonly FMachine _machine;
    private readonly TaskFrame _staged;
    private readonly ProgramEvent[] _overrunEvents;
    private readonly int[] _overruns;
    private readonly List<int> _occurring;

    // The ports with a setter that this instant has written.
    private readonly List<MemoryPort> _published;
    private ProgramEvent? _accepted;
    private bool _hasStarted;
    private bool _isFiltered;
    private long _nextTick = Agenda.Never;
    private long _wakeTime;
    private int _awaitedCompletions;

    public override bool Awaits(bool mayBeRaised) => _awaitedCompletions > 0 || (mayBeRaised && _filter.AwaitsEvents);

    /// <summary>The event that an instance raises when it completes, unless a replay has those.</summary>
    public ProgramEvent? CompletionOf(TaskInstance instance) =>
        instance.Frame.Completion >= 0 && _eventsByAddress[instance.Frame.Completion] is { IsReplayed: false } item
            ? item
            : null;

    public override bool Begin()
    {
        _published.AddRange(_ports.Where(port => port.Setter is not null));
        Actuate();
        return true;
    }

    public override long Accept(EventInput occurrence)
    {
        _accepted = (ProgramEvent)occurrence;
        _awaitedCompletions -= _awaitedCompletions > 0 && _code.Events[occurrence.Id].Form == EventForm.Completion ? 1 : 0;
        return _wakeTime;
    }

    public override void Settle(ISettler settler)
    {
        Filter();
        foreach (var instance in _filter.Terminating)
        {
            if (settler.Settle(instance))
            {
                RaiseOverrun(instance.Pool.Id);
            }
        }
    }

    public override bool Terminate()
    {
        if (!_isFiltered)
        {
            Filter();
        }

        foreach (var instance in _filter.Terminating)
        {
            if (instance.Terminate())
            {
                Publish(instance);
            }

            instance.Pool.Return(instance);
        }

        return _published.Count > 0;
    }

    public override void Actuate()
    {
        foreach (var port in _published)
        {
            var (function, call) = port.Setter!.Value;
            Machine.Calls.Call(function, call);
        }

        _published.Clear();
    }

    public override long Release()
    {
        _memory.Frame = _staged;
        _isFiltered = false;
        for (int address; (address = _filter.NextReaction()) != XModule.None;)
        {
            Interpret(address);
        }

        var tick = _composer?.NeedsTick == true ? (Machine.Now / XModule.Tick) + 1 : _filter.NextTick;
        _nextTick = tick == long.MaxValue ? Agenda.Never : tick * XModule.Tick;
        return _wakeTime = Math.Min(_nextTick, _own.NextTime);
    }

    private void Filter()
    {
        foreach (var id in _occurring)
        {
            _memory.Occurs[id] = false;
        }

        var tick = Machine.Now / XModule.Tick;
        MemoryMarshal.Write(_events[XModule.Time].Last.Bytes, unchecked((int)tick));
        _occurring.Clear();
        if (_hasStarted)
        {
            // An event that has the time of a tick comes after that tick.
            var cause = _accepted ?? (_nextTick == Machine.Now ? null : _own.Take());
            cause?.Value.CopyTo(cause.Last.Bytes);
            _occurring.Add(cause?.Id ?? XModule.Time);
            _composer?.Complete(_occurring);
        }

        foreach (var id in _occurring)
        {
            _memory.Occurs[id] = true;
            if (id != XModule.Time)
            {
                Machine.Emit(TraceKind.Event, _events[id].Last);
            }
        }

        _accepted = null;
        _hasStarted = true;
        _isFiltered = true;
        _filter.Begin(tick, _occurring);
    }

    private void Publish(TaskInstance instance)
    {
        _memory.Frame = instance.Frame;
        Interpret(instance.Termination);
        for (var index = instance.Frame.Outputs.Count - 1; index >= 0; index--)
        {
            var port = _portsByAddress[instance.Frame.Outputs[index].Address];
            Machine.Emit(TraceKind.Output, port);
            if (port.Setter is not null && !_published.Contains(port))
            {
                _published.Add(port);
            }
        }
    }

    private void Interpret(int address)
    {
        while (true)
        {
            ref readonly var instruction = ref _reactionCode[address++];
            switch (instruction.Opcode)
            {
                case XOpcode.Call:
                    _machine.Run(instruction.Arg1, _portMemory);
                    break;
                case XOpcode.If:
                    _machine.Run(instruction.Arg1, _portMemory);
                    address = _machine.Pop() != 0 ? address : instruction.Arg2;
                    break;
                case XOpcode.Jump:
                    address = instruction.Arg1;
                    break;
                case XOpcode.Sample:
                    ((MemorySensor)_ports[instruction.Arg1]).Sampler.Sample();
                    break;
                case XOpcode.Schedule:
                    Schedule(instruction, _reactionCode[address++]);
                    break;
                case XOpcode.Return:
                    return;
                default:
                    _filter.Execute(instruction);
                    break;
            }
        }
    }

    private void Schedule(in XInstruction schedule, in XInstruction termination)
    {
        if (_filter.IsRepeated(schedule.Arg1, _staged, termination))
        {
            return;
        }

        var instance = _pools[schedule.Arg1].Take(Machine.Now);
        instance.Termination = termination.Arg1;
        _filter.Terminate(instance, termination);
        if (!instance.TryLoad(_staged))
        {
            return;
        }

        var completion = CompletionOf(instance);
        _awaitedCompletions += completion is not null && Machine.Executor is not null ? 1 : 0;
        instance.Release(schedule.Arg2);
        if (completion is not null && Machine.Executor is null)
        {
            var duration = instance.Wcet < 0 ? XModule.Tick : Math.Max(1, instance.Wcet);

            // A trace that has no row of this event shows that it did not occur.
            var time = Math.Max(Machine.Now + duration, Machine.RecordedUntil + 1);
            instance.WriteCompletion(completion, _own.Add(completion, time));
        }
    }

    private void RaiseOverrun(int task)
    {
        foreach (var item in _overrunEvents)
        {
            if (!item.IsReplayed && _code.Events[item.Id].Task is var only && (only == task || only == XModule.None))
            {
                var value = _own.Add(item, Machine.Now);
                item.Last.Type.WriteSignal(value);
                if (value.Length == sizeof(int))
                {
                    MemoryMarshal.Write(value, ++_overruns[item.Id]);
                }
            }
        }
    }
}
