using Giotto.Isolation;
using Giotto.Kernel;

namespace Giotto.App;

/// <summary>Gives the rows of an isolated machine to the app's listeners, and to its handlers of overruns and misses.</summary>
internal sealed class RowReceiver(Machine mirror, MachineOptions options) : IRecordTaker
{
    private readonly RowReader _rows = new(mirror);
    private readonly Action<TraceEvent>[] _listeners = [.. options.Listeners];
    private readonly Action<Overrun>? _onOverrun = options.OnOverrun;
    private readonly Action<Miss>? _onMiss = options.Node.OnMiss;
    private Audience _audience;

    /// <summary>The logical time of the last row.</summary>
    public long Time { get; private set; }

    /// <summary>What was given the last row.</summary>
    public UserFunction Function => new(null, _audience switch
    {
        Audience.OverrunHandler => "the overrun handler",
        Audience.MissHandler => "the miss handler",
        _ => "a listener",
    });

    public void Take(ReadOnlySpan<byte> record)
    {
        var row = _rows.Read(record);
        _audience = row.Audience;
        Time = row.Time;
        try
        {
            Tell(row);
        }
        catch (Exception error)
        {
            throw RunErrors.Threw(Function, Time, error);
        }
    }

    private void Tell(in Row row)
    {
        var time = TimeSpan.FromMicroseconds(row.Time);
        if (row.Audience == Audience.OverrunHandler)
        {
            _onOverrun?.Invoke(new Overrun(row.Name, time, new TimeSpan(row.Delay)));
        }
        else if (row.Audience == Audience.MissHandler)
        {
            _onMiss?.Invoke(new Miss(row.Name, row.Text ?? "", time));
        }
        else
        {
            foreach (var listener in _listeners)
            {
                listener(new TraceEvent(row.Time, row.Kind, row.Name, row.Port, row.Text));
            }
        }
    }
}
