using System.Globalization;
using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>The time of the analysis in a real build, beside that of the C# compiler, as MSBuild reports them.</summary>
internal static class AnalysisBenchmark
{
    private const int Modules = 100;

    private static readonly int[] Frequencies = [100, 50, 20, 10, 10, 10, 5, 5, 2, 1];

    public static void Run(int rounds)
    {
        using var folder = new TempFolder();
        var chain = string.Join(',', Enumerable.Range(0, Modules).SelectMany(module => Frequencies.Select((_, task) => $"M{module}.t{task}")));
        var project = folder.Write("Big.csproj", Measured.Project("<GiottoCores>2</GiottoCores>", $"""<GiottoLatencyBudget Include="{chain}" Max="1h" />"""));
        folder.Write("Work.cs", "static class Work { public static void Step(int i, ref int o) => o = i + 1; public static bool Go() => true; }");
        var results = Enumerable.Range(0, rounds + 1).Select(round =>
        {
            Enumerable.Range(0, Modules).ToList().ForEach(module => folder.Write($"M{module}.tdl", Module(module, round)));
            return Build(project);
        }).ToList()[1..];
        var (analysis, compiler) = (Statistics.Median(results.Select(item => item["GiottoAnalyze"])), Statistics.Median(results.Select(item => item["Csc"])));
        Console.WriteLine($"Analysis {analysis:#,0} ms, C# compiler {compiler:#,0} ms, ratio {analysis / compiler:0.00}");
    }

    private static string Module(int index, int round)
    {
        var tasks = Frequencies.Select((_, task) => $"public task t{task} [wcet=3us] {{ input int i; output int o := {round}; uses Work.step(i, o); }}");
        var first = index == 0 ? "t9.o" : $"M{index - 1}.t9.o";
        var modes = Enumerable.Range(0, 3).Select(mode => $"{(mode == 0 ? "start " : "")}mode m{mode} [{100 << mode}ms] {{ task "
            + string.Concat(Frequencies.Select((frequency, task) => $"[{frequency}] t{task}({(task == 0 ? first : $"t{task - 1}.o")}); "))
            + $"mode [1] if Work.go() then m{(mode + 1) % 3}; }}");
        return $"module M{index} {{ {(index == 0 ? "" : $"import M{index - 1};")}\n{string.Join('\n', tasks.Concat(modes))} }}";
    }

    // The summary's last part has a line such as "1234 ms  Csc  1 calls" for each task.
    private static Dictionary<string, double> Build(string project)
    {
        var log = Commands.Run(".", "dotnet", "build", project, "-c", "Release", "--no-dependencies", "-clp:PerformanceSummary", "-tl:off");
        return log.Split("Task Performance Summary")[^1].Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Where(words => words is [_, "ms", _, ..])
            .ToDictionary(words => words[2], words => double.Parse(words[0], CultureInfo.InvariantCulture));
    }
}
