namespace Plant;

/// <summary>Ordinary asynchronous code beside the machine: it feeds a sensor and reads snapshots.</summary>
internal sealed partial class OrderDesk(EMachine machine, IHostApplicationLifetime lifetime, ILogger<OrderDesk> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500));
        foreach (var total in new[] { 4, 10 })
        {
            machine.Feed<Belt>(belt => belt.Module.Ordered = total);
            Snapshot<Belt> now;
            do
            {
                await timer.WaitForNextTickAsync(stoppingToken);
                now = machine.Snapshot<Belt>();
                var (parts, motor) = (now.Module.Count.Parts, now.Module.Motor ? "runs" : "stands");
                LogProgress(now.Time.TotalSeconds, parts, total, motor);
            }
            while (now.Module.Count.Parts < total || now.Module.Motor);
        }

        lifetime.StopApplication();
    }

    [LoggerMessage(LogLevel.Information, "{Seconds:0.00} s: {Parts} of {Ordered} parts, and the belt {Motor}.")]
    private partial void LogProgress(double seconds, int parts, int ordered, string motor);
}
