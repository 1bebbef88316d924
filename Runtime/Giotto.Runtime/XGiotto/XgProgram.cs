using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>
/// An xGiotto program in a machine: its memory, events and task instances. Its other part runs the instants.
/// </summary>
internal sealed partial class XgProgram : Component
{
    private readonly XgDefinition _definition;
    private readonly XModule _code;
    private readonly FInstruction[] _functionCode;
    private readonly byte[] _portMemory;
    private readonly MemoryPort[] _ports;
    private readonly ProgramEvent[] _events;
    private readonly Dictionary<int, MemoryPort> _portsByAddress;
    private readonly Dictionary<int, ProgramEvent> _eventsByAddress;
    private readonly TaskPool[] _pools;

    public XgProgram(XgDefinition definition, XModule code, Machine machine)
        : base(definition, machine)
    {
        _definition = definition;
        _code = code;
        _functionCode = [.. code.FCode];
        _reactionCode = [.. code.Code];
        Types = MemoryType.Of(code);
        byte[] Memory(IEnumerable<int> types) => new byte[types.Sum(type => XModule.Padded(code.Types[type].Size))];

        _portMemory = Memory(code.Ports.Select(port => port.Type));
        _memory = new ReactionMemory(code, Memory(code.Events.Select(item => item.Type)));
        _ports = [.. code.Ports.Select(CreatePort)];
        _events = [.. code.Events.Select(CreateEvent)];
        _portsByAddress = code.Ports.Zip(_ports).ToDictionary(pair => pair.First.Address, pair => pair.Second);
        _eventsByAddress = code.Events.Zip(_events).ToDictionary(pair => pair.First.Address, pair => pair.Second);
        _pools = [.. code.Tasks.Select((task, id) => new TaskPool(this, id, task, code.Bounds.InstancesOf(id)))];
        Jobs = [.. _pools.SelectMany(pool => pool.Instances)];
        Bodies = new MemoryAction?[code.Tasks.Count];
        TaskFunctions = new MemoryAction?[code.Functions.Count];
        ReactionFunctions = new MemoryAction?[code.Functions.Count];
        _filter = code.Dialect == Dialect.Scopes ? new ScopeFilter(code) : new ReactionFilter(code);
        _composer = code.Events.Any(item => item.Form == EventForm.Composed) ? new Composer(code, _events) : null;
        _overrunEvents = [.. _events.Where(item => code.Events[item.Id].Form == EventForm.Overrun)];
        _staged = new TaskFrame(
            code.Tasks.Select(task => task.ContextSize).Append(0).Max(),
            code.Tasks.Select(task => task.Outputs.Count).Append(0).Max());
        _machine = new FMachine(code, _functionCode, ReactionFunctions, _memory);
        _own = new OwnEvents(code.Events.Count);
        _occurring = new List<int>(code.Events.Count);
        _published = new List<MemoryPort>(code.Ports.Count);
        _overruns = new int[code.Events.Count];
    }

    public XModule Code => _code;

    public MemoryType[] Types { get; }

    /// <summary>The C# of each task. One without runs as F code.</summary>
    public MemoryAction?[] Bodies { get; }

    /// <summary>The C# functions as tasks call them, on any thread.</summary>
    public MemoryAction?[] TaskFunctions { get; }

    /// <summary>The same as reactions call them, on the machine's thread.</summary>
    public MemoryAction?[] ReactionFunctions { get; }

    public override IReadOnlyList<MemoryPort> Ports => _ports;

    public override IReadOnlyList<EventInput> Events => _events;

    public override IReadOnlyList<Job> Jobs { get; }

    public override IEnumerable<JobUse> JobUses => _code.Code.Where(instruction => instruction.Opcode == XOpcode.Schedule)
        .Select(instruction => (Task: instruction.Arg1, Let: (long)instruction.Arg2))
        .Distinct()
        .SelectMany(use => _pools[use.Task].Instances.Select(instance => new JobUse(instance, use.Let)));

    public override int Key => XCodeWriter.KeyOf(_code);

    public override long StartPeriod => XModule.Tick;

    public override UserFunction RunningCode => new(this, "a reaction");

    public override void Link()
    {
        _definition.Bind(new XgLinker(this));
        foreach (var pool in _pools)
        {
            pool.Link(() => Bodies[pool.Id] ?? Interpreted(pool.Task));
        }
    }

    public override void Initialize()
    {
        foreach (var port in _code.Ports)
        {
            port.Initial.CopyTo(_portMemory, port.Address);
        }
    }

    private MemoryAction Interpreted(XTask task)
    {
        var machine = new FMachine(_code, _functionCode, TaskFunctions);
        return context => machine.Run(task.Entry, context);
    }

    private MemoryPort CreatePort(XPort port) => port.IsSensor
        ? new MemorySensor(Machine, Types[port.Type], _portMemory, port.Address) { Name = $"{Name}.{port.Name}" }
        : new MemoryPort(Types[port.Type], _portMemory, port.Address) { Name = $"{Name}.{port.Name}" };

    private ProgramEvent CreateEvent(XEvent item, int id) =>
        new(this, id, new MemoryPort(Types[item.Type], _memory.Events, item.Address) { Name = $"{Name}.{item.Name}" })
        {
            IsDerived = item.Form is EventForm.Time or EventForm.Composed,
        };
}
