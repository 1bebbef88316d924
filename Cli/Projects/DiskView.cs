using Giotto.Text;

namespace Giotto.Cli.Projects;

/// <summary>What was read from disk. It is trusted until <see cref="Refresh"/>, and then checked when it is next used.</summary>
internal sealed class DiskView
{
    private const int RefreshesToKeep = 100;

    private readonly Dictionary<(Type, string), Entry> _entries = [];
    private int _generation;

    public void Refresh()
    {
        _generation++;
        foreach (var (key, _) in _entries.Where(entry => entry.Value.Generation < _generation - RefreshesToKeep).ToList())
        {
            _entries.Remove(key);
        }
    }

    /// <summary>Something that is found anew after each refresh.</summary>
    public T Look<T>(string key, Func<T> find) => Get(key, () => _generation, find);

    /// <summary>What a file holds. It is the same object while the file's size and date stay the same.</summary>
    public T Read<T>(string path, Func<T> read) => Get(path, () => StampOf(path), read);

    /// <summary>The last value with this key if it is still right, and else the new one.</summary>
    public T Keep<T>(string key, T fresh, Func<T, bool> isStillRight)
    {
        var value = _entries.GetValueOrDefault((typeof(T), key))?.Value is T last && isStillRight(last) ? last : fresh;
        _entries[(typeof(T), key)] = new Entry(value, null, _generation);
        return value;
    }

    private static (long, DateTime)? StampOf(string path)
    {
        try
        {
            var file = new FileInfo(path);
            file = file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
            return file.Exists ? (file.Length, file.LastWriteTimeUtc) : null;
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            return null;
        }
    }

    private T Get<T>(string key, Func<object?> stampNow, Func<T> make)
    {
        var entry = _entries.GetValueOrDefault((typeof(T), key));
        if (entry?.Generation != _generation)
        {
            var stamp = stampNow();
            var isUnchanged = stamp is not null && stamp.Equals(entry?.Stamp);
            entry = new Entry(isUnchanged ? entry!.Value : make(), stamp, _generation);
            _entries[(typeof(T), key)] = entry;
        }

        return (T)entry.Value!;
    }

    private sealed record Entry(object? Value, object? Stamp, int Generation);
}
