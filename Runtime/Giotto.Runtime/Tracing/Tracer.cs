using System.Text;
using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tracing;

/// <summary>Hands the rows of a machine to the trace file and the listeners.</summary>
internal sealed class Tracer(Machine machine, IEnumerable<Action<TraceEvent>> listeners) : IRowObserver
{
    private readonly Action<TraceEvent>[] _listeners = [.. listeners];
    private readonly UserFunction _listener = new(null, "a listener");
    private readonly RowFormatter _rows = new();

    public TraceFile? File { get; private set; }

    public void Open(TraceSettings settings, string? inputs)
    {
        var overwritten = settings.PartSize is null
            ? [settings.Path]
            : TraceDisk.PartsOf(settings.Path).Append(settings.Path);
        if (inputs is not null && overwritten.Any(path => TraceDisk.AreSame(path, inputs)))
        {
            throw RunErrors.TraceOverInputs(settings.Path);
        }

        File = new TraceFile(machine, settings);
    }

    public void Observe(long time, TraceKind kind, string name, Port? port, string? text)
    {
        var row = new TraceEvent(time, kind, name, port, text);
        File?.Write(_rows.Format(row));
        if (_listeners.Length > 0)
        {
            machine.Calls.Enter(_listener);
            Tell(row);
            machine.Calls.Leave();
        }
    }

    /// <summary>Only the file has these rows.</summary>
    public void ObserveExecution(long time, string task, long release, long start, long duration) =>
        File?.Write(_rows.FormatExecution(time, task, release, start, duration));

    /// <summary>Only the file has these rows.</summary>
    public void ObserveInitialValue(long time, Port port) => File?.Write(_rows.FormatInitialValue(time, port));

    /// <summary>Only the file has these rows.</summary>
    public void ObserveRead(long time, uint address, bool isMemory, ReadOnlySpan<byte> value) =>
        File?.Write(_rows.FormatRead(time, address, isMemory, value));

    /// <summary>Tells the listeners of the safe values, on whichever thread ends the run.</summary>
    public void TellSafeValues(List<Port> ports) => ports.ForEach(port => Tell(SafeRow(port)));

    /// <summary>Puts all rows on disk, with those of the safe values last. Any thread may call it.</summary>
    public GiottoException? Close(List<Port> safeValues)
    {
        var formatter = new RowFormatter();
        var text = new StringBuilder();
        safeValues.ForEach(port => text.Append(formatter.Format(SafeRow(port))));
        return File?.Close(text.ToString());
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
