using Giotto.Distribution;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Easm;

/// <summary>
/// A function of an E machine program that sends to ports which other nodes share.
/// A result is one frame: the id of the signal
/// that it emits, its place among its machine's calls, and the values.
/// </summary>
internal sealed record SharedFrames(BoundFunction Function, int Node, IReadOnlySet<int> Readers) : SharedValue(Node, Readers)
{
    /// <summary>
    /// With one tick, a signal just before it could send a frame for it, and no node could ever promise that none will
    /// come.
    /// </summary>
    public const int LeastTicks = 2;

    public override string Name => Function.Name;

    public override string Description => $"the frames of '{Name}'";

    public override int Width => 2 + base.Width;

    /// <summary>
    /// Finds what crosses between nodes, and refuses what could not behave there as it does in one process.
    /// </summary>
    public static IEnumerable<SharedValue> Of(EasmProgram program, NodeMap nodes)
    {
        var code = program.Code;
        var node = nodes.NodeOf(program.Name);
        var users = program.Machine.Surroundings.Get(() => NodesOfPorts(program.Machine, nodes));
        IEnumerable<int> OtherNodes(int port) =>
            port <= EModule.Clock ? [] : users[code.FullName(port)].Where(other => other != node);

        var sharedInputs = code.Ports.Where((port, id) => port.Memory == EMemory.Environment && OtherNodes(id).Any());
        if (sharedInputs.FirstOrDefault() is { } input)
        {
            var reason = $"'{code.Name}' shares the environment port '{input.Name}' with another node.";
            throw nodes.Refuse(code.Name, $"{reason} Have one machine read it and send it on.");
        }

        var calls = code.Code.Index().Where(use => use.Item.Function != EModule.None);
        foreach (var uses in calls.GroupBy(use => use.Item.Function))
        {
            var function = program.BoundFunctions[uses.Key];
            var readers = function.Code.Writes.Concat(uses.Select(use => use.Item.Arg3)).SelectMany(OtherNodes).ToHashSet();
            if (readers.Count == 0)
            {
                continue;
            }

            var obstacles = uses.Select(use => Obstacle(use.Item, program.LeastCount(use.Index)));
            if (obstacles.OfType<string>().FirstOrDefault() is { } obstacle)
            {
                var reason = $"'{function.Name}' writes to another node, {obstacle}, or put the machines on one node.";
                throw nodes.Refuse(code.Name, reason);
            }

            var ticks = Math.Min(int.MaxValue, uses.Min(use => program.LeastCount(use.Index) ?? LeastTicks));
            yield return new SharedFrames(function, node, readers)
            {
                ShortestLet = ticks * EModule.Tick,
                ReadersOfPorts = [.. function.Code.Writes.Select(port => OtherNodes(port).ToHashSet())],
            };
        }
    }

    public override StandIn CreateStandIn() => new RemoteFrames(this);

    public void Write(Reaction reaction, ResultBatch batch)
    {
        batch.Add(Id, horizon: -1, reaction.Due * EModule.Tick, Width);
        batch.AddNumber(IdOf(reaction.Emits));
        batch.AddNumber(reaction.Order);
        for (var index = 0; index < Layouts.Length; index++)
        {
            batch.AddValue(Function.Result(reaction.Frame, index)!, Layouts[index]);
        }
    }

    /// <returns>False if the frame is malformed.</returns>
    public bool TryRead(PendingResult frame, ValueReader reader, Reaction reaction)
    {
        var version = frame.Version;
        var values = new WireReader(frame.Values.Span);
        if (!ValueReader.TryReadNumber(values.Value(version), version, out var signal)
            || !ValueReader.TryReadNumber(values.Value(version), version, out var order)
            || (signal != EModule.None && !IsOutputSignal(signal)))
        {
            return false;
        }

        reaction.Order = order;
        reaction.Emits = signal == EModule.None ? null : (SignalPort?)Function.Owner.LocationOf((int)signal);
        var isWhole = true;
        for (var index = 0; index < Layouts.Length; index++)
        {
            var value = values.Value(version);
            if (Function.Result(reaction.Frame, index) is { } cell)
            {
                isWhole &= reader.TryRead(value, version, cell, Layouts[index]);
            }
        }

        return isWhole;
    }

    /// <summary>The output signal of its machine that has this full name, if it exists on this node.</summary>
    public SignalPort? FindSignal(string name) =>
        Function.Owner.Scheduler.Memory.Find(name) is SignalPort signal && IsOutputSignal(IdOf(signal)) ? signal : null;

    protected override Port? FindPort(int index) => Function.Owner.LocationOf(Function.Code.Writes[index])?.Port;

    private int IdOf(SignalPort? signal)
    {
        for (var id = 0; signal is not null && id < Function.Owner.Code.Ports.Count; id++)
        {
            if (Function.Owner.LocationOf(id) == signal)
            {
                return id;
            }
        }

        return EModule.None;
    }

    private bool IsOutputSignal(long id) =>
        Function.Owner.Code.Ports is var ports
        && id >= 0
        && id < ports.Count
        && ports[(int)id] is { IsSignal: true, Memory: EMemory.Output };

    private static ILookup<string, int> NodesOfPorts(Kernel.Machine machine, NodeMap nodes) => (
        from program in machine.AllComponents.OfType<EasmProgram>()
        from id in Enumerable.Range(0, program.Code.Ports.Count)
        select (Port: program.Code.FullName(id), Node: nodes.NodeOf(program.Name))).ToLookup(use => use.Port, use => use.Node);

    private static string? Obstacle(EInstruction use, long? leastCount) => use switch
    {
        { Opcode: EOpcode.Wrt } => "but 'wrt' takes zero time, in which no value can travel. Use 'snd'",
        { Opcode: EOpcode.Trm } => "and a frame on the bus cannot be called back. Remove the 'trm'",
        { Arg1: not EModule.Clock } => "which knows no signal of this one but 'clk'. Time the 'snd' by that",
        _ => leastCount < LeastTicks ? $"which takes {LeastTicks} ticks at least. Give the 'snd' more" : null,
    };
}
