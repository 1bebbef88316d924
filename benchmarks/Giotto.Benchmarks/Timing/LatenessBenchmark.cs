namespace Giotto.Benchmarks;

/// <summary>How late an actuator is driven, beside cyclictest and PeriodicTimer, in interleaved rounds.</summary>
internal static class LatenessBenchmark
{
    private const int RoundSeconds = 2;

    private static readonly double[] Fractions = [0.5, 0.9, 0.99, 0.999, 1];

    public static void Run(int rounds, string? plot)
    {
        var quiet = Compare("1 kHz", 1_000, rounds, liveKilobytes: 0,
            ("Giotto, no spin", periods => Contestants.Giotto(1_000, periods, options => options.MaxSpin = TimeSpan.Zero)),
            ("Giotto, no priority", periods => Contestants.Giotto(1_000, periods, options => options.Priority = 0)),
            ("PeriodicTimer", periods => Contestants.Timer(1_000, periods)));
        if (plot is not null)
        {
            File.WriteAllText(plot, LatenessPlot.Draw([.. quiet.Where(series => series.Name != "Giotto, no priority")]));
        }

        Compare("10 kHz", 100, rounds, liveKilobytes: 0,
            ("Giotto, inline tasks", periods => Contestants.Giotto(100, periods, options => options.Scheduling = SchedulingPolicy.Inline)));
    }

    public static void RunBesideGarbage(int rounds)
    {
        (string, Func<int, Round>) timer = ("PeriodicTimer", periods => Contestants.Timer(1_000, periods));
        Compare("1 kHz, beside a thread that allocates garbage", 1_000, rounds, liveKilobytes: 10, timer);
        Compare("1 kHz, beside a thread that allocates and keeps 10 MB", 1_000, rounds, liveKilobytes: 10_000, timer);
    }

    private static List<(string Name, List<double> Sorted)> Compare(
        string title, int periodUs, int rounds, int liveKilobytes, params (string Name, Func<int, Round> Run)[] others)
    {
        (string Name, Func<int, Round> Run)[] contestants =
        [
            ("Giotto", periods => Contestants.Giotto(periodUs, periods, _ => { })),
            ("cyclictest", periods => Contestants.Cyclictest(periodUs, periods, new MachineOptions().Priority)),
            .. others,
        ];
        using var garbage = liveKilobytes > 0 ? new Garbage(liveKilobytes) : null;
        var results = Enumerable.Range(0, rounds).SelectMany(_ => contestants)
            .Select(contestant => (contestant.Name, Round: contestant.Run(RoundSeconds * 1_000_000 / periodUs)))
            .ToLookup(result => result.Name, result => result.Round);
        var series = results.Select(result => (Name: result.Key, Sorted: result.SelectMany(round => round.Lateness).Order().ToList())).ToList();

        Console.WriteLine($"\n{title}, lateness in us{garbage?.Describe()}\n");
        Console.WriteLine("| | p50 | p90 | p99 | p99.9 | max | Periods delivered | Overruns | Share of a core | Drift of p50 |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|---|");
        foreach (var ((name, sorted), all) in series.Zip(results))
        {
            var quantiles = string.Join(" | ", Fractions.Select(fraction => Statistics.Quantile(sorted, fraction)).Select(Format));
            var share = all.Average(round => round.CoreShare);
            var drift = Statistics.Median(all.Select(round =>
                Statistics.Median(round.Lateness.TakeLast(round.Lateness.Count / 4)) - Statistics.Median(round.Lateness.Take(round.Lateness.Count / 4))));
            var delivered = name == "cyclictest" ? "" : $"{100.0 * sorted.Count / all.Sum(round => round.Periods):0.##}%";
            var overruns = name.StartsWith("Giotto", StringComparison.Ordinal) ? $"{all.Sum(round => round.Overruns)}" : "";
            Console.WriteLine($"| {name} | {quantiles} | {delivered} | {overruns} | {(garbage is not null || double.IsNaN(share) ? "" : $"{100 * share:0.0}%")} | {drift:0.0} |");
        }

        double Ratio(double fraction) => Statistics.Quantile(series[0].Sorted, fraction) / Statistics.Quantile(series[1].Sorted, fraction);
        Console.WriteLine($"\nGiotto to cyclictest: {Ratio(0.5):0.000} at p50, {Ratio(0.9):0.000} at p90.");
        return series;
    }

    private static string Format(double microseconds) => microseconds < 100 ? $"{microseconds:0.0}" : $"{microseconds:#,0}";
}
