using Giotto.Isolation;

namespace Giotto.App;

/// <summary>Stands in for the app's listeners, and for its handlers of overruns and misses.</summary>
internal sealed class RowSender
{
    private readonly RowWriter _rows;

    public RowSender(RowWriter rows, Launch launch)
    {
        _rows = rows;
        launch.Options.OnOverrun = launch.HasOverrunHandler ? Send : null;
        launch.Options.Node.OnMiss = launch.HasMissHandler ? Send : null;
        if (launch.HasListeners)
        {
            launch.Options.Listeners.Add(Send);
        }
    }

    public long Lost => _rows.Lost;

    private static long Microseconds(TimeSpan time) => time.Ticks / TimeSpan.TicksPerMicrosecond;

    private void Send(TraceEvent row) =>
        _rows.Write(new Row(Audience.Listeners, row.Microseconds, row.Kind, row.Name, row.Port, row.Text));

    private void Send(Overrun overrun) => _rows.Write(new Row(
        Audience.OverrunHandler, Microseconds(overrun.Time), TraceKind.Overrun, overrun.Task,
        Delay: overrun.ReleaseDelay.Ticks));

    private void Send(Miss miss) =>
        _rows.Write(new Row(Audience.MissHandler, Microseconds(miss.Time), TraceKind.Miss, miss.Task, Text: miss.Node));
}
