namespace Giotto.Benchmarks;

/// <summary>The cost of one task invocation in simulation, beside two hand-written loops, in interleaved rounds.</summary>
internal static class SimulationBenchmark
{
    private const int Rounds = 31;
    private const int InvocationsPerRound = 2_130_000;

    public static void Run()
    {
        Console.WriteLine("| Modules | Giotto, ns | Scanning loop, ns | Ratio | Table loop, ns | Ratio | With a listener, ns | Bytes |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        Compare<chain.Link00>(1, run => run.Module.T9.O);
        Compare<chain.Link09>(10, run => run.Module.T9.O);
        Compare<chain.Link99>(100, run => run.Module.T9.O);
    }

    private static void Compare<T>(int modules, Func<Simulation<T>, int> result)
        where T : IModule
    {
        var periods = InvocationsPerRound / (modules * HandWritten.InvocationsPerPeriod);
        var (ticks, invocations) = (periods * HandWritten.TicksPerPeriod, (double)periods * modules * HandWritten.InvocationsPerPeriod);
        var (scan, table) = (new HandWritten(modules), new HandWritten(modules));
        using var plain = Simulation.Start<T>();
        using var observed = Simulation.Start<T>(options => options.Listeners.Add(_ => { }));
        Action<int>[] contestants =
        [
            count => plain.Advance(TimeSpan.FromMilliseconds(count)),
            count => scan.Scan(count),
            count => table.Table(count),
            count => observed.Advance(TimeSpan.FromMilliseconds(count)),
        ];

        // The machine's advance includes its last instant, so the loops take one tick more.
        scan.Scan(1);
        table.Table(1);
        var rounds = Enumerable.Range(0, Rounds).Select(_ => contestants.Select(run => Statistics.Measure(() => run(ticks))).ToList()).ToList();
        if (new[] { scan.Result, table.Result, result(observed) }.Any(other => other != result(plain) || other == 0))
        {
            throw new InvalidOperationException("The contestants computed different values.");
        }

        double Cost(int index) => Statistics.Median(rounds.Select(round => round[index].Nanoseconds / invocations));
        double Ratio(int index) => Statistics.Median(rounds.Select(round => round[0].Nanoseconds / round[index].Nanoseconds));
        Console.WriteLine(
            $"| {modules} | {Cost(0):0.00} | {Cost(1):0.00} | {Ratio(1):0.0} | {Cost(2):0.00} | {Ratio(2):0.0} | {Cost(3):0.0} | {rounds[^1].Sum(item => item.Bytes)} |");
    }
}
