using System.Diagnostics;

namespace Giotto.Benchmarks;

/// <summary>What xGiotto's events cost in simulation, and how soon they take effect in real time.</summary>
internal static class EventBenchmark
{
    private const int Events = 100_000;
    private const int Raises = 500;

    public static void Run(int rounds)
    {
        CompareCrowds(rounds);
        SimulateAnHour(rounds);
        BodyBenchmark.Run(rounds);
        CompareDelays(rounds);
    }

    private static void CompareCrowds(int rounds)
    {
        using var alone = Simulation.Start<Crowd>();
        using var few = Simulation.Start<Crowd>();
        using var many = Simulation.Start<Crowd>();
        using var bell = Simulation.Start<Bell>();
        few.Module.RaiseFew();
        many.Module.RaiseMany();
        (string Name, Action<bool> Raise)[] cases =
            [("2004, alone", alone.Module.RaisePing), ("2004, beside 10 scopes", few.Module.RaisePing),
                ("2004, beside 10,000 scopes", many.Module.RaisePing), ("2003", bell.Module.RaisePush)];
        var results = Enumerable.Range(0, 3 * rounds).Select(_ => cases.Select(item => Statistics.Measure(() =>
        {
            for (var count = 0; count < Events; count++)
            {
                item.Raise(true);
            }
        })).ToList()).ToList();
        if (new[] { alone.Module.Count, few.Module.Count, many.Module.Count, bell.Module.Rings }.Any(count => count < (3 * rounds * Events / 2) - 1))
        {
            throw new InvalidOperationException("Events were lost.");
        }

        Console.WriteLine("| Program | For each event, ns | Ratio to the first | Bytes |\n|---|---|---|---|");
        foreach (var (index, (name, _)) in cases.Index())
        {
            var cost = Statistics.Median(results.Select(round => round[index].Nanoseconds / Events));
            var ratio = Statistics.Median(results.Select(round => round[index].Nanoseconds / round[0].Nanoseconds));
            Console.WriteLine($"| {name} | {cost:0} | {ratio:0.00} | {results[^1][index].Bytes} |");
        }
    }

    private static void SimulateAnHour(int rounds)
    {
        using var run = Simulation.Start<Crowd>();
        run.Module.RaiseMany();
        var hours = Enumerable.Range(0, rounds).Select(_ => Statistics.Measure(() =>
        {
            for (var second = 0; second < 3_600; second++)
            {
                run.Advance(TimeSpan.FromSeconds(1));
                run.Module.RaisePing();
            }
        }).Nanoseconds);
        Console.WriteLine($"\nAn hour with one event a second, beside 10,000 scopes that count time: {Statistics.Median(hours) / 1e6:0.0} ms.");
    }

    private static void CompareDelays(int rounds)
    {
        var results = Enumerable.Range(0, rounds).Select(_ => new[] { DelaysOfMachine(), DelaysOfThread() }).ToList();
        Console.WriteLine("\n| Delay, us | p50 | p90 | p99 |\n|---|---|---|---|");
        foreach (var (index, name) in Enumerable.Index(["From raising an event to its release", "From setting an AutoResetEvent to its thread"]))
        {
            var sorted = results.SelectMany(round => round[index]).Order().ToList();
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", Enumerable.Select([0.5, 0.9, 0.99], fraction => $"{Statistics.Quantile(sorted, fraction):0.0}"))} |");
        }
    }

    private static List<double> DelaysOfMachine()
    {
        var arrived = new long[1];
        using var machine = EMachine.Start<Bell>(options =>
            options.Listeners.Add(row => arrived[0] = row.Kind == TraceKind.Release ? Stopwatch.GetTimestamp() : arrived[0]));
        var bell = machine.Inputs<Bell>().Module;
        return Delays(() => bell.RaisePush(), arrived);
    }

    private static List<double> DelaysOfThread()
    {
        var arrived = new long[1];
        using var signal = new AutoResetEvent(false);
        var waiter = new Thread(() =>
        {
            for (var count = 0; count < Raises && signal.WaitOne(); count++)
            {
                arrived[0] = Stopwatch.GetTimestamp();
            }
        });
        waiter.Start();
        var delays = Delays(() => signal.Set(), arrived);
        waiter.Join();
        return delays;
    }

    // The other side is asleep again before each raise.
    private static List<double> Delays(Action raise, long[] arrived) => [.. Enumerable.Range(0, Raises).Select(_ =>
    {
        Thread.Sleep(2);
        var start = Stopwatch.GetTimestamp();
        raise();
        while (Volatile.Read(ref arrived[0]) < start)
        {
            Thread.Sleep(1);
        }

        return Stopwatch.GetElapsedTime(start, arrived[0]).TotalMicroseconds;
    })];
}
