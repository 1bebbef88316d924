using System.Globalization;
using Giotto.Text;

namespace Giotto.Distribution;

/// <summary>The nodes of a system and the node of each module, from a file in the form of the TDL report's section 4.</summary>
internal sealed class Placement
{
    public const int MostNodes = 1_024;

    private const int LargestFile = 1 << 20;
    private const string NodesKey = "tdl.bus.nodes";
    private const string ModulesKey = "tdl.bus.modules";

    private readonly Dictionary<string, Property> _properties = [];

    private Placement(string path, string text)
    {
        Path = path;
        foreach (var property in PropertiesFile.Parse(text))
        {
            if (!_properties.TryAdd(property.Key, property))
            {
                throw Error(property.Line, $"{Wording.Quote(property.Key)} is set on line {_properties[property.Key].Line} already. Remove one.");
            }
        }

        var (nodes, modules) = (List(NodesKey), List(ModulesKey));
        if (_properties.Values.FirstOrDefault(property => property.Key.StartsWith("tdl.bus.", StringComparison.Ordinal)) is { } stray)
        {
            throw Error(stray.Line, $"{Wording.Quote(stray.Key)} is not in a list. Check its spelling, its index and the list's length.");
        }

        Nodes = [.. nodes.Select(node => node.Value.Split(':')[0].Trim())];
        foreach (var (index, node) in nodes.Index().Where(node => Nodes[node.Index].Length == 0 || Nodes.IndexOf(Nodes[node.Index]) != node.Index))
        {
            throw Error(node.Line, $"Node {index} needs a name of its own, as in '{NodesKey}.{index} = left'.");
        }

        foreach (var module in modules)
        {
            var parts = module.Value.Split(':', 2, StringSplitOptions.TrimEntries);
            var node = parts.Length < 2 ? throw Error(module.Line, "A module is placed as in 'Module:node'.")
                : Find(parts[1]) ?? throw Error(module.Line, NoSuchNode(parts[1]));
            if (!Modules.TryAdd(parts[0], (node, module.Line)))
            {
                throw Error(module.Line, $"Module {Wording.Quote(parts[0])} is placed twice. Remove one.");
            }
        }
    }

    public string Path { get; }

    public List<string> Nodes { get; }

    public Dictionary<string, (int Node, int Line)> Modules { get; } = [];

    public static Placement Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            var bytes = new byte[LargestFile + 1];
            var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= LargestFile
                ? new Placement(path, TextDecoder.Decode(bytes[..length]))
                : throw RunErrors.CannotOpen(path, "read", $"it is larger than {Wording.Number(LargestFile)} bytes");
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.CannotOpen(path, "read", FileErrors.Reason(error, path));
        }
    }

    /// <summary>A node by its name, or else by its index.</summary>
    public int? Find(string id) => Nodes.IndexOf(id) is >= 0 and var named ? named
        : int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index < Nodes.Count ? index
        : null;

    public string NoSuchNode(string id) =>
        $"There is no node {Wording.Quote(id)}.{Spelling.Suggest(id, Nodes, $"Name {Wording.Quoted(Nodes.Take(8), "or")}.")}";

    public GiottoException Error(int line, string message) => RunErrors.BadPlacement(Path, line, message);

    private List<Property> List(string key)
    {
        if (!_properties.Remove(key, out var length))
        {
            throw Error(1, $"'{key}' is missing. Set it to the length of that list.");
        }

        var most = key == NodesKey ? MostNodes : LargestFile;
        return int.TryParse(length.Value, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0 && count <= most
            ? [.. Enumerable.Range(0, count).Select(index => _properties.Remove($"{key}.{index}", out var item)
                ? item
                : throw Error(length.Line, $"'{key}.{index}' is missing from this list of {count}. Add it, or shorten the list."))]
            : throw Error(length.Line, $"{Wording.Quote(length.Value)} is not the length of a list. Give a number from 1 to {Wording.Number(most)}.");
    }
}
