using static Giotto.Benchmarks.Statistics;

namespace Giotto.Benchmarks;

/// <summary>Runs loops of 1 kHz in interleaved rounds, and prints their lateness as cyclictest counts it.</summary>
internal static class TailTable
{
    public const int PeriodUs = 1_000;

    private const string Peer = "cyclictest";

    private static readonly double[] Fractions = [0.5, 0.9, 0.99, 0.999, 1];

    /// <returns>The rounds of each loop.</returns>
    public static Dictionary<string, List<Round>> Compare(
        int rounds, int periods, params (string Name, Func<Round> Run)[] loops)
    {
        loops = [(Peer, () => Contestants.Cyclictest(PeriodUs, periods, new MachineOptions().Priority)), .. loops];
        var results = loops.ToDictionary(loop => loop.Name, _ => new List<Round>());
        List<long> steal = [];
        for (var round = 0; round < rounds; round++)
        {
            var before = StealTime();
            Array.ForEach(loops, loop => results[loop.Name].Add(loop.Run()));
            steal.Add(StealTime() - before);
        }

        Console.WriteLine($"Steal time of each round, in ms: {string.Join(' ', steal)}\n");
        Print(results);
        return results;
    }

    /// <summary>The lateness of Giotto's rounds, as the table counts it.</summary>
    public static List<double> Sorted(IEnumerable<Round> rounds) =>
        [.. rounds.SelectMany(round => StallsOnce(round.Lateness)).Order()];

    public static string Quantiles(List<double> sorted) =>
        string.Join(" | ", Fractions.Select(fraction => $"{Quantile(sorted, fraction):#,0.0}"));

    private static void Print(Dictionary<string, List<Round>> results)
    {
        Console.WriteLine(
            "| us | p50 | p90 | p99 | p99.9 | max | To cyclictest at p50, p90, p99 | Outside stalls | Overruns | Core |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|---|");
        var peer = results[Peer].SelectMany(round => round.Lateness).Order().ToList();
        foreach (var (name, all) in results)
        {
            var sorted = name == Peer ? peer : Sorted(all);
            var ratios = Fractions[..3].Select(part => $"{Quantile(sorted, part) / Quantile(peer, part):0.00}");
            var outside = 100.0 * sorted.Count / (sorted.Count + sorted.Sum(late => Math.Floor(late / PeriodUs)));
            var costs = name == Peer
                ? "|"
                : $"{all.Sum(round => round.Overruns)} | {100 * all.Average(round => round.CoreShare):0.0}%";
            Console.WriteLine(
                $"| {name} | {Quantiles(sorted)} | {string.Join(", ", ratios)} | {outside:0.00}% | {costs} |");
        }
    }

    // cyclictest leaves out the periods that were already due when a late one woke.
    private static IEnumerable<double> StallsOnce(IReadOnlyList<double> lateness)
    {
        for (var index = 0; index < lateness.Count; index += 1 + (int)(lateness[index] / PeriodUs))
        {
            yield return lateness[index];
        }
    }
}
