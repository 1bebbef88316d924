using System.Globalization;
using Giotto.Text;

namespace Giotto.Nodes;

/// <summary>The nodes of a system and the node of each module, from a file in the form of the TDL report's section 4.</summary>
internal sealed class Placement
{
    public const int MostNodes = 1_024;

    private const int LargestFile = 1 << 20;
    private const string NodesKey = "tdl.bus.nodes";
    private const string ModulesKey = "tdl.bus.modules";

    private readonly Dictionary<string, Property> _properties = [];
    private readonly Func<int, string, Exception> _error;

    private Placement(string path, string text, Func<int, string, Exception> error)
    {
        (Path, _error) = (path, error);
        foreach (var property in PropertiesFile.Parse(text))
        {
            _properties[property.Key] = _properties.TryGetValue(property.Key, out var first)
                ? throw Error(property.Line, $"{Wording.Quote(property.Key)} is set on line {first.Line} already. Remove one.")
                : property;
        }

        var (nodes, modules) = (List(NodesKey), List(ModulesKey));
        if (_properties.Values.FirstOrDefault(property => property.Key.StartsWith("tdl.bus.", StringComparison.Ordinal)) is { } stray)
        {
            throw Error(stray, $"{Wording.Quote(stray.Key)} is not in a list. Check its spelling, its index and the list's length.");
        }

        Nodes = [.. nodes.Select(node => node.Value.Split(':')[0].Trim())];
        foreach (var index in Enumerable.Range(0, Nodes.Count).Where(index => Nodes[index].Length == 0 || Nodes.IndexOf(Nodes[index]) != index))
        {
            throw Error(nodes[index].Line, $"Node {index} needs a name of its own, as in '{NodesKey}.{index} = left'.");
        }

        foreach (var module in modules)
        {
            var parts = module.Value.Split([':'], 2).Select(part => part.Trim()).ToArray();
            var node = parts.Length < 2 ? throw Error(module, "A module is placed as in 'Module:node'.")
                : Find(parts[1]) ?? throw Error(module.Line, NoSuchNode(parts[1]));
            Modules[parts[0]] = Modules.ContainsKey(parts[0])
                ? throw Error(module.Line, $"Module {Wording.Quote(parts[0])} is placed twice. Remove one.")
                : (node, module.Line);
        }
    }

    public string Path { get; }

    public List<string> Nodes { get; }

    public Dictionary<string, (int Node, int Line)> Modules { get; } = [];

    /// <param name="path">The file.</param>
    /// <param name="unreadable">Makes what is thrown if it cannot be read, from the reason.</param>
    /// <param name="error">Makes what is thrown for a mistake, from the file's text, the line and a message.</param>
    public static Placement Read(string path, Func<string, Exception> unreadable, Func<string, int, string, Exception> error)
    {
        byte[]? bytes;
        try
        {
            bytes = TextDecoder.ReadBytes(path, LargestFile);
        }
        catch (Exception cause) when (FileErrors.Covers(cause))
        {
            throw unreadable(FileErrors.Reason(cause, path));
        }

        var text = TextDecoder.Decode(bytes ?? throw unreadable($"it is larger than {Wording.Number(LargestFile)} bytes"));
        return new Placement(path, text, (line, message) => error(text, line, message));
    }

    /// <summary>A node by its name, or else by its index.</summary>
    public int? Find(string id) => Nodes.IndexOf(id) is >= 0 and var named ? named
        : int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index < Nodes.Count ? index
        : null;

    public string NoSuchNode(string id) =>
        $"There is no node {Wording.Quote(id)}.{Spelling.Suggest(id, Nodes, $"Name {Wording.Quoted(Nodes.Take(8), "or")}.")}";

    /// <summary>Puts an instance on its parent's node, unless it has a place of its own. Parents must come first.</summary>
    public void PlaceInstance(string instance, string parent)
    {
        if (!Modules.ContainsKey(instance) && Modules.TryGetValue(parent, out var place))
        {
            Modules[instance] = place;
        }
    }

    /// <summary>Checks that all that it places exists, and that all but libraries is placed.</summary>
    public void Check(IReadOnlyCollection<(string Name, bool IsLibrary)> modules)
    {
        var names = new HashSet<string>(modules.Select(module => module.Name));
        if (Modules.FirstOrDefault(entry => !names.Contains(entry.Key)) is { Key: { } unknown } entry)
        {
            throw Error(entry.Value.Line, $"There is no module {Wording.Quote(unknown)}.{Spelling.Suggest(unknown, names, "Give its full name.")}");
        }

        if (modules.FirstOrDefault(module => !module.IsLibrary && !Modules.ContainsKey(module.Name)).Name is { } missing)
        {
            throw Error(1, $"Module '{missing}' is on no node. Add it to '{ModulesKey}'.");
        }
    }

    private Exception Error(int line, string message) => _error(line, message);

    private Exception Error(Property property, string message) => Error(property.Line, message + LookAlikes.Note(property.Key + property.Value));

    // The key may be there, and only look right.
    private Exception Missing(string key, int line, string message) => _properties.Values.OrderBy(property => property.Line)
        .FirstOrDefault(property => LookAlikes.Note(property.Key).Length > 0 && property.Key.Length >= key.Length - 1) is { } alike
        ? Error(alike, message)
        : Error(line, message);

    private Property? Take(string key) => _properties.TryGetValue(key, out var property) && _properties.Remove(key) ? property : null;

    private List<Property> List(string key)
    {
        if (Take(key) is not { } length)
        {
            throw Missing(key, 1, $"'{key}' is missing. Set it to the length of that list.");
        }

        var most = key == NodesKey ? MostNodes : LargestFile;
        return int.TryParse(length.Value, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0 && count <= most
            ? [.. Enumerable.Range(0, count).Select(index => Take($"{key}.{index}")
                ?? throw Missing($"{key}.{index}", length.Line, $"'{key}.{index}' is missing from this list of {count}. Add it, or shorten the list."))]
            : throw Error(length, $"{Wording.Quote(length.Value)} is not the length of a list. Give a number from 1 to {Wording.Number(most)}.");
    }
}
