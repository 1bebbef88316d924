using System.Diagnostics.CodeAnalysis;
using System.Diagnostics.Metrics;
using Giotto.Isolation;
using Giotto.Kernel;

namespace Giotto.App;

/// <summary>
/// Listens to the run's instruments, on the machine's and the workers' threads, and puts what they measure into a ring.
/// What finds the ring full is left out.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It lasts as long as its process.")]
internal sealed class MeasurementSender(RecordRing ring)
{
    private readonly MeterListener _listener = new();

    public void Start()
    {
        ring.Touch();

        // No instant is to wait while this code is compiled.
        Send(null, 0.0, [], null);
        Send(null, 0L, [], null);
        _listener.InstrumentPublished = Subscribe;
        _listener.SetMeasurementEventCallback<double>(Send);
        _listener.SetMeasurementEventCallback<long>(Send);
        _listener.Start();
    }

    // The count of instants follows from their lateness.
    private static void Subscribe(Instrument instrument, MeterListener listener)
    {
        Measurement? kind = instrument.Name switch
        {
            "giotto.instant.lateness" => Measurement.Instant,
            "giotto.task.duration" => Measurement.Run,
            "giotto.task.wcet_exceeded" => Measurement.AboveWcet,
            "giotto.task.overruns" => Measurement.Overrun,
            _ => null,
        };
        if (kind is not null && instrument.Meter.Name == "Giotto")
        {
            listener.EnableMeasurementEvents(instrument, kind);
        }
    }

    private static void Write(Measurement kind, long time, string? task, ref RecordWriter record)
    {
        record.Int((int)kind);
        record.Long(time);
        record.Text(task);
    }

    private void Send(Instrument? instrument, long count, ReadOnlySpan<KeyValuePair<string, object?>> tags, object? state) =>
        Send(instrument, 0.0, tags, state);

    private void Send(Instrument? instrument, double seconds, ReadOnlySpan<KeyValuePair<string, object?>> tags, object? state)
    {
        var kind = state as Measurement? ?? default;
        var time = (long)Math.Round(seconds * Clock.Second);
        var task = tags.IsEmpty ? null : tags[0].Value as string;
        var measure = new RecordWriter([]);
        Write(kind, time, task, ref measure);
        if (instrument is not null && ring.TryReserve(measure.Length, out var place))
        {
            var record = new RecordWriter(ring.BytesOf(place));
            Write(kind, time, task, ref record);
            ring.Commit(place);
        }
    }
}
