using Giotto.Distribution;
using Giotto.ECode;
using Giotto.Kernel;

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
            let readers = task.Select(read => read.Node).ToHashSet()
            let ports = task.GroupBy(read => read.Port, read => read.Node)
            select new SharedTask(module.Tasks[task.Key].Jobs, nodes.NodeOf(module.Name), readers)
            {
                Ports = [.. ports.Select(port => port.Key)],
                ReadersOfPorts = [.. ports.Select(port => port.ToHashSet())],
                ShortestLet = ShortestLet(module.Code, task.Key),
                Times = new TaskTimes(module, task.Key),
                HasKnownInitialValues = () => module.Code.Tasks[task.Key].Outputs
                    .All(id => module.Ports[id] is null || module.Code.Ports[id].Source is null),
            };
    }

    // A result from the background appears one slot after its release at the earliest.
    private static long ShortestLet(ECodeModule code, int task) => code.Modes
        .SelectMany(mode => mode.Invocations.Where(item => item.Task == task).Select(mode.ShortestLetOf))
        .Append(Agenda.Never)
        .Min();

    private static ILookup<TdlModule, Read> RemoteReads(Machine machine, NodeMap nodes) => machine.AllComponents
        .OfType<TdlModule>()
        .SelectMany(reader => reader.Code.ReadPorts().Select(id => ReadOf(reader, id, nodes)))
        .Where(read => nodes.NodeOf(read.Owner.Name) != read.Node && !IsKnownEverywhere(read))
        .ToLookup(read => read.Owner);

    private static Read ReadOf(TdlModule reader, PortId id, NodeMap nodes) =>
        new(reader.PortTable.OwnerOf(id, out var port), port, reader.Name, nodes.NodeOf(reader.Name));

    private static bool IsKnownEverywhere(Read read) =>
        read.Owner.Code.Ports[read.Port].Kind == PortKind.Constant || read.Owner.Code.IsFixed(read.Port);

    private static int TaskOf(TdlModule owner, Read read, NodeMap nodes)
    {
        for (var task = 0; task < owner.Code.Tasks.Count; task++)
        {
            if (owner.Code.Tasks[task].Outputs.Contains(read.Port))
            {
                return task;
            }
        }

        var kind = owner.Code.Ports[read.Port].Kind == PortKind.Parameter ? "parameter" : "sensor";
        throw nodes.Refuse(
            read.Reader,
            $"Module '{read.Reader}' reads the {kind} '{owner.PortTable.NameOf(read.Port)}' of another node. "
            + $"A {kind} is read in zero time, in which no value can travel. "
            + $"Pass it through a public task of '{owner.Name}', or put both modules on one node.");
    }

    private sealed record Read(TdlModule Owner, int Port, string Reader, int Node);

    private sealed class TaskTimes(TdlModule module, int task) : ITaskTimes
    {
        // For each mode, the task's invocation, the switches that cancel it, and all switches.
        private readonly (Invocation? Invocation, ModeSwitch[] Cancelling, ModeSwitch[] Switches)[] _modes =
        [
            .. from mode in module.Code.Modes
               let invocation = mode.Invocations.FirstOrDefault(item => item.Task == task)
               let cancelling = mode.Switches.Where(item => invocation is not null && item.Cancels(invocation))
               select (invocation, cancelling.ToArray(), mode.Switches.ToArray()),
        ];

        private bool HasMode => module.Mode != ECodeModule.None;

        public long NextSlot(long time) =>
            HasMode && _modes[module.Mode].Invocation is { } invocation ? After(invocation, time) : Agenda.Never;

        // Any switch may lead to a mode that releases it at once.
        public long NextRelease() =>
            HasMode ? Math.Min(NextSlot(module.Machine.Now), NextOf(_modes[module.Mode].Switches)) : Agenda.Never;

        public long NextCancellation() => HasMode ? NextOf(_modes[module.Mode].Cancelling) : Agenda.Never;

        private long NextOf(ModeSwitch[] switches)
        {
            var next = Agenda.Never;
            foreach (var item in switches)
            {
                next = Math.Min(next, After(item, module.Machine.Now));
            }

            return next;
        }

        private long After(ModeActivity activity, long time) => module.Activities[activity.Driver]!.Times.After(time);
    }
}
