using System.Diagnostics;
using static Giotto.Benchmarks.Statistics;
using static Giotto.Benchmarks.TailTable;

namespace Giotto.Benchmarks;

/// <summary>What a monitor costs the app in lateness, and whether its page keeps up.</summary>
internal static class MonitorBenchmark
{
    private const int Periods = 2_000;
    private const int Signals = 20;
    private const int SecondsOfALook = 30;

    // Counts the frames of the first plot, and notes each step of a port that is not one period long.
    private const string Counters = """
        () => {
          window.counts = { frames: 0, points: 0, holes: 0 };
          new MutationObserver(() => counts.frames++)
            .observe(document.querySelector('.chart'), { attributeFilter: ['data-to'] });
          const append = Series.prototype.append;
          Series.prototype.append = function (points) {
            const times = this.subject.source === 'value' ? [...this.times.slice(-1), ...points.times] : [];
            counts.points += Math.max(0, times.length - 1);
            counts.holes += times.filter((time, index) => index > 0 && time - times[index - 1] !== 1000).length;
            append.call(this, points);
          };
        }
        """;

    /// <param name="rounds">How often each contestant runs.</param>
    /// <param name="part">One of lateness and page, or null for both.</param>
    public static void Run(int rounds, string? part)
    {
        var tool = Measured.BuildTool();
        Dictionary<string, Action<Watcher>> parts = new()
        {
            ["lateness"] = watcher => CompareLateness(rounds, watcher),
            ["page"] = FollowTwentySignals,
        };
        var chosen = parts.Where(item => (part ?? item.Key) == item.Key).ToList();
        Console.Error.Write(chosen.Count == 0 ? $"The parts are {string.Join(", ", parts.Keys)}.\n" : "");
        foreach (var (_, measure) in chosen)
        {
            using var watcher = new Watcher(tool);
            measure(watcher);
            Console.WriteLine($"\nLoad average at the end: {File.ReadAllText("/proc/loadavg").Split(' ')[0]}\n");
        }
    }

    private static void CompareLateness(int rounds, Watcher watcher)
    {
        static Round Loop(string? monitor) => Contestants.Giotto(PeriodUs, Periods, options => options.Monitor = monitor);

        using (EMachine.Start<Pulse>(options => options.Use(new Pulse(1_000_000)).Monitor = watcher.Name))
        {
            watcher.Plot("Pulse.pin");
        }

        var results = Compare(
            rounds,
            Periods,
            ("Giotto", () => Loop(null)),
            ("Giotto, published", () => Loop($"{watcher.Name}-unwatched")),
            ("Giotto, watched", () => Loop(watcher.Name)));

        Console.WriteLine("\n| p90 | us | To Giotto | The same, median of the rounds |\n|---|---|---|---|");
        static double P90(IEnumerable<Round> taken) => Quantile(Sorted(taken), 0.9);
        var plain = results["Giotto"];
        foreach (var (name, all) in results.Skip(1))
        {
            var ratios = all.Zip(plain, (round, peer) => P90([round]) / P90([peer]));
            Console.WriteLine($"| {name} | {P90(all):0.00} | {P90(all) / P90(plain):0.00} | {Median(ratios):0.00} |");
        }
    }

    private static void FollowTwentySignals(Watcher watcher)
    {
        using var machine = new EMachine(
            GiottoApp.Modules.Where(module => module.Name == "Sea"), new MachineOptions { Monitor = watcher.Name });
        machine.Start();
        for (var signal = 1; signal <= Signals; signal++)
        {
            watcher.Plot($"Sea.w{signal:00}.swing.height");
        }

        Thread.Sleep(2_000);
        watcher.Page.EvaluateFunctionAsync(Counters).Wait();
        Console.WriteLine($"{Signals} ports at 1 kHz, each in a plot of its own, for {SecondsOfALook} s.\n");
        Console.WriteLine("| Plots of | Points a second | Holes | Frames a second | Behind the app in ms: p50 | max | Tool: core | MiB |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        Look(watcher, machine, seconds: 10);
        Thread.Sleep(TimeSpan.FromSeconds(60 - SecondsOfALook));
        Look(watcher, machine, seconds: 60);
    }

    private static void Look(Watcher watcher, EMachine machine, int seconds)
    {
        watcher.Page.SelectAsync("#span", $"{seconds}000000").Wait();
        watcher.Page.EvaluateExpressionAsync("counts = { frames: 0, points: 0, holes: 0 }").Wait();
        watcher.Tool.Refresh();
        var cpu = watcher.Tool.TotalProcessorTime;
        var clock = Stopwatch.StartNew();
        List<double> behind = [];
        for (; clock.Elapsed.TotalSeconds < SecondsOfALook; Thread.Sleep(250))
        {
            var drawn = watcher.Page.EvaluateExpressionAsync<double>("Number(document.querySelector('.chart').dataset.to)").Result;
            behind.Add(machine.GetStatistics().Time.TotalMilliseconds - (drawn / 1_000));
        }

        var counts = watcher.Page.EvaluateExpressionAsync<double[]>("[counts.points, counts.holes, counts.frames]").Result;
        var elapsed = clock.Elapsed;
        watcher.Tool.Refresh();
        Console.WriteLine(
            $"| {seconds} s | {counts[0] / elapsed.TotalSeconds:#,0} | {counts[1]} | {counts[2] / elapsed.TotalSeconds:0.0} "
            + $"| {Median(behind):0} | {behind.Max():0} | {100 * ((watcher.Tool.TotalProcessorTime - cpu) / elapsed):0}% "
            + $"| {watcher.Tool.PeakWorkingSet64 >> 20} |");
    }
}
