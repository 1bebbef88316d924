using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>Builds of the app template beside those of a plain console project, with the product installed as the README says.</summary>
internal static class BuildBenchmark
{
    private static readonly string[] Projects = ["Console", "WithPackage", "Giotto"];

    public static void Run(int rounds)
    {
        using var folder = new TempFolder();
        var version = Measured.Install(folder);
        string Dotnet(params string[] arguments) => Commands.Run(folder.Root, "dotnet", arguments);
        Dotnet("new", "console", "-o", "Console");
        Dotnet("new", "console", "-o", "WithPackage");
        Dotnet("add", "WithPackage", "package", "Giotto.Runtime", "--version", version);
        Dotnet("new", "giotto", "-n", "App", "-o", "Giotto");
        Array.ForEach(Projects, project => Dotnet("build", project));
        (string Name, Action<string> Prepare)[] cases =
        [
            ("No bin and no obj", project => Array.ForEach(["bin", "obj"], name => Directory.Delete(folder[$"{project}/{name}"], recursive: true))),
            ("After dotnet clean", project => Dotnet("clean", project)),
            ("Unchanged", _ => { }),
            ("A C# body edited", project =>
                folder.Write($"{project}/Edited.cs", $"static class Edited {{ public static long Now() => {DateTime.UtcNow.Ticks}; }}")),
        ];
        foreach (var (name, prepare) in cases)
        {
            var times = Enumerable.Range(0, rounds + 2).Select(_ => Array.ConvertAll(Projects, project =>
            {
                prepare(project);
                return Statistics.Measure(() => Dotnet("build", project)).Nanoseconds / 1e9;
            })).ToList()[2..];
            Console.WriteLine($"{name}: " + string.Join(", ", Projects.Select((project, index) =>
                $"{project} {Statistics.Median(times.Select(round => round[index])):0.00} s "
                + $"({Statistics.Median(times.Select(round => round[index] / round[0])):0.00})")));
        }
    }
}
