using System.Text.Json.Nodes;
using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>The time and the gain of <c>giotto tune</c> for 200 tasks with 50 chains, beside <c>giotto analyze</c>.</summary>
internal static class TuneBenchmark
{
    private static readonly (string Name, int[] Periods, bool HasModes)[] Programs =
    [
        ("10 ms", [10], false),
        ("5 to 100 ms", [5, 10, 20, 50, 100], false),
        ("5 to 100 ms, two modes", [5, 10, 20, 50, 100], true),
        ("1 ms to 1 s", [1, 2, 5, 10, 10, 10, 20, 20, 50, 100, 100, 200, 1_000], false),
    ];

    public static void Run(int rounds)
    {
        var tool = Measured.BuildTool();
        foreach (var (name, periods, hasModes) in Programs)
        {
            using var folder = new TempFolder();
            var program = new ChainedProgram(tasks: 200, chains: 50, periods, hasModes);
            foreach (var (index, source) in program.Sources.Index())
            {
                folder.Write($"in/M{index}.tdl", source);
            }

            Measured Call(params string[] words) => Measured.Run(folder, "dotnet", [tool, .. words, .. program.ChainFlags]);

            var runs = Enumerable.Range(0, rounds)
                .Select(_ => (Tune: Call("tune", "in", "-o", "out"), Analyze: Call("analyze", "in", "--json")))
                .ToList();
            var seconds = Statistics.Median(runs.Select(run => run.Tune.Seconds));
            var processor = Statistics.Median(runs.Select(run => run.Tune.ProcessorSeconds));
            var ratio = Statistics.Median(runs.Select(run => run.Tune.ProcessorSeconds / run.Analyze.ProcessorSeconds));
            Console.WriteLine($"{name}: {seconds:0.0} s, {processor:0.0} s of processor time, {ratio:0.0} times that of analyze");
            Console.WriteLine($"  before: {Describe(runs[0].Analyze)}");
            Console.WriteLine($"  after: {Describe(Call("analyze", "out", "--json"))}");
            Console.WriteLine($"  {runs[0].Tune.Output.Split('\n').First(line => line.StartsWith("The worst", StringComparison.Ordinal))}");
        }
    }

    private static string Describe(Measured analysis)
    {
        var json = JsonNode.Parse(analysis.Output)!;
        var reactions = json["chains"]!.AsArray().Select(chain => (long)chain!["maxReactionUs"]! / 1_000.0).ToList();
        return $"worst {reactions.Max():0.0} ms, mean {reactions.Average():0.0} ms, {json["nodes"]![0]!["dispatcher"]!["verdict"]}";
    }
}
