using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Giotto.Runtime.Tests.Distribution;

[TestClass]
public sealed class NodeHealthTests
{
    [TestMethod]
    public async Task HealthFollowsTheBusAndThePeers()
    {
        Needs.Program("nats-server", package: "nats-server");
        using var folder = new TempFolder();
        using var server = new NatsServer();
        using var cluster = new Cluster([Definition<TwinReader>()], "Twin:a", "TwinReader:b");
        void Configure(MachineOptions options)
        {
            options.Use(new Mishaps());
            options.Priority = 0;
            options.LockMemory = false;
            options.Node.LatePolicy = LatePolicy.Hold;
            options.Node.Bus = new NatsBus(server.Url);
        }

        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddGiotto([Definition<TwinReader>()], options =>
        {
            Configure(options);
            options.Node.Name = "b";
            options.Node.PlacementFile = folder.Write("nodes", Placements.Text("Twin:a", "TwinReader:b"));
        });
        using var host = builder.Build();
        void Becomes(string expected)
        {
            var seen = "";
            var came = SpinWait.SpinUntil(
                () => (seen = Health(host)).StartsWith(expected, StringComparison.Ordinal),
                Pair.Patience);
            Assert.IsTrue(came, seen);
        }

        server.Dispose();
        await host.StartAsync();
        Becomes("Unhealthy: Node 'b' has not joined its system. It waits for the bus. No server answers");
        server.Start();
        Becomes("Unhealthy: Node 'b' has not joined its system. It waits for 'a'.");
        var peer = cluster.Start("a", Configure);
        Becomes("Healthy");
        server.Dispose();
        Becomes("Unhealthy: Node 'b' has lost the bus. No server answers");
        server.Start();
        Becomes("Healthy");
        peer.Machine.Fail(RunErrors.BadArgument("Worn out."));
        Becomes("Degraded: Node 'a' is silent. Its last values are held.");
        await host.StopAsync();
    }

    private static string Health(IHost host)
    {
        var report = host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync().GetAwaiter().GetResult();
        return $"{report.Entries["giotto"].Status}: {report.Entries["giotto"].Description}";
    }
}
