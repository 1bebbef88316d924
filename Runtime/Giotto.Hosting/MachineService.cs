using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Giotto.Hosting;

/// <summary>Ties the machine to the host's lifetime. It logs from the thread pool, so that no instant waits for a logger.</summary>
internal sealed partial class MachineService(
    EMachine machine, IOptions<MachineOptions> options, IServiceScopeFactory scopes, IHostApplicationLifetime lifetime, ILogger<EMachine> logger)
    : IHostedService
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, (long Overruns, long AboveWcet)> _logged = [];
    private int _loggedWarnings;
    private Task _watching = Task.CompletedTask;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        // One scope for the run, so that a module's class may take scoped services.
        var scope = scopes.CreateAsyncScope();
        options.Value.Services ??= scope.ServiceProvider;
        try
        {
            await Task.Run(machine.Start, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await scope.DisposeAsync().ConfigureAwait(false);
            throw;
        }

        LogStarted(options.Value.Scheduling, options.Value.OverrunPolicy);
        _watching = WatchAsync(scope);
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        machine.Stop();
        return _watching.WaitAsync(cancellationToken);
    }

    private async Task WatchAsync(AsyncServiceScope scope)
    {
        do
        {
            LogNews(machine.GetStatistics());
        }
        while (await Task.WhenAny(machine.Completion, Task.Delay(LogInterval)).ConfigureAwait(false) != machine.Completion);

        var statistics = machine.GetStatistics();
        LogNews(statistics);
        LogEnded(statistics);
        if (!machine.HasStuckCode)
        {
            await scope.DisposeAsync().ConfigureAwait(false);
        }

        if (machine.Completion.Exception?.InnerException is { } fault)
        {
            LogFault(fault, (fault as GiottoException)?.Code, fault.Message);
            Environment.ExitCode = 1;
        }

        if (machine.Completion.IsFaulted || options.Value.Duration is not null || statistics.Node is not null)
        {
            lifetime.StopApplication();
        }
    }

    private void LogNews(RunStatistics statistics)
    {
        foreach (var warning in machine.Warnings.Skip(_loggedWarnings))
        {
            _loggedWarnings++;
            LogWarning(warning);
        }

        foreach (var task in statistics.Tasks)
        {
            var before = _logged.GetValueOrDefault(task.Name);
            _logged[task.Name] = (task.Overruns, task.RunsAboveWcet);
            if (task.Overruns > before.Overruns)
            {
                LogOverruns(task.Name, task.Overruns - before.Overruns, statistics.Time);
            }

            if (task.RunsAboveWcet > before.AboveWcet)
            {
                LogAboveWcet(task.Name, task.RunsAboveWcet - before.AboveWcet, task.Wcet, task.WorstTime);
            }
        }
    }

    [LoggerMessage(1, LogLevel.Information, "The machine runs, with the scheduling policy {Scheduling} and the overrun policy {OverrunPolicy}.")]
    private partial void LogStarted(SchedulingPolicy scheduling, OverrunPolicy overrunPolicy);

    [LoggerMessage(2, LogLevel.Information, "{Summary}")]
    private partial void LogEnded(RunStatistics summary);

    [LoggerMessage(3, LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);

    [LoggerMessage(4, LogLevel.Warning, "Task {Task} missed {Count} more of its LETs by logical time {Time}.")]
    private partial void LogOverruns(string task, long count, TimeSpan time);

    [LoggerMessage(5, LogLevel.Warning, "Task {Task} took longer than its wcet in {Count} more of its runs. The wcet is {Wcet}, the worst time {WorstTime}.")]
    private partial void LogAboveWcet(string task, long count, TimeSpan? wcet, TimeSpan worstTime);

    [LoggerMessage(6, LogLevel.Critical, "The run ended with the error {Code}: {Reason}")]
    private partial void LogFault(Exception error, string? code, string reason);
}
