using System.Collections.Concurrent;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Giotto.Runtime.Tests.Isolation;

[TestClass]
public sealed partial class IsolatedHostTests
{
    [TestMethod]
    public void TheSetUpMethodHasTheHostsConfigurationAndLogsToItsLoggers() => InApp.Run(static async () =>
    {
        var log = new Log();
        var builder = Builder("Rig", options => options.SetUp(Wire));
        builder.Configuration["Wiring:Pin"] = "17";
        builder.Logging.AddProvider(log).SetMinimumLevel(LogLevel.Information);
        using var host = builder.Build();
        await host.StartAsync();
        var child = host.Services.GetRequiredService<EMachine>().ChildProcessId;
        Assert.Contains($"Giotto.Runtime.Tests.Rig Warning 7 Pin 17 is wired in {child}. Pin=17 loose", log.Entries);

        builder.Configuration["Wiring:Pin"] = "18";
        ((IConfigurationRoot)builder.Configuration).Reload();
        Eventually(() => log.Entries.Any(entry => entry.Contains("Pin 18", StringComparison.Ordinal)));
        Eventually(() => File.Exists("debug is off"));
        await host.StopAsync();
    });

    [TestMethod]
    public void AServiceOfTheHostIsRefusedEvenIfAConstructorCouldDoWithout() => InApp.Run(static async () =>
    {
        var optional = Builder("Gantry");
        optional.Services.AddSingleton(new List<string>());
        var asked = Builder("Echo", options => options.SetUp(static setup => setup.Services.GetService<IOptions<Script>>()));
        foreach (var (builder, name) in new[] { (optional, "List<String>"), (asked, "IOptions<Script>") })
        {
            using var host = builder.Build();
            var error = await Assert.ThrowsAsync<GiottoException>(() => host.StartAsync());
            Assert.AreEqual("GIO6021", error.Code);
            Assert.StartsWith($"The '{name}' that the run needs is a service of the app's process", error.Message);
        }
    });

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void ParametersFollowTheConfigurationAndHealthFollowsTheChild() => InApp.Run(static async () =>
    {
        var builder = Builder("Gantry");
        builder.Configuration["Giotto:Parameters:gantry:reach"] = "7";
        using var host = builder.Build();
        await host.StartAsync();
        var machine = host.Services.GetRequiredService<EMachine>();
        HealthReportEntry Health() =>
            host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync().Result.Entries["giotto"];

        Assert.AreEqual(7, machine.Snapshot<Gantry>().Module.Reach);
        builder.Configuration["Giotto:Parameters:gantry:reach"] = "8";
        ((IConfigurationRoot)builder.Configuration).Reload();
        Eventually(() => machine.Snapshot<Gantry>().Module.X.Push == 16);

        InApp.Signal(machine.ChildProcessId, "STOP");
        Eventually(() => Health() is { Status: HealthStatus.Unhealthy, Description: { } text }
            && text.Contains("has not answered", StringComparison.Ordinal));
        InApp.Signal(machine.ChildProcessId, "CONT");
        Eventually(() => Health().Status != HealthStatus.Unhealthy);
        await host.StopAsync();
    });

    private static HostApplicationBuilder Builder(string module, Action<MachineOptions>? configure = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Configuration.AddInMemoryCollection();
        builder.Configuration["Giotto:Isolated"] = "true";
        builder.Configuration["Giotto:Priority"] = "0";
        builder.Configuration["Giotto:LockMemory"] = "false";
        builder.Services.AddGiotto(GiottoApp.Modules.Where(definition => definition.Name == module), configure);
        return builder;
    }

    private static void Wire(MachineSetup setup)
    {
        var configuration = setup.Services.GetRequiredService<IConfiguration>();
        var logger = setup.Services.GetRequiredService<ILogger<Rig>>();
        void Report() => LogWired(logger, new IOException("loose"), configuration["wiring:pin"], Environment.ProcessId);

        Report();
        Microsoft.Extensions.Primitives.ChangeToken.OnChange(configuration.GetReloadToken, Report);
        setup.Use(new Script());
        _ = Task.Run(() =>
        {
            Eventually(() => !logger.IsEnabled(LogLevel.Debug) && logger.IsEnabled(LogLevel.Information));
            File.WriteAllText("debug is off", "");
        });
    }

    [LoggerMessage(7, LogLevel.Warning, "Pin {Pin} is wired in {Process}.")]
    private static partial void LogWired(ILogger logger, Exception error, string? pin, int process);

    private sealed class Log(string category = "", ConcurrentQueue<string>? entries = null) : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Entries { get; } = entries ?? [];

        public ILogger CreateLogger(string categoryName) => new Log(categoryName, Entries);

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        void ILogger.Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            var first = (state as IReadOnlyList<KeyValuePair<string, object?>>)?.ElementAtOrDefault(0);
            Entries.Enqueue(
                $"{category} {logLevel} {eventId.Id} {formatter(state, exception)} {first?.Key}={first?.Value} {exception?.Message}");
        }

        public void Dispose()
        {
        }
    }
}
