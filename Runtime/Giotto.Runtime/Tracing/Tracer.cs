using System.Text;
using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>Hands the rows of a machine to the trace file and the listeners.</summary>
internal sealed class Tracer(Machine machine, IEnumerable<Action<TraceEvent>> listeners) : IRowObserver
{
    private readonly Action<TraceEvent>[] _listeners = [.. listeners];
    private readonly UserFunction _listener = new(null, "a listener");
    private readonly RowFormatter _rows = new();
    private TraceFilter? _filter;

    public TraceFile? File { get; private set; }

    public void Open(TraceSettings settings, TraceFilter? filter, string? inputs)
    {
        var overwritten = settings.PartSize is null
            ? [settings.Path]
            : TraceDisk.PartsOf(settings.Path).Append(settings.Path);
        if (inputs is not null && overwritten.Any(path => TraceDisk.AreSame(path, inputs)))
        {
            throw RunErrors.TraceOverInputs(settings.Path);
        }

        _filter = filter;
        File = new TraceFile(machine, settings, filter?.Patterns.All ?? []);
    }

    public void Observe(long time, TraceKind kind, string name, Port? port, string? text)
    {
        var row = new TraceEvent(time, kind, name, port, text);
        FileFor(name)?.Write(_rows.Format(row));
        if (_listeners.Length > 0)
        {
            machine.Calls.Enter(_listener);
            Tell(row);
            machine.Calls.Leave();
        }
    }

    /// <summary>Only the file has these rows.</summary>
    public void ObserveExecution(long time, string task, long release, long start, long duration) =>
        FileFor(task)?.Write(_rows.FormatExecution(time, task, release, start, duration));

    /// <summary>Only the file has these rows.</summary>
    public void ObserveInitialValue(long time, Port port) =>
        FileFor(port.Name)?.Write(_rows.FormatInitialValue(time, port));

    /// <summary>Only the file has these rows.</summary>
    public void ObserveRead(long time, uint address, bool isMemory, ReadOnlySpan<byte> value) =>
        FileFor(RowFormatter.NameOfRead(isMemory))?.Write(_rows.FormatRead(time, address, isMemory, value));

    /// <summary>Only the file has these rows.</summary>
    public void ObserveNode(long time, string kind, Port row) => FileFor(row.Name)?.Write(_rows.Format(time, kind, row));

    /// <summary>Tells the listeners of the safe values, on whichever thread ends the run.</summary>
    public void TellSafeValues(List<Port> ports) => ports.ForEach(port => Tell(SafeRow(port)));

    /// <summary>Puts all rows on disk, with those of the safe values last. Any thread may call it.</summary>
    public GiottoException? Close(List<Port> safeValues)
    {
        var formatter = new RowFormatter();
        var text = new StringBuilder();
        foreach (var port in safeValues.Where(port => _filter?.Match(port.Name) != false))
        {
            text.Append(formatter.Format(SafeRow(port)));
        }

        WarnOfUnmatchedPatterns();
        return File?.Close(text.ToString());
    }

    private TraceFile? FileFor(string name) => _filter is null || _filter.Passes(name) ? File : null;

    // On a node, a pattern may be meant for another one.
    private void WarnOfUnmatchedPatterns()
    {
        var runsAll = machine.Components.Count == machine.AllComponents.Count;
        if (File is not null && runsAll && _filter?.Unmatched.ToList() is [_, ..] unmatched)
        {
            machine.Warn($"No row of the trace has a name that matches {Wording.Quoted(unmatched, "or")}.");
        }
    }

    private TraceEvent SafeRow(Port port) => new(machine.Now, TraceKind.Safe, port.Name, port, null);

    private void Tell(TraceEvent row)
    {
        foreach (var listener in _listeners)
        {
            listener(row);
        }
    }
}
