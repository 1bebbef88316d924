using Giotto.CompilerServices;
using Giotto.Distribution;
using Giotto.Kernel;

namespace Giotto.Easm;

/// <summary>
/// An E machine program in a machine: its ports, functions and events. Its other part runs the instructions.
/// All such programs are composed into one, which has one schedule.
/// The first of them stands for it in the kernel's instants.
/// </summary>
internal sealed partial class EasmProgram : Component, ISharer
{
    // Work that a signal other than the clock times has no deadline in time, and ranks after work that has.
    private const long UnknownLet = 1_000_000;

    private readonly EasmDefinition _definition;
    private readonly Verifier _verifier;
    private readonly Location?[] _locations;
    private readonly List<EventInput> _events = [];
    private EasmProgram? _first;
    private FrameLink? _frameLink;
    private long _wakeTime;

    public EasmProgram(EasmDefinition definition, EModule code, Machine machine)
        : base(definition, machine)
    {
        _definition = definition;
        Code = code;
        _verifier = new Verifier(code);
        _instructions = [.. code.Code];
        _locations = new Location?[code.Ports.Count];
        if (_verifier.Problems.FirstOrDefault(item => item.Problem.IsError) is (var address, { } problem))
        {
            throw RunErrors.ECodeUnreadable(Name, $"at address {address}, {problem.Code}: {problem.Message.TrimEnd('.')}");
        }

        var scheduled = code.ScheduledFunctions.ToHashSet();
        BoundFunctions =
            [.. code.Functions.Select((function, id) => new BoundFunction(this, function, scheduled.Contains(id)))];
        Jobs = [.. BoundFunctions.SelectMany(function => function.Instances).Select(instance => instance.Job!)];
        _jumps = code.Code.Where(item => item.Opcode == EOpcode.Set)
            .DistinctBy(item => item.Arg1)
            .ToDictionary(item => item.Arg1, _ => EModule.None);
    }

    public EModule Code { get; }

    public BoundFunction[] BoundFunctions { get; }

    public bool IsLocal => Machine.Surroundings.IsPlacedHere(Name);

    public Scheduler Scheduler => field ??= First == this ? new Scheduler(Machine) : First.Scheduler;

    public override IReadOnlyList<Port?> Ports => field ??= [.. _locations.Select(location => location?.Port)];

    public override IReadOnlyList<EventInput> Events => _events;

    public override IReadOnlyList<Job> Jobs { get; }

    public override IEnumerable<JobUse> JobUses => Enumerable.Range(0, _instructions.Length)
        .Where(address => _instructions[address].Opcode.IsScheduled())
        .Select(address => (Function: _instructions[address].Arg2, Let: LetAt(address)))
        .Distinct()
        .SelectMany(use => BoundFunctions[use.Function].Instances.Select(instance => new JobUse(instance.Job!, use.Let)));

    public override int Key => EasmFile.KeyOf(Code);

    public override long StartPeriod => EModule.Tick;

    public override IEnumerable<string> Qualifiers =>
        Enumerable.Range(1, Code.Ports.Count - 1)
            .Select(Code.FullName)
            .Select(name => name[..name.LastIndexOf('.')])
            .Append(Name);

    public override UserFunction RunningCode => Scheduler.Memory.Trapped ?? new UserFunction(this, "E code");

    private EasmProgram First => _first ??= Machine.Components.OfType<EasmProgram>().First();

    public long? LeastCount(int address) => _verifier.LeastCount(address);

    /// <summary>A program of another node has only the ports that it shares with one of this.</summary>
    public Location? LocationOf(int port) => _locations[port] ??= Scheduler.Memory.Find(Code.FullName(port));

    /// <summary>The location of a port whose type C# gives, created for whoever asks first.</summary>
    public Location<T> LocationOf<T>(int port) =>
        (LocationOf(port) ?? Scheduler.Memory.Add(new Location<T>(Code.Ports[port], Code.FullName(port), this))) as Location<T>
        ?? throw RunErrors.NotComposable($"The port '{Code.FullName(port)}' has another C# type in '{Name}' than in a machine that shares it.");

    public IEnumerable<SharedValue> FindShares(NodeMap nodes) => SharedFrames.Of(this, nodes);

    public IResultSource? Connect(IReadOnlyList<SharedValue> sent, IReadOnlyList<StandIn> received) => First == this
        ? _frameLink = new FrameLink(this, [.. sent.OfType<SharedFrames>()], [.. received.OfType<RemoteFrames>()])
        : null;

    public override bool Awaits(bool mayBeRaised) => mayBeRaised && First == this && Scheduler.AwaitsSignals;

    public override void Link()
    {
        var all = First == this
            ? Machine.AllComponents.OfType<EasmProgram>().OrderBy(item => !item.IsLocal).Select(item => item.Code)
            : [];
        if (InterfaceRules.Compose(all).FirstOrDefault().Problem is { } problem)
        {
            throw RunErrors.NotComposable(problem.Message);
        }

        var memory = Scheduler.Memory;
        _definition.Bind(new EasmLinker(this));
        foreach (var (id, port) in Code.Ports.Index())
        {
            _locations[id] = LocationOf(id) ?? memory.Add(Location.Of(port, Code.FullName(id), this));
            if (id != EModule.Clock && port.Memory == EMemory.Environment && _locations[id] is SignalPort signal)
            {
                memory.Events.TryAdd(signal, new SignalEvent(First, _events.Count, signal));
                _events.Add(memory.Events[signal]);
            }
        }

        foreach (var function in BoundFunctions.Where(function => function.Instances.Count > 0))
        {
            _events.Add(function.Completion = new CompletionEvent(First, _events.Count, function));
        }
    }

    // Frames are created now, so that no instant allocates unless more calls of one function overlap.
    public override void Initialize()
    {
        _ = BoundFunctions.SelectMany(function =>
            function.Instances.Take(BoundFunction.Prepared).Select(instance => instance.Frame).Append(function.Frame)).ToList();
        _ = Ports;
    }

    public override bool Begin()
    {
        if (First != this)
        {
            return false;
        }

        // Of the machines that share a port, the first by name shows its initial value, on whichever node that is.
        var shown = new HashSet<string>();
        foreach (var machine in Machine.AllComponents.OfType<EasmProgram>())
        {
            foreach (var (id, _) in machine.Code.Ports.Index().Where(port => port.Item is { Memory: EMemory.Output, IsSignal: false }))
            {
                if (shown.Add(machine.Code.FullName(id)) && machine.LocationOf(id) is { } location)
                {
                    Scheduler.Memory.Publish(location, machine.IsLocal ? TraceKind.Actuator : null);
                }
            }

            (machine.IsLocal ? Scheduler : null)?.Start(machine);
        }

        Actuate();
        return true;
    }

    public override long Accept(EventInput occurrence)
    {
        Scheduler.Cause = occurrence;
        return _wakeTime;
    }

    public override bool Terminate()
    {
        Scheduler.Dispatch();
        return true;
    }

    // Code runs where TDL samples its sensors, and setters run with TDL's, so that the order of modules does not show.
    public override void Update() => Scheduler.RunTriggers();

    public override void Actuate() => Scheduler.Memory.Actuate();

    public override long Release() => _wakeTime = _frameLink?.NextTime() ?? Scheduler.NextTime;

    private long LetAt(int address) =>
        _instructions[address].Arg1 == EModule.Clock
            ? Math.Min(int.MaxValue, (LeastCount(address) ?? 1) * EModule.Tick)
            : UnknownLet;
}
