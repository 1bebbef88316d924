using Giotto.App;
using Giotto.Kernel;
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
        var run = machine.Run!;
        if (FindFailure(run, statistics) is { } reason)
        {
            return new HealthCheckResult(failure, reason, data: data);
        }

        return FindDegradation(run, statistics) is { } degradation
            ? HealthCheckResult.Degraded(degradation, data: data)
            : HealthCheckResult.Healthy("Every LET of the last 10 s was kept.", data);
    }

    private static string? FindFailure(ProgramRun run, RunStatistics statistics)
    {
        if ((run.Node?.Outage ?? run.Stall) is { } reason)
        {
            return reason;
        }

        return run.Executor!.Timekeeper.Behind > Clock.Second
            ? $"Logical time is more than a second behind. {FindHoldup(run, statistics)}".TrimEnd()
            : null;
    }

    private static string? FindDegradation(ProgramRun run, RunStatistics statistics)
    {
        var since = run.Machine.Now - MemoryMicroseconds;
        var jobs = run.Executor!.Jobs.Select(timed => timed.Job).ToList();
        string?[] reasons =
        [
            run.Node?.Absences,
            FindHoldup(run, statistics),
            jobs.Find(job => job.LastOverrun > since) is { } late ? $"Task '{late.Name}' missed its LET in the last 10 s." : null,
            jobs.Find(job => job.LastException > since) is { } failed ? $"Task '{failed.Name}' threw in the last 10 s." : null,
            run.Tracer?.File?.Error?.Message,
        ];
        return string.Join(' ', reasons.OfType<string>()) is { Length: > 0 } text ? text : null;
    }

    private static string? FindHoldup(ProgramRun run, RunStatistics statistics) =>
        statistics.Holdups.Find(item =>
            item.Holdups.LastTime > run.Machine.Now - MemoryMicroseconds && Watchdog.IsWorthAWarning(item.Holdups))
            is { } function
            ? $"The machine was held up by {function} in the last 10 s."
            : null;
}
