using Giotto.Distribution;
using Giotto.ECode;
using Giotto.Kernel;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>Finds the tasks of TDL modules whose outputs are read on other nodes.</summary>
internal static class TdlSharing
{
    public static IEnumerable<SharedValue> SharesOf(TdlModule module, NodeMap nodes)
    {
        var reads = module.Machine.Surroundings.Get(() => RemoteReads(module.Machine, nodes));
        return
            from read in reads[module]
            orderby read.Port
            group read by TaskOf(module, read, nodes) into task
            orderby task.Key
            select new SharedTask(module.Jobs[task.Key], nodes.NodeOf(module.Name), task.Select(read => read.Node).ToHashSet())
            {
                Ports = [.. task.Select(read => read.Port).Distinct()],
                ShortestLet = ShortestLet(module, module.Jobs[task.Key]),
                NextRelease = () => NextRelease(module, task.Key),
                SetInitialValues = () => SetInitialValues(module, task.Key),
            };
    }

    private static long ShortestLet(TdlModule module, Job job) =>
        module.JobUses.Where(use => use.Job == job).Min(use => (long?)use.Let) ?? Agenda.Never;

    // The module is not linked on this node, and only the ports that are read here exist.
    private static bool SetInitialValues(TdlModule module, int task)
    {
        var areAllKnown = true;
        foreach (var id in module.Code.Tasks[task].Outputs)
        {
            if (module.Ports[id] is { } port)
            {
                var declared = module.Code.Ports[id];
                areAllKnown &= declared.Source is null;
                SetConstant(port, declared.Type.Kind, declared.Initial);
            }
        }

        return areAllKnown;
    }

    private static void SetConstant(Port port, ValueKind kind, ConstValue? constant)
    {
        Action? set = (kind, constant) switch
        {
            (ValueKind.Byte, IntegerValue integer) => () => port.Set((byte)integer.Value),
            (ValueKind.Short, IntegerValue integer) => () => port.Set((short)integer.Value),
            (ValueKind.Int, IntegerValue integer) => () => port.Set((int)integer.Value),
            (ValueKind.Long, IntegerValue integer) => () => port.Set(integer.Value),
            (ValueKind.Float, IntegerValue integer) => () => port.Set((float)integer.Value),
            (ValueKind.Double, IntegerValue integer) => () => port.Set((double)integer.Value),
            (ValueKind.Float, RealValue real) => () => port.Set((float)real.Value),
            (ValueKind.Double, RealValue real) => () => port.Set(real.Value),
            (ValueKind.Boolean, BooleanValue boolean) => () => port.Set(boolean.Value),
            (ValueKind.Char, StringValue text) => () => port.Set(text.Value[0]),
            (ValueKind.String, StringValue text) => () => port.Set(text.Value),
            _ => null,
        };
        set?.Invoke();
    }

    private static ILookup<TdlModule, Read> RemoteReads(Machine machine, NodeMap nodes) => (
        from reader in machine.AllComponents.OfType<TdlModule>()
        from port in reader.Code.ImportedPorts()
        let owner = reader.OwnerOf(port.Module)
        where nodes.NodeOf(owner.Name) != nodes.NodeOf(reader.Name)
        select new Read(owner, port.Port, reader.Name, nodes.NodeOf(reader.Name))).ToLookup(read => read.Owner);

    private static int TaskOf(TdlModule owner, Read read, NodeMap nodes)
    {
        for (var task = 0; task < owner.Code.Tasks.Count; task++)
        {
            if (owner.Code.Tasks[task].Outputs.Contains(read.Port))
            {
                return task;
            }
        }

        throw nodes.Refuse(
            read.Reader,
            $"Module '{read.Reader}' reads the sensor '{owner.Binding.PortName(read.Port)}' of another node. "
            + "A sensor is read in zero time, in which no value can travel. "
            + $"Pass it through a public task of '{owner.Name}', or put both modules on one node.");
    }

    // A switch never falls within a LET, so this is the end of the task's slot, or in a mode without it the next switch.
    private static long NextRelease(TdlModule module, int task)
    {
        if (module.Mode == ECodeModule.None)
        {
            return Agenda.Never;
        }

        var mode = module.Code.Modes[module.Mode];
        long NextTurn(int frequency)
        {
            var slot = mode.Period / frequency;
            return module.Machine.Now + slot - ((module.Machine.Now - module.ModeSince) % slot);
        }

        return mode.Invocations.FirstOrDefault(item => item.Task == task) is { } invocation
            ? NextTurn(invocation.Frequency)
            : mode.Switches.Select(item => NextTurn(item.Frequency)).Append(Agenda.Never).Min();
    }

    private sealed record Read(TdlModule Owner, int Port, string Reader, int Node);
}
