using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Giotto.Hosting;

/// <summary>Unhealthy unless the machine runs and keeps up, and degraded for a while after a missed LET.</summary>
internal sealed class MachineHealthCheck(EMachine machine) : IHealthCheck
{
    private static readonly TimeSpan MostBehind = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan OverrunMemory = TimeSpan.FromSeconds(10);

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(Check(context.Registration.FailureStatus));

    private HealthCheckResult Check(HealthStatus failure)
    {
        if (machine.Completion.IsCompleted || !machine.HasStarted)
        {
            var fault = machine.Completion.Exception?.InnerException;
            return new HealthCheckResult(failure, fault?.Message ?? "The machine is not running.", fault);
        }

        var statistics = machine.GetStatistics();
        var data = new Dictionary<string, object>
        {
            ["time"] = statistics.Time,
            ["overruns"] = statistics.Overruns,
            ["latenessP99"] = statistics.LatenessP99,
        };
        return statistics.Behind > MostBehind ? new HealthCheckResult(failure, "Logical time is more than a second behind.", data: data)
            : statistics.Time - statistics.LastOverrun < OverrunMemory ? HealthCheckResult.Degraded("A task missed its LET in the last 10 s.", data: data)
            : HealthCheckResult.Healthy("Every LET of the last 10 s was kept.", data);
    }
}
