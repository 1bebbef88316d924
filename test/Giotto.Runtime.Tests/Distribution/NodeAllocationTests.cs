using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Giotto.Distribution;

namespace Giotto.Runtime.Tests.Distribution;

/// <summary>
/// Counts the bytes of every thread that sends, receives or runs an instant. A buffer may grow once, when the machine
/// has been held up for longer than ever before, so the tests look for one stretch of the run without any.
/// </summary>
[TestClass]
public sealed class NodeAllocationTests
{
    private const int StretchMilliseconds = 400;
    private const int MostStretches = 15;

    [TestMethod]
    [DataRow("Beam", "Reflector", LatePolicy.Wait, 2)]
    [DataRow("Beam", "Reflector", LatePolicy.Hold, 2)]
    [DataRow("Beam", "Reflector", LatePolicy.Hold, 1)]
    [DataRow("Tick", "Tock", LatePolicy.Wait, 1)]
    [DataRow("Tick", "Tock", LatePolicy.Hold, 2)]
    public void SendingReceivingAndRepairingAllocateNothing(string left, string right, LatePolicy policy, int version)
    {
        var bus = new EmbeddedBus { Loss = 0.05, Duplication = 0.05, Jitter = Ms(1) };
        var statistics = RunUntilNothingIsAllocated(left, right, policy, (WireVersion)version, () => bus);
        Assert.IsGreaterThan(0, policy == LatePolicy.Wait ? statistics.MessagesResent : statistics.LateValues);
    }

    [TestMethod]
    public void NorDoesTheWayThroughNats()
    {
        Needs.Program("nats-server", package: "nats-server");
        using var server = new NatsServer();
        RunUntilNothingIsAllocated("Beam", "Reflector", LatePolicy.Wait, WireVersion.Binary, () => new NatsBus(server.Url));
    }

    private static NodeStatistics RunUntilNothingIsAllocated(
        string left, string right, LatePolicy policy, WireVersion version, Func<Bus> bus)
    {
        using var folder = new TempFolder();
        var counter = new Counter();
        var modules = GiottoApp.Modules.Where(module => module.Name == left || module.Name == right).ToList();
        using var cluster = new Cluster(modules, $"{left}:left", $"{right}:right")
        {
            Configure = options =>
            {
                options.Listeners.Clear();
                options.Listeners.Add(_ => counter.Read());
                options.TraceFile = folder[$"{options.Node.Name}.csv"];
                options.Node.Bus = new WatchedBus(bus(), _ => counter.Read());
                options.Node.LatePolicy = policy;
                options.Node.NewestWireVersion = version;
            },
        };
        var nodes = cluster.StartAll();
        List<long> stretches = [];
        while (stretches is not [.., 0] && stretches.Count < MostStretches)
        {
            var bytes = counter.Bytes;
            var end = (nodes[1].Machine.Now / 1_000) + StretchMilliseconds;
            var values = nodes[1].Statistics.Values + 100;
            nodes.ForEach(node => node.Reach(end));
            Eventually(() => nodes[1].Statistics.Values > values);
            stretches.Add(counter.Bytes - bytes);
        }

        Assert.AreEqual(0, stretches[^1], string.Join(' ', stretches));
        Assert.IsGreaterThanOrEqualTo(6, counter.Threads);
        Assert.AreEqual(0, nodes[1].Statistics.MessagesDropped);
        nodes[0].Run.RequestEnd();
        Task.WaitAll(nodes.Select(node => node.Completion));
        return nodes[1].Statistics;
    }

    private sealed class Counter
    {
        private readonly ConcurrentDictionary<Thread, StrongBox<long>> _readings = [];
        private long _bytes;

        public long Bytes => Interlocked.Read(ref _bytes);

        public int Threads => _readings.Count;

        /// <summary>Adds what the calling thread has allocated since its last call.</summary>
        public void Read()
        {
            var reading = _readings.GetOrAdd(Thread.CurrentThread, _ => new(GC.GetAllocatedBytesForCurrentThread()));
            var before = reading.Value;
            reading.Value = GC.GetAllocatedBytesForCurrentThread();
            Interlocked.Add(ref _bytes, reading.Value - before);
        }
    }
}
