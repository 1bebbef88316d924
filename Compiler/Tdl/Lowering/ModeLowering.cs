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
    private readonly int _period = (int)mode.Period;
    private readonly Slot[] _slots = [.. mode.Activities.Select(activity => new Slot(activity))];

    // Sensors that every path through the current block has sampled.
    private readonly HashSet<int> _sampled = [];

    public Mode Lower()
    {
        var begin = _code.Count;
        var invocations = ByTime(SlotsOf<Invocation>());
        var updates = ByTime(SlotsOf<Update>());
        var switches = ByTime(SlotsOf<ModeSwitch>());
        Each(SlotsOf<Invocation>(), Release);
        Unroll(mode.Name, begin, [.. Times(invocations), .. Times(updates), .. Times(switches)], time =>
        {
            _sampled.Clear();
            Each(invocations[time], Terminate);
            Each(updates[time], Update);
            Each(switches[time], Switch);
            Each(time < mode.Period ? invocations[time] : [], Release);
        });
        var activities = _slots.Select(slot => slot.Activity.Entry with { Guard = slot.Guard, Driver = slot.Driver });
        return mode.Entry([.. activities]) with { Begin = begin };
    }

    /// <summary>The mode as the report's stubs see it: only the terminations of public tasks.</summary>
    public Mode LowerStub()
    {
        var begin = _code.Count;
        var invocations = ByTime(SlotsOf<Invocation>().Where(slot => slot.Activity.Subject.IsPublic));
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

    private IEnumerable<Slot> SlotsOf<T>() => _slots.Where(slot => slot.Activity.Entry is T);

    private ILookup<int, Slot> ByTime(IEnumerable<Slot> slots) => (
        from slot in slots
        from count in Enumerable.Range(1, slot.Activity.Entry.Frequency)
        select (Time: LengthOf(slot) * count, Slot: slot)).ToLookup(item => item.Time, item => item.Slot);

    private int LengthOf(Slot slot) => _period / slot.Activity.Entry.Frequency;

    private void Unroll(string name, int begin, IEnumerable<int> times, Action<int> emitBlock)
    {
        var previous = 0;
        foreach (var time in new SortedSet<int>(times) { _period })
        {
            _code.Add(new Instruction(Opcode.Future, 0, _code.Count + 2, time - previous));
            _code.Add(new Instruction(Opcode.Return));
            emitBlock(time);
            previous = time;
        }

        _code.Add(new Instruction(Opcode.Jump, begin, Comment: $"next cycle: {name}"));
    }

    private void Terminate(Slot slot)
    {
        var task = (TaskSymbol)slot.Activity.Subject;
        builder.Call(CodeBuilder.TerminateDriver(task.Id), $"terminate task: {task.Name}");
    }

    private void Release(Slot slot) => Guarded(slot, "task", () =>
    {
        var task = (TaskSymbol)slot.Activity.Subject;
        builder.Call(slot.Driver, $"release task: {task.Name}");
        _code.Add(new Instruction(Opcode.Schedule, task.Id, Comment: $"schedule: {builder.Declarations.Tasks[task.Id].Function.Name}"));
    });

    private void Update(Slot slot) => Guarded(slot, "actuator", () =>
    {
        var (actuator, source) = slot.Activity.Assignments[0];
        builder.Call(slot.Driver, $"actuator update: {actuator.Name} := {source.Symbol.Name}");
        if (builder.Declarations.Ports[actuator.Id] is { Setter: { } setter } port)
        {
            builder.Call(builder.SetDriver(port), $"actuator setter: {setter.Name}({actuator.Name})");
        }
    });

    private void Switch(Slot slot) => Guarded(slot, "mode switch", () =>
    {
        builder.Call(slot.Driver, "mode switch driver");
        var target = (ModeSymbol)slot.Activity.Subject;
        _code.Add(new Instruction(Opcode.Switch, target.Id, Comment: $"mode switch -> {target.Name}:0"));
    });

    // The sensors that only the activity reads are sampled after its guard, and so only when it holds.
    private void Guarded(Slot slot, string kind, Action emit)
    {
        var guard = slot.Activity.Guard;
        Sample(guard?.Arguments ?? [], onEveryPath: true);
        var test = _code.Count;
        if (guard is not null)
        {
            slot.Guard = slot.Guard == ECodeModule.None ? builder.Add(guard, LengthOf(slot)) : slot.Guard;
            _code.Add(default);
        }

        Sample(slot.Activity.Assignments.Select(assignment => assignment.Source), onEveryPath: guard is null);
        slot.Driver = slot.Driver == ECodeModule.None ? builder.AddDriverOf(slot.Activity) : slot.Driver;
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
    private sealed class Slot(CheckedActivity activity)
    {
        public CheckedActivity Activity { get; } = activity;

        public int Guard { get; set; } = ECodeModule.None;

        public int Driver { get; set; } = ECodeModule.None;
    }
}
