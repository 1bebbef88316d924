using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Giotto.Benchmarks;

internal static partial class Mixed
{
    private static void Quick() => PreemptionBenchmark.Compute(20);

    private static void Heavy() => PreemptionBenchmark.Compute(40_000);
}

internal static partial class Twin
{
    private static void Heavy() => PreemptionBenchmark.Compute(70_000);
}

/// <summary>How often a 1 ms task misses its LET beside long ones, under each policy, in interleaved rounds.</summary>
internal static class PreemptionBenchmark
{
    private const int Milliseconds = 3_000;

    private static double _stepsPerMicrosecond;

    public static void Run(int rounds)
    {
        (string Name, string[] Modules, Func<MachineOptions> Options)[] cases =
        [
            ("One core, the 1 ms task alone", ["Pulse"], () => new MachineOptions { Processors = { 0 } }.Use(new Pulse(Milliseconds))),
            ("One core", ["Mixed"], () => new() { Processors = { 0 } }),
            ("One core, no priority", ["Mixed"], () => new() { Processors = { 0 }, Priority = 0 }),
            ("One core, NonPreemptiveEdf", ["Mixed"], () => new() { Processors = { 0 }, Scheduling = SchedulingPolicy.NonPreemptiveEdf }),
            ("Two cores, with 70 ms more", ["Mixed", "Twin"], () => new()),
        ];
        _stepsPerMicrosecond = Calibrate();
        var results = Enumerable.Range(0, rounds).SelectMany(_ => cases).ToLookup(item => item.Name, item => RunOnce(item.Modules, item.Options()));
        Console.WriteLine("| | LETs of 1 ms missed | LETs of 100 ms missed |");
        Console.WriteLine("|---|---|---|");
        foreach (var result in results)
        {
            var tasks = result.SelectMany(statistics => statistics.Tasks).ToLookup(task => task.Name.EndsWith("heavy", StringComparison.Ordinal));
            string Missed(bool heavy) =>
                tasks[heavy].Any() ? $"{tasks[heavy].Sum(task => task.Overruns):#,0} of {tasks[heavy].Sum(task => task.Runs):#,0}" : "";
            Console.WriteLine($"| {result.Key} | {Missed(false)} | {Missed(true)} |");
        }
    }

    /// <summary>Counts steps and not time, so that being preempted does not shorten the work.</summary>
    public static void Compute(double microseconds) => Spin((int)(microseconds * _stepsPerMicrosecond));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static uint Spin(int steps)
    {
        var value = 1u;
        while (steps-- > 0)
        {
            value = (value * 1664525) + 1013904223;
        }

        return value;
    }

    private static double Calibrate() => Enumerable.Range(0, 20).Max(_ =>
    {
        const int Steps = 2_000_000;
        var start = Stopwatch.GetTimestamp();
        Spin(Steps);
        return Steps / Stopwatch.GetElapsedTime(start).TotalMicroseconds;
    });

    private static RunStatistics RunOnce(string[] modules, MachineOptions options)
    {
        options.Duration = TimeSpan.FromMilliseconds(Milliseconds);
        using var machine = new EMachine(GiottoApp.Modules.Where(module => modules.Contains(module.Name)), options);
        machine.Start();
        machine.Completion.Wait();
        return machine.GetStatistics();
    }
}
