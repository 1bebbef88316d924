using Giotto.App;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Giotto.Hosting;

/// <summary>
/// Ties the machine to the host's lifetime. It logs from the thread pool, so that no instant waits for a logger.
/// </summary>
internal sealed partial class MachineService(
    EMachine machine,
    IOptions<MachineOptions> options,
    IServiceProvider services,
    IHostApplicationLifetime lifetime,
    ILogger<EMachine> logger,
    IEnumerable<ILoggerProvider> logProviders) : IHostedService
{
    private const int WarningChecksPerStatistics = 10;

    private static readonly TimeSpan WarningInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a process that is ending waits for the loggers.</summary>
    private static readonly TimeSpan LoggingTime = TimeSpan.FromSeconds(2);

    // The logging generator of .NET 8 looks for a field.
    private readonly ILogger _logger = logger;
    private readonly Dictionary<string, (long Overruns, long AboveWcet)> _logged = [];
    private readonly TaskCompletionSource _concluded = new();
    private readonly TaskCompletionSource _singletonsDisposed = new();
    private int _loggedWarnings;
    private Task _watching = Task.CompletedTask;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        // One scope for the run, so that a module's class may take scoped services.
        var scope = new ScopedServices(services.CreateAsyncScope(), machine);
        options.Value.Services ??= scope.Provider;
        options.Value.Belongings.Add(scope);

        // The singletons that are constructed for the run lie between this mark and the next.
        DisposalMark.Set(services, () => _singletonsDisposed.TrySetResult());

        // The hardware is made safe at once, and not only when the services after this one have stopped.
        lifetime.ApplicationStopping.Register(machine.Stop);
        var reported = WaitForReportAsync();
        await using (cancellationToken.Register(machine.Stop).ConfigureAwait(false))
        {
            // A constructor may never return, but the run ends without it.
            var starting = Task.Factory.StartNew(
                () => machine.Start(SignalResponse.Absorb, reported),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
            await Task.WhenAny(starting, machine.Completion).ConfigureAwait(false);
        }

        DisposalMark.Set(services, () => BeforeSingletonsAreDisposed(reported));
        if (!machine.HasStarted)
        {
            await Task.WhenAny(machine.Completion).ConfigureAwait(false);
            Conclude();

            // The host reports a program that cannot be loaded as any other service that fails to start.
            await (machine.Run!.LeftCodeRunning ? Task.CompletedTask : machine.Completion).ConfigureAwait(false);
            return;
        }

        LogStarted(options.Value.Scheduling, options.Value.OverrunPolicy);
        _watching = WatchAsync();
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        machine.Stop();
        return _watching.WaitAsync(cancellationToken);
    }

    private async Task WatchAsync()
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
        Conclude();
    }

    private async Task WaitForReportAsync()
    {
        await Task.WhenAny(machine.Completion).ConfigureAwait(false);
        await Task.WhenAny(_concluded.Task, Task.Delay(LoggingTime)).ConfigureAwait(false);
    }

    private void Conclude()
    {
        LogWarnings();
        var failsToStart = !machine.HasStarted && machine.Completion.IsFaulted && !machine.Run!.LeftCodeRunning;
        if (!failsToStart && machine.Completion.Exception?.InnerException is { } fault)
        {
            LogFault(fault, (fault as GiottoException)?.Code, fault.Message);
        }

        if (machine.IsProcessEnding)
        {
            FlushLogs();
        }
        else if (!failsToStart)
        {
            TellHost(machine.Run!);
        }

        _concluded.SetResult();
    }

    private void TellHost(ProgramRun run)
    {
        if (machine.ExitCode != ConsoleRun.Success)
        {
            Environment.ExitCode = machine.ExitCode;
        }

        var endsHost = machine.Completion.IsFaulted || machine.WasSignaled || run.Control.IsEndRequested;
        if (endsHost || options.Value.Duration is not null || run.Node is not null)
        {
            lifetime.StopApplication();
        }
    }

    // A host is also disposed without having been stopped, as when a later service fails to start.
    private void BeforeSingletonsAreDisposed(Task reported)
    {
        machine.Stop();
        reported.Wait();
        new Thread(ExitIfDisposalBlocks) { Name = "Giotto disposal", IsBackground = true }.Start();
    }

    // The container disposes on the thread of Main, and nothing else gets that out of a Dispose.
    private void ExitIfDisposalBlocks()
    {
        if (Errands.Wait(_singletonsDisposed.Task.Wait, options.Value.DisposeTimeout))
        {
            return;
        }

        var logging = Task.Run(() =>
        {
            LogDisposalBlocks(options.Value.DisposeTimeout);
            FlushLogs();
        });
        Task.WaitAny([logging], LoggingTime);
        Environment.Exit(machine.ExitCode != ConsoleRun.Success ? machine.ExitCode : ConsoleRun.Fault);
    }

    // Loggers write what they have queued when they are disposed, and the host will not get that far.
    private void FlushLogs()
    {
        foreach (var provider in logProviders)
        {
            provider.Dispose();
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

    [LoggerMessage(7, LogLevel.Critical, "The container has not finished disposing the run's singletons after {Limit}. Exiting.")]
    private partial void LogDisposalBlocks(TimeSpan limit);
}
