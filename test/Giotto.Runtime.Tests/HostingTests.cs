using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class HostingTests
{
    private readonly VirtualClock _clock = new();
    private readonly ConcurrentQueue<string> _log = [];

    [TestMethod]
    public async Task TheHostSuppliesTheClassAndStopsWhenTheRunEnds()
    {
        var script = new Script();
        await Build(script, new() { ["Giotto:Duration"] = "00:00:00.2" }).RunAsync();
        Assert.AreEqual((20, 1), (script.Drive, script.Calls("Dispose")));
        Assert.Contains("Ran 200 ms in real time", string.Concat(_log));
    }

    [TestMethod]
    public async Task AHostRunsTheNodeThatItsConfigurationNames()
    {
        using var folder = new TempFolder();
        var (bus, script, placement) = (new EmbeddedBus(), new Script(), folder.Write("p", Placements.Text("Rig:a", "Watcher:b")));
        Task Run(string node, string? duration)
        {
            var builder = Host.CreateEmptyApplicationBuilder(new());
            builder.Configuration.AddInMemoryCollection(
                new Dictionary<string, string?> { ["Giotto:Node:PlacementFile"] = placement, ["Giotto:Node:Name"] = node, ["Giotto:Duration"] = duration });
            builder.Services.AddSingleton(script).AddGiotto(
                GiottoApp.Modules.Where(module => module.Name == "Watcher"), options =>
                    (options.Node.Bus, options.Priority, options.LockMemory) = (bus, 0, false));
            return builder.Build().RunAsync();
        }

        await Task.WhenAll(Run("a", null), Run("b", "00:00:00.1"));
        Assert.AreEqual((10, 1), (script.Drive, script.Calls("constructor")));
    }

    [TestMethod]
    public async Task ARegisteredClassIsTheContainersToDispose()
    {
        var script = new Script();
        using var host = Build(script, [], services => services.AddSingleton<Rig>());
        await host.StartAsync();
        Eventually(() => script.Drive > 3);
        await host.StopAsync();
        Assert.AreEqual((1, 0, true),
            (script.Calls("constructor"), script.Calls("Dispose"), host.Services.GetRequiredService<EMachine>().Completion.IsCompletedSuccessfully));
    }

    [TestMethod]
    public void ConfigurationWinsOverCodeAndRefusesUnknownKeys()
    {
        MachineOptions Options(Dictionary<string, string?> settings) =>
            Build(new Script(), settings).Services.GetRequiredService<IOptions<MachineOptions>>().Value;

        var options = Options(new() { ["Giotto:OverrunPolicy"] = "skip", ["Giotto:Priority"] = "7", ["Giotto:Processors:0"] = "1" });
        Assert.AreEqual((OverrunPolicy.Skip, 7, 1, false), (options.OverrunPolicy, options.Priority, options.Processors.Single(), options.LockMemory));
        var unknown = Assert.ThrowsExactly<GiottoException>(() => Options(new() { ["Giotto:Durration"] = "1s" }));
        Assert.AreEqual(
            "configuration key 'Giotto:Durration': error GIO6017: There is no such setting. Did you mean 'Duration'?",
            unknown.ToString());
    }

    [TestMethod]
    public async Task SettingsMayBeSpeltAsFlagsAreAndABareNumberIsDoubted()
    {
        using var host = Build(new Script(), new()
        {
            ["Giotto:Duration"] = "20ms",
            ["Giotto:MaxStall"] = "100",
            ["Giotto:Node:PeerTimeout"] = "00:00:03",
            ["Giotto:PausePolicy"] = "catch-up",
            ["Giotto:TracePartSize"] = "2MB",
            ["Giotto:Processors"] = "0, 1",
        });
        var options = host.Services.GetRequiredService<IOptions<MachineOptions>>().Value;
        Assert.AreEqual(
            (Ms(20), TimeSpan.FromDays(100), Ms(3_000), PausePolicy.CatchUp, 2_000_000L),
            (options.Duration, options.MaxStall, options.Node.PeerTimeout, options.PausePolicy, options.TracePartSize));
        Assert.AreEqual("0 1", string.Join(' ', options.Processors));
        await host.RunAsync();
        Assert.Contains("'Giotto:MaxStall' is 100, which means 100 days. Add a unit", string.Concat(_log));
    }

    [TestMethod]
    public void TheTracedNamesComeFromAListOrAnArrayAndFlagsReplaceThem()
    {
        string Patterns(Dictionary<string, string?> settings, params string[] args)
        {
            using var host = Build(new Script(), settings, services => services.AddGiottoFlags(args));
            return string.Join(' ', host.Services.GetRequiredService<IOptions<MachineOptions>>().Value.TraceOnly);
        }

        Assert.AreEqual("A.* B", Patterns(new() { ["Giotto:TraceOnly"] = "A.*, B" }));
        Assert.AreEqual("A.* B", Patterns(new() { ["Giotto:TraceOnly:0"] = "A.*", ["Giotto:TraceOnly:1"] = "B" }));
        Assert.AreEqual(
            "C D",
            Patterns(new() { ["Giotto:TraceOnly"] = "A.*", ["Giotto:TraceFile"] = "t.csv" }, "--trace-only", "C", "--trace-only=D"));
    }

    [TestMethod]
    public async Task ASettingThatCannotBeReadNamesItsKey()
    {
        using var host = Build(new Script(), new() { ["Giotto:MaxSpin"] = "soon" });
        var error = await Assert.ThrowsAsync<GiottoException>(() => host.StartAsync());
        Assert.AreEqual("GIO6013", error.Code);
        Assert.StartsWith("configuration key 'Giotto:MaxSpin': This setting needs a time with a unit", error.Message);
    }

    [TestMethod]
    public void AHostTakesTheFlagsOfARunAndLeavesTheRest()
    {
        string[] args = ["serve", "--for", "3s", "--urls", "x", "--trace=t.csv", "-v", "--help"];
        Assert.AreEqual("serve --urls x -v", string.Join(' ', RunFlags.Split(args).Own));

        using var host = Build(new Script(), new() { ["Giotto:Duration"] = "1s" }, services => services.AddGiottoFlags(args));
        var options = host.Services.GetRequiredService<IOptions<MachineOptions>>().Value;
        Assert.AreEqual((Ms(3_000), "t.csv"), (options.Duration, options.TraceFile));
    }

    [TestMethod]
    public async Task AFaultIsLoggedStopsTheHostAndFailsTheHealthCheck()
    {
        using var host = Build(Script.On("fast", 5, () => throw new FormatException("boom")), []);
        await host.StartAsync();
        await host.WaitForShutdownAsync();
        Assert.Contains("Critical The run ended with the error GIO5001: Function 'fast' of module 'Rig' threw at logical time 40 ms", string.Concat(_log));
        Assert.AreEqual((HealthStatus.Unhealthy, 1), (await Health(host), Environment.ExitCode));
        Environment.ExitCode = 0;
    }

    [TestMethod]
    public async Task HealthFollowsOverrunsAndStalls()
    {
        List<HealthStatus> seen = [];
        IHost host = null!;
        void Look() => seen.Add(Health(host).GetAwaiter().GetResult());
        var script = new Script
        {
            OnCall = (function, call) =>
            {
                (function == "fast" ? _clock : null)?.Compute(call switch { 3 => 12, 1_200 => 1_500, _ => 0 });
                (function == "fast" && call is 2 or 50 or 1_100 or 1_200 ? Look : (Action?)null)?.Invoke();
            },
        };
        using (host = Build(script, new() { ["Giotto:Duration"] = "00:00:12" }))
        {
            Look();
            await host.StartAsync();
            await host.WaitForShutdownAsync();
        }

        Assert.AreEqual("Unhealthy Healthy Degraded Healthy Unhealthy", string.Join(' ', seen));
        Assert.Contains("Warning Task Rig.fast missed", string.Concat(_log));
        Assert.Contains("Warning Task Rig.fast took longer than its wcet", string.Concat(_log));
    }

    [TestMethod]
    public async Task MetricsComeFromTheHostsMeter()
    {
        using var host = Build(Script.On("fast", 2, () => _clock.Compute(12)), new() { ["Giotto:Duration"] = "00:00:00.095" });
        var totals = new ConcurrentDictionary<string, double>();
        var factory = host.Services.GetRequiredService<IMeterFactory>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) => (instrument.Meter.Scope == factory ? listener : null)?.EnableMeasurementEvents(instrument);
        void Add(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags) =>
            totals.AddOrUpdate($"{instrument.Name}{(tags.IsEmpty ? "" : $" {tags[0].Value}")}", value, (_, sum) => sum + value);
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Add(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Add(instrument, value * 1000, tags));
        listener.Start();
        await host.StartAsync();
        await host.WaitForShutdownAsync();
        Lines.AreEqual(
            ["giotto.instant.lateness 2", "giotto.instants 10", "giotto.task.duration Rig.fast 12",
                "giotto.task.duration Rig.slow 0", "giotto.task.overruns Rig.fast 1", "giotto.task.wcet_exceeded Rig.fast 1"],
            totals.Select(total => $"{total.Key} {total.Value:0}").Order(StringComparer.Ordinal));
    }

    private static async Task<HealthStatus> Health(IHost host) =>
        (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries["giotto"].Status;

    private IHost Build(Script script, Dictionary<string, string?> settings, Action<IServiceCollection>? add = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { EnvironmentName = Environments.Development });
        builder.Configuration.AddInMemoryCollection(settings);
        builder.Logging.AddProvider(new Recorder(_log));
        builder.Services.AddScoped(_ => script).AddGiotto(GiottoApp.Modules.Where(module => module.Name == "Rig"), _clock.Configure);
        add?.Invoke(builder.Services);
        return builder.Build();
    }

    private sealed class Recorder(ConcurrentQueue<string> lines) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            lines.Enqueue($"{logLevel} {formatter(state, exception)}\n");

        public void Dispose()
        {
        }
    }
}
