using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Giotto.Kernel;
using Giotto.Nodes;

namespace Giotto.Distribution;

/// <summary>What crosses between the nodes of a placement, as each of them works it out from the same program.</summary>
internal sealed class Topology
{
    private readonly Placement _placement;
    private readonly string _prefix;

    public Topology(Placement placement, int self, IReadOnlyCollection<Component> modules, string? system, string manner)
    {
        _placement = placement;
        Self = self;
        placement.Check([.. modules.Select(module => (module.Name, module.IsLibrary))]);
        var map = new NodeMap(placement);
        string Place(Component module) => map.NodeOf(module.Name) is >= 0 and var node ? $"'{Nodes[node]}'" : "every node";

        // The ids are part of the wire format: tasks come first, and within each kind the modules go by name.
        var shares = modules.OfType<ISharer>().SelectMany(module => module.FindShares(map));
        Tasks = [.. shares.OrderBy(share => share is not SharedTask).Select((share, id) => share with { Id = id })];
        Description = string.Join('\n', [
            $"the nodes {string.Join(", ", Nodes)}",
            manner,
            .. modules.Select(module => $"'{module.Name}' with the key {module.Key:X8} on {Place(module)}"),
            .. Tasks.Select(task => $"{task.Description} read on the nodes {string.Join(" ", task.Readers.Order())}"),
        ]);
        Fingerprint = BinaryPrimitives.ReadInt64LittleEndian(Hash(Description));
        var hashOfNodes = Convert.ToHexStringLower(Hash(string.Join('\n', Nodes.Order(StringComparer.Ordinal)))[..6]);
        _prefix = $"giotto.{(system is null ? $"_{hashOfNodes}" : Token(system))}";
    }

    public int Self { get; }

    public IReadOnlyList<string> Nodes => _placement.Nodes;

    public IReadOnlyList<SharedValue> Tasks { get; }

    /// <summary>All that nodes must agree on, a fact on each line.</summary>
    public string Description { get; }

    public long Fingerprint { get; }

    /// <summary>What this node sends.</summary>
    public IEnumerable<SharedValue> OwnTasks => Tasks.Where(task => task.Node == Self);

    /// <summary>What this node receives.</summary>
    public IEnumerable<SharedValue> ReadTasks => Tasks.Where(task => task.Readers.Contains(Self));

    public IEnumerable<int> Producers => ReadTasks.Select(task => task.Node).Distinct();

    public IEnumerable<int> Consumers => OwnTasks.SelectMany(task => task.Readers).Distinct();

    /// <summary>
    /// Those with which this node exchanges its status: whom it shares values with, and the first, which knows all.
    /// </summary>
    public IEnumerable<int> Neighbours =>
        (Self == 0 ? Enumerable.Range(0, Nodes.Count) : Producers.Concat(Consumers).Append(0)).Distinct().Except([Self]);

    public IReadOnlyList<string> SubjectsToReceive => [.. Producers.Select(ResultsSubject), StatusSubject(Self)];

    public string ResultsSubject(int node) => $"{_prefix}.results.{Token(Nodes[node])}";

    public string StatusSubject(int node) => $"{_prefix}.status.{Token(Nodes[node])}";

    /// <summary>
    /// Once the machine is linked, a hash of the binary forms of the ports that cross between this node and another.
    /// The C# types of ports are no part of the fingerprint, so two builds may agree on that and differ in this.
    /// </summary>
    public long LayoutsWith(int other)
    {
        var signatures =
            from task in Tasks
            where task.Node == Self || task.Node == other
            from port in Enumerable.Range(0, task.ReadersOfPorts.Count)
            where task.ReadersOfPorts[port].Contains(task.Node == Self ? other : Self)
            select $"{task.Layouts[port]?.Signature ?? 0:X16}";
        return BinaryPrimitives.ReadInt64BigEndian(Hash(string.Concat(signatures)));
    }

    /// <summary>A user's name without a dot, a comma, a space or a wildcard, which subjects and rows give a meaning.</summary>
    public static string Token(string name) =>
        string.Concat(Encoding.UTF8.GetBytes(name).Select(Escape).DefaultIfEmpty("_"));

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static string Escape(byte item) =>
        char.IsAsciiLetterOrDigit((char)item) || item == '-' ? $"{(char)item}" : $"_{item:X2}";
}
