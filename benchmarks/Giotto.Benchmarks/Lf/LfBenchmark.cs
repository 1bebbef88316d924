using System.Globalization;
using System.Threading.Channels;
using Giotto.Tests;
using static Giotto.Benchmarks.Statistics;

namespace Giotto.Benchmarks;

/// <summary>LF beside Go, .NET's channels, checked C# and Spin. The contestants take turns, and each figure is a median.</summary>
internal static class LfBenchmark
{
    private const int Laps = 1_000_000;

    public static void Rendezvous(int rounds)
    {
        using var folder = new TempFolder();
        Commands.Run(folder.Root, "go", "build", "-o", "rally", Peer("rally.go"));
        using var pair = Ring(2);
        var results = Enumerable.Range(0, rounds).Select(_ => (
            Lf: Play(pair, Laps),
            Go: double.Parse(Commands.Run(folder.Root, folder["rally"]), CultureInfo.InvariantCulture),
            Channels: Measure(() => RallyOnChannels(Laps / 4).Wait()).Nanoseconds / (Laps / 2))).ToList();
        var (lf, go, channels) =
            (Median(results.Select(item => item.Lf.Nanoseconds)), Median(results.Select(item => item.Go)), Median(results.Select(item => item.Channels)));
        Console.WriteLine($"A rendezvous: LF {lf:0.0} ns and {results[^1].Lf.Bytes} bytes in all, Go {go:0} ns (ratio {lf / go:0.00}), "
            + $"channels {channels:0} ns (ratio {lf / channels:0.000})");

        var before = GC.GetTotalMemory(forceFullCollection: true);
        using var crowd = Ring(100_000);
        var each = Median(Enumerable.Range(0, rounds).Select(_ => Play(crowd, 20).Nanoseconds));
        Console.WriteLine($"In a ring of 100,000 processes: {each:0.0} ns, and {(GC.GetTotalMemory(true) - before) / 100_000} bytes for each with its channel");
    }

    public static void Loops(int rounds)
    {
        using var run = Simulation.Start<Loops>();
        foreach (var (index, peer) in CheckedLoops.All.Index())
        {
            var results = Enumerable.Range(0, rounds).Select(round =>
            {
                var (done, expected) = (run.Module.Orders.ReceiveDoneAsync(), 0);
                var lf = Measure(() =>
                {
                    _ = run.Module.Orders.SendRunAsync(index + 1);
                    run.Advance(TimeSpan.FromHours(1));
                });
                var csharp = Measure(() => expected = peer());
                return done.Result == expected ? (Lf: lf.Nanoseconds, CSharp: csharp.Nanoseconds) : throw new InvalidOperationException("The results differ.");
            }).ToList();
            var (ours, theirs) = (Median(results.Select(item => item.Lf)), Median(results.Select(item => item.CSharp)));
            Console.WriteLine($"Loop {index + 1}: LF {ours / 1e6:0.0} ms, checked C# {theirs / 1e6:0.0} ms, overhead {(ours / theirs) - 1:0%}");
        }
    }

    public static void Verification(int rounds)
    {
        using var folder = new TempFolder();
        (string Name, string Script)[] contestants =
        [
            ("giotto verify", $"dotnet '{Measured.BuildTool()}' verify '{Peer("../Table.lf")}'"),
            ("Spin", $"spin -a '{Peer("table.pml")}' && gcc -O2 -DSAFETY -DVECTORSZ=2048 -o pan pan.c && ./pan -m1200000"),
            ("Spin, least memory", $"spin -a '{Peer("table.pml")}' && gcc -O2 -DSAFETY -DCOLLAPSE -DVECTORSZ=2048 -o pan pan.c && ./pan -m1200000 -w20"),
        ];
        var results = Enumerable.Range(0, rounds).SelectMany(_ => contestants.Select(contestant =>
        {
            var (said, seconds, mebibytes, _) = Measured.Run(folder, "sh", "-c", contestant.Script);
            return said.StartsWith("Verified", StringComparison.Ordinal)
                || (said.Contains("errors: 0", StringComparison.Ordinal) && !said.Contains("too small", StringComparison.Ordinal))
                ? (contestant.Name, Seconds: seconds, Megabytes: mebibytes, States: said.Split('\n')
                    .First(line => line.Contains(" states", StringComparison.Ordinal) && line.Contains("531", StringComparison.Ordinal)))
                : throw new InvalidOperationException(said);
        })).ToLookup(item => item.Name);
        var ours = results[contestants[0].Name];
        foreach (var runs in results)
        {
            var (seconds, megabytes) = (Median(runs.Select(item => item.Seconds)), Median(runs.Select(item => item.Megabytes)));
            Console.WriteLine($"{runs.Key}: {seconds:0.0} s and {megabytes:0} MiB; ours is {Median(ours.Select(item => item.Seconds)) / seconds:0.00} and "
                + $"{Median(ours.Select(item => item.Megabytes)) / megabytes:0.00} times that. {runs.First().States.Trim()}");
        }
    }

    private static string Peer(string name) => Repository.PathOf("benchmarks", "Giotto.Benchmarks", "Lf", "Peers", name);

    private static Simulation<Rally> Ring(int size)
    {
        var run = Simulation.Start<Rally>();
        _ = run.Module.Orders.SendBuildAsync(size);
        run.Advance(TimeSpan.FromHours(1));
        return run;
    }

    // The ball counts the rendezvous.
    private static (double Nanoseconds, long Bytes) Play(Simulation<Rally> run, int laps)
    {
        var done = run.Module.Orders.ReceiveDoneAsync();
        _ = run.Module.Orders.SendPlayAsync(laps);
        var (nanoseconds, bytes) = Measure(() => run.Advance(TimeSpan.FromHours(1)));
        return (nanoseconds / done.Result, bytes);
    }

    private static async Task RallyOnChannels(int laps)
    {
        var options = new BoundedChannelOptions(0) { SingleReader = true, SingleWriter = true };
        var (there, back) = (Channel.CreateBounded<int>(options), Channel.CreateBounded<int>(options));
        var partner = Task.Run(async () =>
        {
            for (var lap = 0; lap < laps; lap++)
            {
                await back.Writer.WriteAsync(await there.Reader.ReadAsync() + 1);
            }
        });
        for (var (lap, ball) = (0, 0); lap < laps; lap++)
        {
            await there.Writer.WriteAsync(ball + 1);
            ball = await back.Reader.ReadAsync();
        }

        await partner;
    }
}
