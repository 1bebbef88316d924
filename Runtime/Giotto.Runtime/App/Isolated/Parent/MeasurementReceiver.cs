using Giotto.Isolation;
using Giotto.RealTime;

namespace Giotto.App;

/// <summary>Repeats the measurements of an isolated machine on the same instruments in the app's process.</summary>
internal sealed class MeasurementReceiver(IServiceProvider? services) : IRecordTaker
{
    private RunMetrics? _metrics;

    public void Take(ReadOnlySpan<byte> record)
    {
        // Not before the first measurement, since the first meter of a process would compete with the child's start.
        if (_metrics is null)
        {
            _metrics = new RunMetrics(services);
            _metrics.WaitUntilCreated();
        }

        var reader = new RecordReader(record);
        var kind = (Measurement)reader.Index((int)Measurement.Overrun + 1);
        var time = reader.Long();
        switch (kind)
        {
            case Measurement.Instant:
                _metrics.Instant(time);
                break;
            case Measurement.Run:
                _metrics.Run(reader.Name(), time);
                break;
            case Measurement.AboveWcet:
                _metrics.AboveWcet(reader.Name());
                break;
            default:
                _metrics.Overrun(reader.Name());
                break;
        }
    }
}
