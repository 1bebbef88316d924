using Giotto.CompilerServices;

namespace Giotto.Isolation;

/// <summary>
/// Puts rows into a ring, for one thread at a time. In real time a row that finds the ring full is lost, and counted.
/// </summary>
/// <param name="rows">The ring.</param>
/// <param name="mayWait">Whether to wait for room, as a simulation does for as long as it has a reader.</param>
internal sealed class RowWriter(RecordRing rows, Func<bool> mayWait)
{
    private readonly PortCodec _codec = new();
    private long _lost;

    public long Lost => Volatile.Read(ref _lost);

    public void Write(in Row row)
    {
        var measure = new RecordWriter([]);
        Write(row, ref measure);
        RecordRing.Place place;
        while (!rows.TryReserve(measure.Length, out place))
        {
            if (measure.Length > rows.LongestRecord || !mayWait())
            {
                Volatile.Write(ref _lost, _lost + 1);
                return;
            }

            Thread.Sleep(1);
        }

        var record = new RecordWriter(rows.BytesOf(place));
        Write(row, ref record);
        rows.Commit(place);
    }

    private void Write(in Row row, ref RecordWriter record)
    {
        record.Int((int)row.Audience);
        record.Long(row.Time);
        record.Int((int)row.Kind);
        record.Text(row.Name);
        record.Text(row.Text);
        record.Long(row.Delay);
        if (row.Port is { } port)
        {
            _codec.Write(port, ref record);
        }
    }
}

/// <summary>Who in the app a row is for.</summary>
internal enum Audience
{
    Listeners,
    OverrunHandler,
    MissHandler,
}

/// <summary>A row of the trace, an overrun with its delay in ticks, or a miss with its node as the text.</summary>
internal readonly record struct Row(
    Audience Audience, long Time, TraceKind Kind, string Name, Port? Port = null, string? Text = null, long Delay = 0);
