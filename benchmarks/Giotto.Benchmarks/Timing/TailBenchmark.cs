namespace Giotto.Benchmarks;

/// <summary>The tail of lateness at 1 kHz, counted as cyclictest counts it, in many short interleaved rounds.</summary>
internal static class TailBenchmark
{
    private const int PeriodUs = 1_000;
    private const int Periods = 1_000;

    private static readonly double[] Fractions = [0.5, 0.9, 0.99, 0.999, 1];

    public static void Run(int rounds)
    {
        (string Name, Func<Round> Run)[] contestants =
        [
            ("cyclictest", () => Contestants.Cyclictest(PeriodUs, Periods, new MachineOptions().Priority)),
            ("Giotto", () => Contestants.Giotto(PeriodUs, Periods, _ => { })),
            ("Giotto, five tasks", () => Contestants.Giotto(new Chord(Periods), PeriodUs, new() { Duration = Length })),
            ("Giotto, --cpus 0", () => Contestants.Giotto(PeriodUs, Periods, options => options.Processors.Add(0))),
        ];
        var results = contestants.ToDictionary(contestant => contestant.Name, _ => new List<Round>());
        List<string> steal = [];
        for (var round = 0; round < rounds; round++)
        {
            var before = Statistics.StealTime();
            Array.ForEach(contestants, contestant => results[contestant.Name].Add(contestant.Run()));
            steal.Add($"{Statistics.StealTime() - before}");
        }

        Console.WriteLine($"Steal time of each round, in ms: {string.Join(' ', steal)}\n");
        Console.WriteLine("| us | p50 | p90 | p99 | p99.9 | max | To cyclictest at p50, p90, p99 | Outside stalls | Overruns | Core |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|---|");
        var peer = results["cyclictest"].SelectMany(round => round.Lateness).Order().ToList();
        foreach (var (name, all) in results)
        {
            var sorted = name == "cyclictest" ? peer : [.. all.SelectMany(round => StallsOnce(round.Lateness)).Order()];
            var quantiles = Fractions.Select(fraction => $"{Statistics.Quantile(sorted, fraction):#,0.0}");
            var ratios = Fractions[..3].Select(fraction =>
                $"{Statistics.Quantile(sorted, fraction) / Statistics.Quantile(peer, fraction):0.00}");
            var outside = 100.0 * sorted.Count / (sorted.Count + sorted.Sum(late => Math.Floor(late / PeriodUs)));
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", quantiles)} | {string.Join(", ", ratios)} | {outside:0.00}% "
                + $"| {all.Sum(round => round.Overruns)} | {100 * all.Average(round => round.CoreShare):0.0}% |");
        }
    }

    private static TimeSpan Length => TimeSpan.FromMicroseconds(PeriodUs * Periods);

    // cyclictest leaves out the periods that were already due when a late one woke.
    public static IEnumerable<double> StallsOnce(IReadOnlyList<double> lateness)
    {
        for (var index = 0; index < lateness.Count; index += 1 + (int)(lateness[index] / PeriodUs))
        {
            yield return lateness[index];
        }
    }
}
