using Giotto.App;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Giotto.Hosting;

/// <summary>
/// Unhealthy unless the machine runs, keeps up and, as a node, takes part in its system.
/// Degraded while it goes on without a peer, and for a while after something has gone wrong.
/// </summary>
internal sealed class MachineHealthCheck(EMachine machine) : IHealthCheck
{
    private const long MemoryMicroseconds = 10_000_000;

    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default) =>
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
        if (FindFailure(statistics) is { } reason)
        {
            return new HealthCheckResult(failure, reason, data: data);
        }

        return FindDegradation(statistics) is { } degradation
            ? HealthCheckResult.Degraded(degradation, data: data)
            : HealthCheckResult.Healthy("Every LET of the last 10 s was kept.", data);
    }

    private static string? FindFailure(RunStatistics statistics) =>
        statistics.Outage
        ?? (statistics.Behind > TimeSpan.FromSeconds(1)
            ? $"Logical time is more than a second behind. {FindHoldup(statistics)}".TrimEnd()
            : null);

    private static string? FindDegradation(RunStatistics statistics)
    {
        var late = statistics.Tasks.FirstOrDefault(task => IsRecent(task.LastOverrun, statistics));
        var failed = statistics.Tasks.FirstOrDefault(task => IsRecent(task.LastException, statistics));
        string?[] reasons =
        [
            statistics.Absences,
            FindHoldup(statistics),
            late is null ? null : $"Task '{late.Name}' missed its LET in the last 10 s.",
            failed is null ? null : $"Task '{failed.Name}' threw in the last 10 s.",
            statistics.TraceError,
        ];
        return string.Join(' ', reasons.OfType<string>()) is { Length: > 0 } text ? text : null;
    }

    private static string? FindHoldup(RunStatistics statistics) =>
        statistics.Holdups.Find(item => IsRecent(item.Holdups.LastTime, statistics) && Watchdog.IsWorthAWarning(item.Holdups))
            is { } culprit
            ? $"The machine was held up by {culprit.Function} in the last 10 s."
            : null;

    private static bool IsRecent(long time, RunStatistics statistics) =>
        time > (statistics.Time.Ticks / TimeSpan.TicksPerMicrosecond) - MemoryMicroseconds;
}
