using Giotto.Compiler.Tdl.Checking;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Lowering;

/// <summary>
/// Unrolls one period of a mode. Each instant is a block that terminates, updates, switches and releases,
/// in that order, and then waits for the next.
/// </summary>
internal sealed class ModeLowering(CheckedMode mode, CodeBuilder builder)
{
    private readonly List<Instruction> _code = builder.Code;
    private readonly Slot<TaskSymbol>[] _invocations = [.. mode.Invocations.Select(activity => new Slot<TaskSymbol>(activity))];
    private readonly Slot<PortSymbol>[] _updates = [.. mode.Updates.Select(activity => new Slot<PortSymbol>(activity))];
    private readonly Slot<ModeSymbol>[] _switches = [.. mode.Switches.Select(activity => new Slot<ModeSymbol>(activity))];

    // Sensors that every path through the current block has sampled.
    private readonly HashSet<int> _sampled = [];

    public Mode Lower()
    {
        var begin = _code.Count;
        var (invocations, updates, switches) = (ByTime(_invocations), ByTime(_updates), ByTime(_switches));
        Array.ForEach(_invocations, Release);
        Unroll(mode.Name, begin, [.. Times(invocations), .. Times(updates), .. Times(switches)], time =>
        {
            _sampled.Clear();
            Each(invocations[time], Terminate);
            Each(updates[time], Update);
            Each(switches[time], Switch);
            Each(time < mode.Period ? invocations[time] : [], Release);
        });
        return new Mode(
            mode.Name,
            mode.IsStart,
            mode.Period,
            begin,
            [.. _invocations.Select(slot => new Invocation(slot.Activity.Frequency, slot.Guard, slot.Activity.Subject.Id, slot.Driver))],
            [.. _updates.Select(slot => new Update(slot.Activity.Frequency, slot.Guard, slot.Driver))],
            [.. _switches.Select(slot => new ModeSwitch(slot.Activity.Frequency, slot.Guard, slot.Activity.Subject.Id, slot.Driver))]);
    }

    /// <summary>The mode as the report's stubs see it: only the terminations of public tasks.</summary>
    public Mode LowerStub()
    {
        var begin = _code.Count;
        var invocations = ByTime(_invocations.Where(slot => slot.Activity.Subject.IsPublic));
        Unroll(Mode.StubName, begin, Times(invocations), time => Each(invocations[time], Terminate));
        return new Mode(Mode.StubName, false, mode.Period, begin, [], [], []);
    }

    private static IEnumerable<int> Times<T>(ILookup<int, T> slots) => slots.Select(group => group.Key);

    private static void Each<T>(IEnumerable<T> slots, Action<T> emit)
    {
        foreach (var slot in slots)
        {
            emit(slot);
        }
    }

    private ILookup<int, Slot<T>> ByTime<T>(IEnumerable<Slot<T>> slots)
        where T : Symbol => (
        from slot in slots
        from count in Enumerable.Range(1, slot.Activity.Frequency)
        select (Time: mode.Period / slot.Activity.Frequency * count, Slot: slot)).ToLookup(item => item.Time, item => item.Slot);

    private void Unroll(string name, int begin, IEnumerable<int> times, Action<int> emitBlock)
    {
        var previous = 0;
        foreach (var time in new SortedSet<int>(times) { mode.Period })
        {
            _code.Add(new Instruction(Opcode.Future, 0, _code.Count + 2, time - previous));
            _code.Add(new Instruction(Opcode.Return));
            emitBlock(time);
            previous = time;
        }

        _code.Add(new Instruction(Opcode.Jump, begin, Comment: $"next cycle: {name}"));
    }

    private void Terminate(Slot<TaskSymbol> slot) =>
        builder.Call(CodeBuilder.TerminateDriver(slot.Activity.Subject), $"terminate task: {slot.Activity.Subject.Name}");

    private void Release(Slot<TaskSymbol> slot) => Guarded(slot, "task", () => new ReleaseDriver(slot.Sources, slot.Targets), () =>
    {
        var task = slot.Activity.Subject;
        builder.Call(slot.Driver, $"release task: {task.Name}");
        _code.Add(new Instruction(Opcode.Schedule, task.Id, Comment: $"schedule: {builder.Declarations.Tasks[task.Id].Function.Name}"));
    });

    private void Update(Slot<PortSymbol> slot) => Guarded(slot, "actuator", () => new ActuatorDriver(slot.Sources[0], slot.Targets[0]), () =>
    {
        var (actuator, source) = slot.Activity.Assignments[0];
        builder.Call(slot.Driver, $"actuator update: {actuator.Name} := {source.Symbol.Name}");
        if (builder.Declarations.Ports[actuator.Id] is { Setter: { } setter } port)
        {
            builder.Call(builder.SetDriver(port), $"actuator setter: {setter.Name}({actuator.Name})");
        }
    });

    private void Switch(Slot<ModeSymbol> slot) => Guarded(slot, "mode switch", () => new SwitchDriver(slot.Sources, slot.Targets), () =>
    {
        builder.Call(slot.Driver, "mode switch driver");
        _code.Add(new Instruction(Opcode.Switch, slot.Activity.Subject.Id, Comment: $"mode switch -> {slot.Activity.Subject.Name}:0"));
    });

    // The sensors that only the activity reads are sampled after its guard, and so only when it holds.
    private void Guarded<T>(Slot<T> slot, string kind, Func<Driver> createDriver, Action emit)
        where T : Symbol
    {
        var guard = slot.Activity.Guard;
        Sample(guard?.Arguments ?? [], onEveryPath: true);
        var test = _code.Count;
        if (guard is not null)
        {
            slot.Guard = slot.Guard == ECodeModule.None ? builder.Add(guard) : slot.Guard;
            _code.Add(default);
        }

        Sample(slot.Activity.Assignments.Select(assignment => assignment.Source), onEveryPath: guard is null);
        slot.Driver = slot.Driver == ECodeModule.None ? builder.Add(createDriver()) : slot.Driver;
        emit();
        if (guard is not null)
        {
            _code[test] = new Instruction(Opcode.If, slot.Guard, test + 1, _code.Count, $"{kind} guard: {guard.Function.Name}");
        }
    }

    private void Sample(IEnumerable<SourcePort> sources, bool onEveryPath)
    {
        var sensors = sources.Where(source => source.Id.IsOwn && source.Symbol.Kind == PortKind.Sensor).Select(source => source.Id.Port);
        foreach (var port in sensors.Distinct().Where(id => !_sampled.Contains(id)).Select(id => builder.Declarations.Ports[id]))
        {
            if (port.Source is not null)
            {
                builder.Call(builder.GetDriver(port), $"get: {port.Symbol.Name} := {port.Source.Name}()");
            }

            if (onEveryPath)
            {
                _sampled.Add(port.Symbol.Id);
            }
        }
    }

    /// <summary>An activity with what all of its instants share.</summary>
    private sealed class Slot<T>(CheckedActivity<T> activity)
        where T : Symbol
    {
        public CheckedActivity<T> Activity { get; } = activity;

        public int Guard { get; set; } = ECodeModule.None;

        public int Driver { get; set; } = ECodeModule.None;

        public List<PortId> Sources => [.. Activity.Assignments.Select(assignment => assignment.Source.Id)];

        public List<int> Targets => [.. Activity.Assignments.Select(assignment => assignment.Target.Id)];
    }
}
