using Giotto.App;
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
    private const int WarningChecksPerStatistics = 10;

    private static readonly TimeSpan WarningInterval = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<string, (long Overruns, long AboveWcet)> _logged = [];
    private int _loggedWarnings;
    private Task _watching = Task.CompletedTask;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        // One scope for the run, so that a module's class may take scoped services.
        var scope = scopes.CreateAsyncScope();
        options.Value.Services ??= scope.ServiceProvider;

        // The hardware is made safe at once, and not only when the services after this one have stopped.
        lifetime.ApplicationStopping.Register(machine.Stop);
        await using (cancellationToken.Register(machine.Stop).ConfigureAwait(false))
        {
            // A constructor may never return, but the run ends without it.
            var starting = Task.Factory.StartNew(
                () => machine.Start(SignalResponse.Absorb), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            await Task.WhenAny(starting, machine.Completion).ConfigureAwait(false);
        }

        if (!machine.HasStarted)
        {
            await Task.WhenAny(machine.Completion).ConfigureAwait(false);
            await ConcludeAsync(scope).ConfigureAwait(false);

            // The host reports a program that cannot be loaded as any other service that fails to start.
            await (machine.Run!.LeftCodeRunning ? Task.CompletedTask : machine.Completion).ConfigureAwait(false);
            return;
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
        for (var checks = 0; !machine.Completion.IsCompleted; checks++)
        {
            LogWarnings();
            if (checks % WarningChecksPerStatistics == 0)
            {
                LogNews(machine.GetStatistics());
            }

            await Task.WhenAny(machine.Completion, Task.Delay(WarningInterval)).ConfigureAwait(false);
        }

        var statistics = machine.GetStatistics();
        LogNews(statistics);
        LogEnded(statistics);
        await ConcludeAsync(scope).ConfigureAwait(false);
    }

    private async Task ConcludeAsync(AsyncServiceScope scope)
    {
        var run = machine.Run!;
        LogWarnings();
        var failsToStart = !machine.HasStarted && machine.Completion.IsFaulted && !run.LeftCodeRunning;
        if (!failsToStart && machine.Completion.Exception?.InnerException is { } fault)
        {
            LogFault(fault, (fault as GiottoException)?.Code, fault.Message);
        }

        var isDisposed = run.LeftCodeRunning || await TryDisposeAsync(scope).ConfigureAwait(false);
        if (failsToStart)
        {
            return;
        }

        if ((machine.ExitCode != 0 || !isDisposed) && !run.IsProcessExiting)
        {
            Environment.ExitCode = machine.ExitCode != 0 ? machine.ExitCode : ConsoleRun.Fault;
        }

        var endsHost = machine.Completion.IsFaulted || machine.WasSignaled || run.Control.IsEndRequested;
        if (endsHost || options.Value.Duration is not null || run.Node is not null)
        {
            lifetime.StopApplication();
        }
    }

    private async Task<bool> TryDisposeAsync(AsyncServiceScope scope)
    {
        try
        {
            await Task.Run(() => scope.DisposeAsync().AsTask()).WaitAsync(options.Value.DisposeTimeout).ConfigureAwait(false);
            return true;
        }
        catch (Exception error)
        {
            LogScopeFailed(error);
            return false;
        }
    }

    private void LogWarnings()
    {
        foreach (var warning in machine.Warnings.Skip(_loggedWarnings))
        {
            _loggedWarnings++;
            LogWarning(warning);
        }
    }

    private void LogNews(RunStatistics statistics)
    {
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

    [LoggerMessage(7, LogLevel.Critical, "A scoped service of the run threw or did not return when it was disposed.")]
    private partial void LogScopeFailed(Exception error);
}
