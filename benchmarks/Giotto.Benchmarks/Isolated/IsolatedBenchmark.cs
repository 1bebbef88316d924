using System.Diagnostics;
using Giotto.Tests;
using static Giotto.Benchmarks.BeaconRun;
using static Giotto.Benchmarks.Statistics;

namespace Giotto.Benchmarks;

/// <summary>What isolation gains beside an app that allocates, and what it costs a feed and the start.</summary>
internal static class IsolatedBenchmark
{
    private const int Periods = 2_000;
    private const int Feeds = 400;

    private const string StartsAMachine = """
        using var machine = EMachine.Start<Bare.Idle>(options => options.Isolated = args.Length > 2);
        """;

    private const string Idle = """
        module Idle { sensor int level; actuator int shown := 0; start mode m [1ms] { actuator [1] shown := level; } }
        """;

    /// <param name="rounds">How often each contestant runs.</param>
    /// <param name="part">One of lateness, feed and start, or null for all.</param>
    public static void Run(int rounds, string? part)
    {
        using var folder = new TempFolder();
        Environment.SetEnvironmentVariable(Beacon.NotesVariable, folder["notes"]);
        Dictionary<string, Action> parts = new()
        {
            ["lateness"] = () => CompareLateness(rounds),
            ["feed"] = () => CompareFeeds(rounds),
            ["start"] = () => CompareStarts(rounds, folder),
        };
        var chosen = parts.Where(item => (part ?? item.Key) == item.Key).ToList();
        Console.Error.Write(chosen.Count == 0 ? $"The parts are {string.Join(", ", parts.Keys)}.\n" : "");
        chosen.ForEach(item => item.Value());
    }

    private static void CompareLateness(int rounds)
    {
        static Round Machine(bool isIsolated) =>
            new BeaconRun(isIsolated, _ => Thread.Sleep(Periods * PeriodUs / 1_000)).ToRound();

        using var garbage = new PacedGarbage();
        TailTable.Compare(
            rounds,
            Periods,
            ("Giotto", () => Machine(isIsolated: false)),
            ("Giotto, isolated", () => Machine(isIsolated: true)));
        Console.WriteLine($"\nThat is 1 kHz beside a thread that allocates {garbage}.");
    }

    private static void CompareFeeds(int rounds)
    {
        var results = Enumerable.Range(0, 2 * rounds).SelectMany(turn => Feed(isIsolated: turn % 2 == 1, new Random(turn)))
            .ToLookup(feed => feed.IsIsolated);
        Console.WriteLine("\nFeeds at random times into a loop of 1 kHz.\n");
        Console.WriteLine("| us | The call, p50 | To the setter: p50 | p90 | p99 | p99.9 | max | Missed the next instant |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        foreach (var feeds in results)
        {
            Console.WriteLine(
                $"| {(feeds.Key ? "Giotto, isolated" : "Giotto")} | {Median(feeds.Select(feed => feed.Call)):0.0} "
                + $"| {TailTable.Quantiles([.. feeds.Select(feed => feed.Delay).Order()])} "
                + $"| {feeds.Count(feed => feed.HasMissed)} of {feeds.Count()} |");
        }
    }

    private static List<FeedResult> Feed(bool isIsolated, Random random)
    {
        List<(long Begin, long End)> calls = [];
        var run = new BeaconRun(isIsolated, machine =>
        {
            var beacon = machine.Inputs<Beacon>().Module;
            while (calls.Count < Feeds)
            {
                Thread.Sleep(2);
                Thread.SpinWait(random.Next(10_000));
                var begin = Stopwatch.GetTimestamp();
                beacon.Fed = calls.Count + 1;
                calls.Add((begin, Stopwatch.GetTimestamp()));
            }

            Thread.Sleep(100);
        });

        List<FeedResult> results = [];
        foreach (var (index, call) in calls.Index())
        {
            // The next instant is the first that is due after the call has returned.
            var next = (int)Math.Max(1, Math.Ceiling(run.TimeOf(call.End) / PeriodUs));
            if (Array.FindIndex(run.Flashes, flash => flash.Seen > index) is >= 0 and var seen)
            {
                var delay = run.TimeOf(run.Flashes[seen].Stamp) - run.TimeOf(call.Begin);
                var duration = run.TimeOf(call.End) - run.TimeOf(call.Begin);
                results.Add(new FeedResult(isIsolated, duration, delay, HasMissed: seen > next));
            }
        }

        return results;
    }

    private static void CompareStarts(int rounds, TempFolder folder)
    {
        var version = Measured.Install(folder);
        var apps = new InstalledApps(folder, version);
        Dictionary<string, string> programs = new()
        {
            ["GiottoApp"] = apps.BuildApp("App", ("Idle.tdl", Idle)),
            ["EMachine"] = apps.Build("Bare", $"Giotto.Sdk/{version}", StartsAMachine, ("Idle.tdl", Idle)),
        };
        Console.WriteLine("\nFrom launch to exit, with one instant.\n");
        Console.WriteLine("| ms, median | Plain | Isolated | Added, in plain starts |");
        Console.WriteLine("|---|---|---|---|");
        foreach (var (name, program) in programs)
        {
            var times = Enumerable.Range(0, rounds)
                .Select(_ => (Plain: apps.Launch(program, "--for", "0ms"),
                    Isolated: apps.Launch(program, "--for", "0ms", "--isolated")))
                .ToList();
            var plain = Median(times.Select(time => time.Plain));
            var isolated = Median(times.Select(time => time.Isolated));
            Console.WriteLine($"| {name} | {plain:0} | {isolated:0} | {(isolated - plain) / plain:0.00} |");
        }
    }

    private sealed record FeedResult(bool IsIsolated, double Call, double Delay, bool HasMissed);
}
