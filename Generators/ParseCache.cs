using Giotto.Compiler;
using Giotto.Compiler.Source;

namespace Giotto.Generators;

/// <summary>
/// Keeps what was made of each file for as long as the compiler server lives. Roslyn's own cache lasts only for one
/// build, so without this an edit of C# alone would parse every timing file again. What it holds is never changed.
/// </summary>
internal static class ParseCache
{
    /// <summary>In characters of source, over all projects that the server builds.</summary>
    private const int Capacity = Limits.FileSize;

    private static readonly Dictionary<string, (SourceFile File, object? Result)> Entries = [];
    private static long _size;

    public static T Get<T>(SourceFile file, Func<SourceFile, T> parse)
    {
        lock (Entries)
        {
            if (Entries.TryGetValue(file.Path, out var entry) && entry.File.Equals(file))
            {
                return (T)entry.Result!;
            }
        }

        var result = parse(file);
        lock (Entries)
        {
            _size += file.Text.Length - (Entries.TryGetValue(file.Path, out var old) ? old.File.Text.Length : 0);
            if (_size > Capacity)
            {
                Entries.Clear();
                _size = file.Text.Length;
            }

            Entries[file.Path] = (file, result);
        }

        return result;
    }
}
