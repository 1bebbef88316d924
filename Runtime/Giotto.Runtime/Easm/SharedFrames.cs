using System.Globalization;
using Giotto.CompilerServices;
using Giotto.Distribution;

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

    public override int Width => 2 + Function.Code.Writes.Count;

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
            yield return new SharedFrames(function, node, readers) { ShortestLet = ticks * EModule.Tick };
        }
    }

    public override StandIn CreateStandIn() => new RemoteFrames(this);

    public Result Encode(Reaction reaction, ValueText text)
    {
        var ports = Enumerable.Range(0, Function.Owner.Code.Ports.Count);
        var signal = ports.FirstOrDefault(id => Function.Owner.LocationOf(id) == reaction.Emits, EModule.None);
        return new Result(Id, -1, reaction.Due * EModule.Tick, [
            signal.ToString(CultureInfo.InvariantCulture),
            reaction.Order.ToString(CultureInfo.InvariantCulture),
            .. Function.Code.Writes.Select((_, index) => Wire.Encode(text, Function.Result(reaction.Frame, index)!.Transfer))]);
    }

    /// <returns>Null if the frame is malformed.</returns>
    public Reaction? Decode(Result frame, ValueText text)
    {
        var machine = Function.Owner;
        var reaction = new Reaction(Function, isLocal: false) { IsReady = true, Due = frame.Time / EModule.Tick };
        if (!int.TryParse(frame.Values[0], CultureInfo.InvariantCulture, out var signal)
            || !long.TryParse(frame.Values[1], CultureInfo.InvariantCulture, out var order)
            || (signal != EModule.None && !IsOutputSignal(signal)))
        {
            return null;
        }

        reaction.Order = order;
        reaction.Emits = signal == EModule.None ? null : (SignalPort?)machine.LocationOf(signal);
        var isWhole = frame.Values.Skip(2).Index().All(value =>
            Function.Result(reaction.Frame, value.Index) is not { } cell || Wire.Decode(value.Item, text, cell.Transfer));
        return isWhole ? reaction : null;
    }

    private bool IsOutputSignal(int port) =>
        Function.Owner.Code.Ports.ElementAtOrDefault(port) is { IsSignal: true, Memory: EMemory.Output };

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

internal sealed class RemoteFrames(SharedFrames share) : StandIn(share)
{
    /// <summary>The horizon up to which the scheduler has been given every frame.</summary>
    public long Known { get; private set; } = -1;

    public override void Add(Result result, long sentAt, long wanted)
    {
        if (result.Values.Length > 0)
        {
            Pending.Add(result);
        }
        else
        {
            IsStale = false;
        }
    }

    // A frame whose time has passed, which only the policy to hold allows, is discarded like any late result.
    public override bool Apply(long time, ValueText text)
    {
        var scheduler = share.Function.Owner.Scheduler;
        var decoded = Pending
            .FindAll(frame => frame.Time >= time && frame.Time > scheduler.Time)
            .ConvertAll(frame => share.Decode(frame, text));
        scheduler.Memory.Clock.Reactions.AddRange(decoded.OfType<Reaction>());
        Pending.Clear();
        Known = Horizon;
        return !decoded.Contains(null);
    }
}
