using System.Globalization;
using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>
/// Whole processes from launch to exit, built in Release from the installed
/// product, beside console apps written by hand.
/// </summary>
internal sealed class AppBenchmark(TempFolder folder, InstalledApps apps, int rounds)
{
    private const long Invocations = 1_065_000_000;
    private const long TracedInvocations = 10_650_000;

    private const string ByHand = """
        var loops = new Giotto.Benchmarks.HandWritten(int.Parse(args[0]));
        if (args.Length > 2) loops.TraceTable(long.Parse(args[1]) + 1, args[2]); else loops.Table(long.Parse(args[1]) + 1);
        return loops.Result > 0 ? 0 : 1;
        """;

    public static void Run(int rounds)
    {
        using var folder = new TempFolder();
        new AppBenchmark(folder, new InstalledApps(folder, Measured.Install(folder)), rounds).Run();
    }

    private static string Source(string name) =>
        File.ReadAllText(Repository.PathOf("benchmarks", "Giotto.Benchmarks", "Chain", name));

    private static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);

    private static long TicksFor(long invocations, int modules) =>
        invocations / (modules * HandWritten.InvocationsPerPeriod) * HandWritten.TicksPerPeriod;

    private static (string, string) Link(int number) => ($"Link{number:00}.tdl", Source("Link.tdl.in")
        .Replace("NUMBER", $"{number:00}", StringComparison.Ordinal)
        .Replace("IMPORT", number == 0 ? "" : $"import chain.Link{number - 1:00};", StringComparison.Ordinal)
        .Replace("SOURCE", number == 0 ? "t9.o" : $"Link{number - 1:00}.t9.o", StringComparison.Ordinal));

    // It shares no code, since it calls its own class, and no schedule, since it might switch mode.
    private static (string, string)[] UnlikeLink(int number)
    {
        var (name, text) = Link(number);
        var timing = text
            .Replace("Giotto.Benchmarks.Work.", "", StringComparison.Ordinal)
            .Replace("t9(t8.o);", "t9(t8.o); mode [1] if never() then idle; } mode idle [1s] {", StringComparison.Ordinal);
        var functions = $$"""
            namespace Chain;

            public partial class Link{{number:00}}
            {
                private static void AddOne(int input, ref int output) => output = input + 1;

                private static bool Never() => false;
            }
            """;
        return [(name, timing), (Path.ChangeExtension(name, "cs"), functions)];
    }

    private void Run()
    {
        var work = ("Work.cs", Source("Work.cs"));
        var nothing = apps.Build("Nothing", "Microsoft.NET.Sdk", "return 0;");
        var byHand = apps.Build("ByHand", "Microsoft.NET.Sdk", ByHand, work, ("HandWritten.cs", Source("HandWritten.cs")));
        Console.WriteLine("| Work | Giotto, ms | By hand, ms | Ratio |");
        Console.WriteLine("|---|---|---|---|");
        foreach (var modules in new[] { 1, 10, 100 })
        {
            var numbers = Enumerable.Range(0, modules);
            var alike = apps.BuildApp($"Alike{modules}", [work, .. numbers.Select(Link)]);
            CompareSimulations("like", alike, byHand, modules);
            if (modules > 1)
            {
                var unlike = apps.BuildApp($"Unlike{modules}", [work, .. numbers.SelectMany(UnlikeLink)]);
                CompareSimulations("unlike", unlike, byHand, modules);
            }

            if (modules == 10)
            {
                CompareTraces(alike, byHand, modules);
            }
        }

        Commands.Run(folder.Root, "dotnet", "new", "giotto", "-o", "Template");
        var template = apps.Build("Template");
        Compare(
            "The app template's first instant, simulated",
            [template, "--simulate", "--for", "0"],
            [nothing],
            repeats: 10);
        Compare("The same in real time", [template, "--for", "0"], [nothing], repeats: 10);
    }

    private void CompareSimulations(string kind, string app, string byHand, int modules)
    {
        var ticks = TicksFor(Invocations, modules);
        Compare(
            $"A simulation of {10 * modules} tasks in {kind} modules",
            [app, "--simulate", "--for", $"{ticks}ms"],
            [byHand, Text(modules), Text(ticks)]);
    }

    private void CompareTraces(string app, string byHand, int modules)
    {
        var ticks = TicksFor(TracedInvocations, modules);
        Compare(
            $"{TracedInvocations:#,0} invocations with --trace",
            [app, "--simulate", "--for", $"{ticks}ms", "--trace", folder["giotto.csv"]],
            [byHand, Text(modules), Text(ticks), folder["hand.csv"]]);
        var rows = File.ReadLines(folder["giotto.csv"]).Where(row => !row.Contains(",mode,", StringComparison.Ordinal));
        if (!rows.SequenceEqual(File.ReadLines(folder["hand.csv"])))
        {
            throw new InvalidOperationException("The contestants wrote different rows.");
        }
    }

    private void Compare(string work, string[] giotto, string[] byHand, int repeats = 1)
    {
        var times = Enumerable.Range(0, rounds * repeats)
            .Select(_ => (Giotto: apps.Launch(giotto), ByHand: apps.Launch(byHand)))
            .ToList();
        var ours = Statistics.Median(times.Select(round => round.Giotto));
        var theirs = Statistics.Median(times.Select(round => round.ByHand));
        var ratio = Statistics.Median(times.Select(round => round.Giotto / round.ByHand));
        Console.WriteLine($"| {work} | {ours:#,0} | {theirs:#,0} | {ratio:0.0} |");
    }
}
