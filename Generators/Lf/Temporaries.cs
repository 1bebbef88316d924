using Giotto.Compiler.Lf.Checking;

namespace Giotto.Generators.Lf;

/// <summary>
/// The fields of a frame that keep what an action has computed for a later one. Each is zeroed when its command ends,
/// so that what a process no longer needs does not tell the model checker's states apart.
/// </summary>
internal sealed class Temporaries
{
    private readonly List<Temporary> _inUse = [];

    public List<Temporary> All { get; } = [];

    public int Mark => _inUse.Count;

    /// <param name="type">Its C# type.</param>
    /// <param name="size">Its bytes.</param>
    /// <param name="times">The offsets at which it holds times.</param>
    /// <param name="ports">How many ports it holds.</param>
    public string Take(string type, long size, IEnumerable<int> times, int ports = 0)
    {
        var taken = new HashSet<Temporary>(_inUse);
        List<int> offsets = [.. times];
        var free = All.Find(item =>
            item.Type == type && item.Ports == ports && !taken.Contains(item) && item.Times.SequenceEqual(offsets));
        _inUse.Add(free ?? new Temporary($"_t{All.Count}", type, size, offsets, ports));
        All.AddRange(free is null ? [_inUse[^1]] : []);
        return $"f.{_inUse[^1].Name}";
    }

    public string Take(LfType type, IEnumerable<int>? times = null) =>
        Take(LfNames.Of(type), type.Size, times ?? [], type.IsPort ? (int)type.Size / Giotto.Lf.LfFacts.PortSize : 0);

    /// <summary>Frees those that were taken since a mark.</summary>
    /// <returns>The statements that zero them.</returns>
    public string Release(int mark)
    {
        var statements = string.Concat(_inUse.Skip(mark).Select(item => $"f.{item.Name} = default; "));
        _inUse.RemoveRange(mark, _inUse.Count - mark);
        return statements.TrimEnd();
    }
}

internal sealed record Temporary(string Name, string Type, long Size, IReadOnlyList<int> Times, int Ports);
