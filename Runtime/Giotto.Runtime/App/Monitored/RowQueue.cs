using System.Runtime.CompilerServices;
using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.App;

/// <summary>
/// All that the machine's thread does for monitors: it notes each row in an array of this process, with the bytes of
/// its value and no text. It never waits. A row that finds no room is lost, and counted.
/// </summary>
/// <param name="tracer">Who else observes the run.</param>
/// <param name="signals">Those of all ports that can have rows.</param>
internal sealed class RowQueue(IRowObserver? tracer, Dictionary<Port, MonitoredPort> signals) : IRowObserver
{
    private const int Capacity = 1 << 16;

    private readonly QueuedRow[] _rows = CreateMapped();
    private long _written;
    private long _read;

    // Up to here the writer need not look at what the reader writes.
    private long _limit = Capacity;
    private long _lost;

    /// <summary>How many rows wait. Only the reader may ask.</summary>
    public int Count => (int)(Volatile.Read(ref _written) - _read);

    public ref QueuedRow Oldest => ref _rows[_read & (Capacity - 1)];

    public void RemoveOldest() => Volatile.Write(ref _read, _read + 1);

    public void Observe(long time, TraceKind kind, string name, Port? port, string? text)
    {
        if (!HasRoom())
        {
            _lost++;
        }
        else if (port is null)
        {
            AddText(time, kind, name, text);
        }
        else
        {
            AddValue(time, kind, port);
        }

        tracer?.Observe(time, kind, name, port, text);
    }

    public void ObserveExecution(long time, string task, long release, long start, long duration)
    {
        if (HasRoom())
        {
            ref var row = ref Begin(QueuedForm.Execution, time);
            row.Subject = task;
            row.Data[0] = release;
            row.Data[1] = start;
            row.Data[2] = duration;
            Commit();
        }
        else
        {
            _lost++;
        }

        tracer?.ObserveExecution(time, task, release, start, duration);
    }

    public void ObserveInstant(long time, long lateness)
    {
        if (HasRoom())
        {
            Begin(QueuedForm.Instant, time).Data[0] = lateness;
            Commit();
        }
    }

    public void ObserveInitialValue(long time, Port port) => tracer?.ObserveInitialValue(time, port);

    public void ObserveRead(long time, uint address, bool isMemory, ReadOnlySpan<byte> value) =>
        tracer?.ObserveRead(time, address, isMemory, value);

    public void ObserveNode(long time, string kind, Port row) => tracer?.ObserveNode(time, kind, row);

    // Every page is touched now, and not in the middle of an instant.
    private static QueuedRow[] CreateMapped()
    {
        var rows = new QueuedRow[Capacity];
        rows.AsSpan().Fill(new QueuedRow { Form = QueuedForm.Gap });
        return rows;
    }

    private void AddText(long time, TraceKind kind, string name, string? text)
    {
        ref var row = ref Begin(QueuedForm.Text, time);
        row.Kind = kind;
        row.Subject = name;
        row.Detail = text;
        Commit();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddValue(long time, TraceKind kind, Port port)
    {
        ref var row = ref Begin(QueuedForm.Bytes, time);
        row.Kind = kind;
        row.Subject = port;
        var memory = port.Memory;
        if (MonitoredPort.FitsInRow(memory.Length))
        {
            memory.CopyTo(row.Bytes);
            Commit();
        }
        else
        {
            AddCopy(ref row, port);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddCopy(ref QueuedRow row, Port port)
    {
        if (signals.TryGetValue(port, out var signal) && signal.TryQueue())
        {
            row.Form = QueuedForm.Copy;
            Commit();
        }
        else
        {
            _lost++;
            _limit = _written;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasRoom() => _written < _limit || FindRoom();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool FindRoom()
    {
        var limit = Volatile.Read(ref _read) + Capacity;
        if (limit - _written < 2)
        {
            return false;
        }

        if (_lost > 0)
        {
            Begin(QueuedForm.Gap, 0).Data[0] = _lost;
            Commit();
            _lost = 0;
        }

        _limit = limit;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref QueuedRow Begin(QueuedForm form, long time)
    {
        ref var row = ref _rows[_written & (Capacity - 1)];
        row.Form = form;
        row.Time = time;
        return ref row;
    }

    private void Commit() => Volatile.Write(ref _written, _written + 1);
}
