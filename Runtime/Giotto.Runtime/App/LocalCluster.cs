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
            OutputFile.Replace(path, stream =>
            {
                using var whole = new StreamWriter(stream, leaveOpen: true);
                whole.Write(RowFormatter.Header);
                foreach (var row in RowSorter.Merge(parts.Select(part => Rows(part).Skip(1)), TimeOf))
                {
                    whole.Write(row);
                }
            });
            parts.ToList().ForEach(File.Delete);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.TraceFailed(path, FileErrors.Reason(error, path));
        }
    }

    private static long TimeOf(string row) => long.Parse(row.AsSpan(0, row.IndexOf(',')), CultureInfo.InvariantCulture);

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
