using System.Globalization;
using System.Text;
using Giotto.Distribution;
using Giotto.Text;
using Giotto.Tracing;

namespace Giotto.App;

/// <summary>
/// All nodes of a placement in one process. Each writes a trace of its own, and those are merged at the end.
/// </summary>
internal static class LocalCluster
{
    public static bool IsAskedFor(MachineOptions options) =>
        options.Node is { PlacementFile: not null, Name: null, Bus: null or EmbeddedBus };

    /// <summary>The options of each machine that a command line asks for.</summary>
    public static List<MachineOptions> Split(MachineOptions options)
    {
        if (!IsAskedFor(options))
        {
            return [options];
        }

        if (options is { TraceFile: { } trace, InputsFile: { } inputs } && TraceDisk.AreSame(trace, inputs))
        {
            throw RunErrors.TraceOverInputs(trace);
        }

        if (options is { TraceFile: not null, TracePartSize: not null })
        {
            throw RunErrors.BadArgument(
                "A trace of all nodes is joined at the end, so it cannot be in parts. Give each node a process.");
        }

        var bus = options.Node.Bus ?? new EmbeddedBus();
        var listeners = Serialized(options.Listeners);
        options.SetupMethods.AreShared = true;
        options.Use(options.Control ?? new RunControl());
        return [.. PlacementFile.Read(options.Node.PlacementFile!).Nodes.Select((name, index) =>
        {
            var own = options.Copy(listeners);
            own.Node.Name = name;
            own.Node.Bus = bus;
            own.TraceFile = options.TraceFile is null ? null : $"{options.TraceFile}.node{index}";
            own.Monitor = options.Monitor is null ? null : $"{options.Monitor}.{name}";
            return own;
        })];
    }

    /// <summary>Joins traces in order of time, unless <paramref name="path"/> is null, and removes them.</summary>
    public static void Collect(List<string> parts, string? path)
    {
        try
        {
            if (path is not null)
            {
                OutputFile.Replace(path, stream => Merge(parts, stream));
            }

            parts.ForEach(File.Delete);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.TraceFailed(path ?? parts[0], FileErrors.Reason(error, path ?? parts[0]));
        }
    }

    // A listener was not written for several machines at once.
    private static List<Action<TraceEvent>> Serialized(IEnumerable<Action<TraceEvent>> listeners)
    {
        var listening = new Lock();
        return [.. listeners.Select(Action<TraceEvent> (listener) => row =>
        {
            lock (listening)
            {
                listener(row);
            }
        })];
    }

    private static void Merge(List<string> parts, Stream stream)
    {
        using var whole = new StreamWriter(stream, leaveOpen: true);
        whole.Write(string.Concat(parts.Take(1).SelectMany(part => Rows(part).TakeWhile(IsBeginning))));
        foreach (var row in RowSorter.Merge(parts.Select(part => Rows(part).SkipWhile(IsBeginning)), TimeOf))
        {
            whole.Write(row);
        }
    }

    // All nodes begin their traces alike.
    private static bool IsBeginning(string row) =>
        row == RowFormatter.Header || row.StartsWith($"0,{RowFormatter.OnlyKind},", StringComparison.Ordinal);

    private static long TimeOf(string row) => long.Parse(row.AsSpan(0, row.IndexOf(',')), CultureInfo.InvariantCulture);

    // A line end within quotes is part of a value.
    private static IEnumerable<string> Rows(string path)
    {
        using var reader = new StreamReader(path);
        var row = new StringBuilder();
        var isQuoted = false;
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
