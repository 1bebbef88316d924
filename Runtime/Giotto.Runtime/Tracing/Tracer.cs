using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tracing;

/// <summary>Hands what happens in a machine to the trace file and the listeners.</summary>
internal sealed class Tracer(Machine machine, IEnumerable<Action<TraceEvent>> listeners)
{
    private readonly Action<TraceEvent>[] _listeners = [.. listeners];
    private readonly RowFormatter _rows = new();
    private TraceFile? _file;

    public void Open(string path, string? inputs)
    {
        if (inputs is not null && TraceFile.AreSame(path, inputs))
        {
            throw RunErrors.TraceOverInputs(path);
        }

        _file = new TraceFile(path);
        _file.Write(RowFormatter.Header);
    }

    public void Emit(TraceKind kind, Port port) => Emit(new TraceEvent(machine.Now, kind, port.Name, port, null));

    public void Emit(TraceKind kind, string name, string? value = null) => Emit(new TraceEvent(machine.Now, kind, name, null, value));

    /// <summary>Tells the file, but no listener, when a task really ran.</summary>
    public void EmitExecution(string task, long release, long start, long duration) =>
        _file?.Write(_rows.FormatExecution(machine.Now, task, release, start, duration));

    /// <summary>Puts all rows so far on disk. Any thread may call it.</summary>
    public GiottoException? Close() => _file?.Close();

    private void Emit(TraceEvent row)
    {
        _file?.Write(_rows.Format(row));
        try
        {
            foreach (var listener in _listeners)
            {
                listener(row);
            }
        }
        catch (Exception error)
        {
            throw RunErrors.CallbackThrew("A listener", machine.Now, error);
        }
    }
}
