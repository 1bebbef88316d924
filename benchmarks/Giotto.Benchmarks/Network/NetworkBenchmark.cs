using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>Two nodes against the bare client, over a nats-server on loopback, pooled over interleaved rounds.</summary>
internal static class NetworkBenchmark
{
    private const int RoundMicroseconds = 2_000_000;
    private const string CostColumns = "Bytes for each message | Collections | Wake-ups for each message";

    private static readonly int[] Lets = [250, 500, 1_000, 2_000, 5_000, 10_000];
    private static readonly double[] Fractions = [0.5, 0.9, 0.99, 0.999];

    public static void CompareDelays(int rounds)
    {
        const int Let = 1_000;
        var (nodes, bare) = Interleave(rounds, [Let])[Let];
        Console.WriteLine($"| us | p50 | p90 | p99 | p99.9 | {CostColumns} |\n|---|---|---|---|---|---|---|---|");
        var ours = Quantiles(nodes.SelectMany(round => round.Delays));
        var theirs = Quantiles(bare.SelectMany(round => round.Delays));
        var skews = Quantiles(nodes.SelectMany(round => round.Skews));
        Console.WriteLine($"| From a task's completion to its value on the other node | {Cells(ours)} | {Costs(nodes)} |");
        Console.WriteLine($"| From a bare publish to its subscriber | {Cells(theirs)} | {Costs(bare)} |");
        Console.WriteLine($"| Ratio | {string.Join(" | ", ours.Zip(theirs, (a, b) => $"{a / b:0.00}"))} | | | |");
        Console.WriteLine($"| Between the two nodes' actuators | {Cells(skews)} | | | |");
    }

    public static void FindShortestLet(int rounds)
    {
        static double LateShare(List<Passage> all) => 100.0 * all.Sum(round => round.Late) / all.Sum(round => round.Delays.Count);

        var results = Interleave(rounds, Lets);
        Console.WriteLine($"| LET, us | Values | Late | p99.9, us | {CostColumns} | Bare: late | Bare: p99.9, us |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (var (let, (nodes, bare)) in results)
        {
            Console.WriteLine(
                $"| {let:#,0} | {nodes.Sum(round => round.Delays.Count):#,0} | {LateShare(nodes):0.000}% "
                + $"| {Quantiles(nodes.SelectMany(round => round.Delays))[^1]:#,0} | {Costs(nodes)} "
                + $"| {LateShare(bare):0.000}% | {Quantiles(bare.SelectMany(round => round.Delays))[^1]:#,0} |");
        }

        var holding = Lets.Where(let => LateShare(results[let].Nodes) <= 0.1).Select(let => $"{let:#,0} us");
        Console.WriteLine($"\nThe shortest LET that holds for 99.9%: {holding.FirstOrDefault() ?? "none of these"}");
    }

    private static Dictionary<int, (List<Passage> Nodes, List<Passage> Bare)> Interleave(int rounds, int[] lets)
    {
        using var server = new NatsServer();

        // This has the code of both ways compiled and optimised.
        Ways.Nodes(server, 1_000, 2_000);
        Ways.Bare(server, 1_000, 2_000);
        var results = lets.ToDictionary(let => let, _ => (Nodes: new List<Passage>(), Bare: new List<Passage>()));
        List<long> steal = [];
        for (var round = 0; round < rounds; round++)
        {
            var before = Statistics.StealTime();
            foreach (var (let, (nodes, bare)) in results)
            {
                nodes.Add(Ways.Nodes(server, let, RoundMicroseconds / let));
                bare.Add(Ways.Bare(server, let, RoundMicroseconds / let));
            }

            steal.Add(Statistics.StealTime() - before);
        }

        Console.WriteLine($"Steal time of each round, in ms: {string.Join(' ', steal)}\n");
        return results;
    }

    private static double[] Quantiles(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return Array.ConvertAll(Fractions, fraction => Statistics.Quantile(sorted, fraction));
    }

    private static string Cells(double[] values) => string.Join(" | ", values.Select(value => $"{value:#,0.0}"));

    private static string Costs(List<Passage> rounds)
    {
        var costs = rounds.ConvertAll(round => round.Cost);
        double messages = costs.Sum(cost => cost.Messages);
        return $"{costs.Sum(cost => cost.Bytes) / messages:#,0.0} | {costs.Sum(cost => cost.Collections)} "
            + $"| {costs.Sum(cost => cost.WakeUps) / messages:0.0}";
    }
}
