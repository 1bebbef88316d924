using System.Diagnostics;
using Giotto.Kernel;
using Giotto.RealTime.Platform;
using Giotto.Tests;
using NATS.Client.Core;

namespace Giotto.Benchmarks;

/// <summary>Two nodes over a nats-server on loopback. They share this process, so that one clock can time both.</summary>
internal static class NetworkBenchmark
{
    private const int ChoosingTime = 100_000;

    // The size of a message with one int.
    private const int Payload = 84;

    private static readonly int[] Lets = [250, 500, 1_000, 2_000, 5_000, 10_000, 20_000, 50_000];

    public static void CompareDelays(int rounds)
    {
        const int Let = 2_000;
        const int Periods = 1_000;
        using var server = new NatsServer();
        var results = Enumerable.Range(0, rounds + 1)
            .Select(_ => (Nodes: RunNodes(server, Let, Periods), Bare: RunBare(server, Let, Periods).Result)).ToList()[1..];
        Console.WriteLine("| us | p50 | p90 | p99 |\n|---|---|---|---|");
        var nodes = Row("From a task's completion to its value on the other node", results.SelectMany(round => round.Nodes.Delays));
        var bare = Row("From a bare publish to its subscriber", results.SelectMany(round => round.Bare));
        Row("Between the two nodes' actuators", results.SelectMany(round => round.Nodes.Skews));
        Console.WriteLine($"\nRatio at p50: {nodes / bare:0.00}");
    }

    public static void FindShortestLet()
    {
        using var server = new NatsServer();
        RunNodes(server, 1_000, 2_000);
        Console.WriteLine("| LET, us | Values in 60 s | Late |\n|---|---|---|");
        foreach (var let in Lets)
        {
            var periods = 60_000_000 / let;
            var late = RunNodes(server, let, periods, mostLate: periods / 1_000).Late;
            Console.WriteLine($"| {let:#,0} | {periods:#,0} | {(late > periods / 1_000 ? "more than 0.1%" : late)} |");
            if (late <= periods / 1_000)
            {
                return;
            }
        }
    }

    private static double Row(string name, IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        Console.WriteLine(
            $"| {name} | {string.Join(" | ", Enumerable.Select([0.5, 0.9, 0.99], fraction => $"{Statistics.Quantile(sorted, fraction):0.0}"))} |");
        return Statistics.Quantile(sorted, 0.5);
    }

    private static List<double> Between(long[] from, long[] to) =>
        [.. from.Zip(to).Skip(1).Where(pair => pair is ( > 0, > 0))
            .Select(pair => Math.Abs(Stopwatch.GetElapsedTime(pair.First, pair.Second).TotalMicroseconds))];

    // A value is late if it comes after the real time at which its LET ends, whether or not the machine is on time itself.
    private static (List<double> Delays, List<double> Skews, int Late) RunNodes(NatsServer server, int let, int periods, int mostLate = int.MaxValue)
    {
        using var folder = new TempFolder();
        var (placement, near, far) = (folder.Write("nodes", Placements.Text("Near:near", "Far:far")), new Near(let, periods), new Far(let, periods));
        EMachine Start(string node)
        {
            var options = new MachineOptions { Duration = TimeSpan.FromMicroseconds(ChoosingTime + ((long)let * periods)) }.Use(near).Use(far);
            options.Node.PlacementFile = placement;
            options.Node.Name = node;
            options.Node.Bus = new NatsBus(server.Url);
            var machine = new EMachine(GiottoApp.Modules.Where(module => module.Name == "Far"), options);
            machine.Start();
            return machine;
        }

        var (arrivals, late) = (new long[periods + 2], 0);
        using var receiver = Start("far");
        receiver.Node!.OnResult = results =>
        {
            var (stamp, now) = (Stopwatch.GetTimestamp(), receiver.Node.Clock.Now);
            foreach (var result in results.Items.Where(item => item.Values.Length > 0 && item.Time > ChoosingTime))
            {
                if (Interlocked.CompareExchange(ref arrivals[(result.Time - ChoosingTime) / let], stamp, 0) == 0
                    && now > receiver.Origin + (result.Time * Clock.Microsecond))
                {
                    late++;
                }
            }
        };
        using var sender = Start("near");
        while (!Task.WaitAll([sender.Completion, receiver.Completion], 500))
        {
            if (Volatile.Read(ref late) > mostLate)
            {
                sender.Dispose();
            }
        }

        return (Between(near.Completions, arrivals), Between(near.Stamps, far.Stamps), late);
    }

    // The client with its defaults, and a thread that publishes at the same rate.
    private static async Task<List<double>> RunBare(NatsServer server, int let, int periods)
    {
        await using var publisher = new NatsConnection(new NatsOpts { Url = server.Url });
        await using var subscriber = new NatsConnection(new NatsOpts { Url = server.Url });
        await using var subscription = await subscriber.SubscribeCoreAsync<byte[]>("bare");
        await Task.WhenAll(subscriber.PingAsync().AsTask(), publisher.PingAsync().AsTask());
        var (sent, arrivals) = (new long[periods], new long[periods]);
        new Thread(() =>
        {
            var clock = PlatformClock.Create();
            for (var (count, start) = (0, clock.Now); count < periods; count++)
            {
                clock.SleepUntil(start + ((count + 1L) * let * Clock.Microsecond));
                sent[count] = Stopwatch.GetTimestamp();
                publisher.PublishAsync("bare", new byte[Payload]).AsTask().Wait();
            }
        }).Start();
        var received = 0;
        await foreach (var _ in subscription.Msgs.ReadAllAsync())
        {
            arrivals[received] = Stopwatch.GetTimestamp();
            if (++received == periods)
            {
                break;
            }
        }

        return Between(sent, arrivals);
    }
}
