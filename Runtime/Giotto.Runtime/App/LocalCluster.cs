using System.Globalization;
using System.Text;
using Giotto.Distribution;
using Giotto.Text;
using Giotto.Tracing;

namespace Giotto.App;

/// <summary>All nodes of a placement in one process. Each writes a trace of its own, and those are merged at the end.</summary>
internal static class LocalCluster
{
    /// <summary>The options of each machine that a command line asks for.</summary>
    public static List<MachineOptions> Split(MachineOptions options)
    {
        if (options.Node is not { PlacementFile: { } file, Name: null, Bus: null or EmbeddedBus } node)
        {
            return [options];
        }

        if (options is { TraceFile: { } trace, InputsFile: { } inputs } && TraceFile.AreSame(trace, inputs))
        {
            throw RunErrors.TraceOverInputs(trace);
        }

        var (bus, listening, listeners) = (node.Bus ?? new EmbeddedBus(), new Lock(), options.Listeners.ToArray());
        return [.. PlacementFile.Read(file).Nodes.Select((name, index) =>
        {
            var own = options.Copy();
            (own.Node.Name, own.Node.Bus, own.TraceFile) = (name, bus, options.TraceFile is null ? null : $"{options.TraceFile}.node{index}");

            // A listener was not written for several machines at once.
            own.Listeners.Clear();
            Array.ForEach(listeners, listener => own.Listeners.Add(row =>
            {
                lock (listening)
                {
                    listener(row);
                }
            }));
            return own;
        })];
    }

    /// <summary>Joins traces in order of time, and removes them.</summary>
    public static void Merge(IReadOnlyList<string> parts, string path)
    {
        try
        {
            using (var whole = new StreamWriter(path))
            {
                whole.Write(RowFormatter.Header);
                var heads = new PriorityQueue<IEnumerator<string>, (long Time, int Part)>();
                void Advance(IEnumerator<string> rows, int part)
                {
                    if (rows.MoveNext())
                    {
                        heads.Enqueue(rows, (long.Parse(rows.Current.AsSpan(0, rows.Current.IndexOf(',')), CultureInfo.InvariantCulture), part));
                    }
                }

                parts.Index().ToList().ForEach(part => Advance(Rows(part.Item).Skip(1).GetEnumerator(), part.Index));
                while (heads.TryDequeue(out var rows, out var key))
                {
                    whole.Write(rows.Current);
                    Advance(rows, key.Part);
                }
            }

            parts.ToList().ForEach(File.Delete);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.TraceFailed(path, FileErrors.Reason(error, path));
        }
    }

    // A line end within quotes is part of a value.
    private static IEnumerable<string> Rows(string path)
    {
        using var reader = new StreamReader(path);
        var (row, isQuoted) = (new StringBuilder(), false);
        for (int character; (character = reader.Read()) >= 0;)
        {
            row.Append((char)character);
            isQuoted ^= character == '"';
            if (character == '\n' && !isQuoted)
            {
                yield return row.ToString();
                row.Clear();
            }
        }
    }
}
