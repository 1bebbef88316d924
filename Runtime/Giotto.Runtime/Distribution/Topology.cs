using System.Security.Cryptography;
using System.Text;
using Giotto.Easm;
using Giotto.Kernel;
using Giotto.Lf;
using Giotto.Nodes;
using Giotto.Tdl;

namespace Giotto.Distribution;

/// <summary>What crosses between the nodes of a placement, as each of them works it out from the same program.</summary>
internal sealed class Topology
{
    private readonly Placement _placement;
    private readonly string _prefix;

    public Topology(Placement placement, int self, IReadOnlyCollection<Component> modules, string? system, string manner)
    {
        (_placement, Self) = (placement, self);
        placement.Check([.. modules.Select(module => (module.Name, module.IsLibrary))]);
        foreach (var (module, import) in modules.OfType<LfProgram>()
            .SelectMany(module => module.Definition.Dependencies.Select(import => (module.Name, import.Name))))
        {
            if (NodeOf(import) >= 0 && NodeOf(import) != NodeOf(module))
            {
                throw Refuse(import, $"The LF module '{module}' imports '{import}' from another node, but a rendezvous takes zero time. Put both on one node.");
            }
        }

        var crossings = (
            from reader in modules.OfType<TdlModule>()
            from read in reader.ImportedPorts
            where NodeOf(read.Owner.Name) != NodeOf(reader.Name)
            orderby read.Port
            select (read.Owner, read.Port,
                Task: read.Owner.TaskOf(read.Port) ?? throw RemoteSensor(reader, read.Owner, read.Port), Reader: NodeOf(reader.Name)))
            .GroupBy(crossing => (crossing.Owner, crossing.Task))
            .OrderBy(task => task.Key.Owner.Name, StringComparer.Ordinal).ThenBy(task => task.Key.Task);
        var tasks = crossings.Select(Share (task) => new SharedTask(
            task.Key.Owner, task.Key.Task, NodeOf(task.Key.Owner.Name), [.. task.Select(item => item.Port).Distinct()], task.Select(item => item.Reader)
                .ToHashSet()));
        Tasks = [.. tasks.Concat(SharedFrames.In(modules.OfType<EasmProgram>(), NodeOf, Refuse)).Select((share, id) => share with { Id = id })];
        Description = string.Join('\n', [
            $"the nodes {string.Join(", ", Nodes)}",
            manner,
            .. modules.OrderBy(module => module.Name, StringComparer.Ordinal)
                .Select(module =>
                    $"'{module.Name}' with the key {module.Key:X8} on {(NodeOf(module.Name) < 0 ? "every node" : $"'{Nodes[NodeOf(module.Name)]}'")}"),
            .. Tasks.Select(task => $"{task.Description} read on the nodes {string.Join(" ", task.Readers.Order())}"),
        ]);
        Fingerprint = BitConverter.ToInt64(Hash(Description));
        _prefix =
            $"giotto.{(system is null ? "_" + Convert.ToHexStringLower(Hash(string.Join('\n', Nodes.Order(StringComparer.Ordinal)))[..6]) : Token(system))}";
    }

    public int Self { get; }

    public IReadOnlyList<string> Nodes => _placement.Nodes;

    public IReadOnlyList<Share> Tasks { get; }

    /// <summary>All that nodes must agree on, a fact on each line.</summary>
    public string Description { get; }

    public long Fingerprint { get; }

    public IEnumerable<int> Producers => Tasks.Where(task => task.Readers.Contains(Self)).Select(task => task.Node).Distinct();

    public IEnumerable<int> Consumers => Tasks.Where(task => task.Node == Self).SelectMany(task => task.Readers).Distinct();

    /// <summary>The nodes with which this one exchanges its status: those it shares values with, and the first, which knows all.</summary>
    public IEnumerable<int> Neighbours =>
        (Self == 0 ? Enumerable.Range(0, Nodes.Count) : Producers.Concat(Consumers).Append(0)).Distinct().Where(node => node != Self);

    public string ResultsSubject(int node) => $"{_prefix}.results.{Token(Nodes[node])}";

    public string StatusSubject(int node) => $"{_prefix}.status.{Token(Nodes[node])}";

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    // A dot, a space or a wildcard in a user's name must not become part of the subject's syntax.
    private static string Token(string name) =>
        string.Concat(Encoding.UTF8.GetBytes(name)
            .Select(item => char.IsAsciiLetterOrDigit((char)item) || item == '-' ? $"{(char)item}" : $"_{item:X2}").DefaultIfEmpty("_"));

    private int NodeOf(string module) => _placement.Modules.TryGetValue(module, out var place) ? place.Node : -1;

    private GiottoException Refuse(string module, string reason) => RunErrors.NotTransparent($"{_placement.Path}({_placement.Modules[module].Line})", reason);

    private GiottoException RemoteSensor(TdlModule reader, TdlModule owner, int port) => Refuse(
        reader.Name,
        $"Module '{reader.Name}' reads the sensor '{owner.PortName(port)}' of another node. A sensor is read in zero time, in which no value can travel. "
        + $"Pass it through a public task of '{owner.Name}', or put both modules on one node.");
}
