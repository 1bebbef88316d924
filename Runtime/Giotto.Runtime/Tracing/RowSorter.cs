using System.Globalization;

namespace Giotto.Tracing;

internal readonly record struct InputRow(long Time, long Line, string Name, string Value);

/// <summary>
/// Orders rows by time, and those of one time as they came, in memory that does not grow with their number.
/// </summary>
internal static class RowSorter
{
    private const int PartSize = 1 << 22;
    private const int RowOverhead = 96;

    /// <summary>A file that is gone once it is closed.</summary>
    public static FileStream Temporary() => new(
        Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, 1 << 14, FileOptions.DeleteOnClose);

    /// <summary>Joins sequences that are each in order. Of equal times, that of the earlier sequence comes first.</summary>
    public static IEnumerable<T> Merge<T>(IEnumerable<IEnumerable<T>> parts, Func<T, long> timeOf)
    {
        var heads = new PriorityQueue<IEnumerator<T>, (long Time, int Part)>();
        void Advance(IEnumerator<T> rows, int part)
        {
            if (rows.MoveNext())
            {
                heads.Enqueue(rows, (timeOf(rows.Current), part));
            }
        }

        parts.Index().ToList().ForEach(part => Advance(part.Item.GetEnumerator(), part.Index));
        while (heads.TryDequeue(out var rows, out var key))
        {
            yield return rows.Current;
            Advance(rows, key.Part);
        }
    }

    public static IEnumerable<InputRow> Sort(IEnumerable<InputRow> rows, int partSize = PartSize)
    {
        var (files, part, size) = (new List<FileStream>(), new List<InputRow>(), 0);
        try
        {
            foreach (var row in rows)
            {
                part.Add(row);
                if ((size += RowOverhead + (2 * (row.Name.Length + row.Value.Length))) >= partSize)
                {
                    files.Add(Temporary());
                    Save(part, files[^1]);
                    part.Clear();
                    size = 0;
                }
            }

            foreach (var row in Merge([.. files.Select(Load), part.OrderBy(row => row.Time)], row => row.Time))
            {
                yield return row;
            }
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>Writes rows as a trace.</summary>
    public static void Write(IEnumerable<InputRow> rows, string kind, Stream stream)
    {
        using var text = new StreamWriter(stream, leaveOpen: true);
        text.Write(RowFormatter.Header);
        foreach (var row in rows)
        {
            text.Write(string.Create(CultureInfo.InvariantCulture, $"{row.Time},{kind},{row.Name},\"{row.Value.Replace("\"", "\"\"")}\"\n"));
        }
    }

    private static void Save(List<InputRow> rows, Stream file)
    {
        var writer = new BinaryWriter(file);
        writer.Write(rows.Count);
        foreach (var row in rows.OrderBy(row => row.Time))
        {
            writer.Write(row.Time);
            writer.Write(row.Line);
            writer.Write(row.Name);
            writer.Write(row.Value);
        }
    }

    private static IEnumerable<InputRow> Load(Stream file)
    {
        file.Position = 0;
        var reader = new BinaryReader(file);
        for (var count = reader.ReadInt32(); count > 0; count--)
        {
            yield return new InputRow(reader.ReadInt64(), reader.ReadInt64(), reader.ReadString(), reader.ReadString());
        }
    }
}
