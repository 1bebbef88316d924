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
    private const int RowsOfARehearsal = 12;

    private readonly QueuedRow[] _rows = CreateMapped();
    private IRowObserver? _tracer = tracer;
    private bool _isRehearsing;
    private long _written;
    private long _shown;
    private long _read;

    // Up to here the writer need not look at what the reader writes.
    private long _limit = Capacity;
    private long _lost;

    /// <summary>How many rows wait. Only the reader may ask.</summary>
    public int Count => (int)(Volatile.Read(ref _shown) - _read);

    public ref QueuedRow Oldest => ref _rows[_read & (Capacity - 1)];

    public void RemoveOldest() => Volatile.Write(ref _read, _read + 1);

    /// <summary>
    /// Writes the last rows once more, and takes them back unseen. While the machine sleeps, the processor's caches lose
    /// this code and the places of the next rows. To fetch them within the instant would delay its setters by a microsecond.
    /// </summary>
    public void Rehearse()
    {
        var end = _written;
        if (_limit - end < RowsOfARehearsal)
        {
            return;
        }

        var other = _tracer;
        _tracer = null;
        _isRehearsing = true;
        for (var index = Math.Max(0, end - RowsOfARehearsal); index < end; index++)
        {
            Repeat(in _rows[index & (Capacity - 1)]);
        }

        _written = end;
        _isRehearsing = false;
        _tracer = other;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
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

        _tracer?.Observe(time, kind, name, port, text);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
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

        _tracer?.ObserveExecution(time, task, release, start, duration);
    }

    public void ObserveInstant(long time, long lateness)
    {
        if (HasRoom())
        {
            Begin(QueuedForm.Instant, time).Data[0] = lateness;
            Commit();
        }
    }

    public void ObserveInitialValue(long time, Port port) => _tracer?.ObserveInitialValue(time, port);

    public void ObserveRead(long time, uint address, bool isMemory, ReadOnlySpan<byte> value) =>
        _tracer?.ObserveRead(time, address, isMemory, value);

    public void ObserveNode(long time, string kind, Port row) => _tracer?.ObserveNode(time, kind, row);

    // Every page is touched now, and not in the middle of an instant.
    private static QueuedRow[] CreateMapped()
    {
        var rows = new QueuedRow[Capacity];
        rows.AsSpan().Fill(new QueuedRow { Form = QueuedForm.Gap });
        return rows;
    }

    private void Repeat(in QueuedRow row)
    {
        if (row.Form == QueuedForm.Bytes)
        {
            Observe(row.Time, row.Kind, "", (Port)row.Subject!, null);
        }
        else
        {
            ObserveExecution(row.Time, "", 0, 0, 0);
        }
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Commit()
    {
        _written++;
        if (!_isRehearsing)
        {
            Volatile.Write(ref _shown, _written);
        }
    }
}
