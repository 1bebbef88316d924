using System.Globalization;
using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>How time and memory grow with the size of a program, and with the length of a run.</summary>
internal static class ScaleBenchmark
{
    public static void Programs()
    {
        var tool = Measured.BuildTool();
        foreach (var (name, write) in LargePrograms.All)
        {
            var (small, large) = (Measure(tool, write(1_000)), Measure(tool, write(10_000)));
            Console.WriteLine(name);
            foreach (var (step, first, second) in ((string[])["analyze", "build", "run"]).Zip(small, large))
            {
                Console.WriteLine($"  {step}: {first} and {second}; {second.Seconds / first.Seconds:0.0} and {second.Mebibytes / first.Mebibytes:0.0} times");
            }
        }
    }

    public static void Streams()
    {
        var tool = Measured.BuildTool();
        using var folder = new TempFolder();
        folder.Write(
            "P.xg", "program P { port int s; int o; task t(int i) output (int o) { o = i; } { whenever [10] react { release t(s)(o); } until [10]; } }");
        foreach (var (length, rows) in (ReadOnlySpan<(string, int)>)[("1min", 6_000), ("1h", 360_000), ("24h", 8_640_000)])
        {
            foreach (var isSorted in (ReadOnlySpan<bool>)[true, false])
            {
                File.WriteAllLines(folder["in.csv"], Enumerable.Range(0, rows).Select(row => isSorted ? row : rows - row)
                    .Select(row => string.Create(CultureInfo.InvariantCulture, $"{row * 10_000L},sensor,P.s,{row}")).Prepend("time_us,kind,name,value"));
                var run = Measured.Run(folder, "dotnet", tool, "run", "P.xg", "--simulate", "--for", length, "--inputs", "in.csv", "--trace", "out.csv");
                Console.WriteLine($"{length}, {(isSorted ? "sorted" : "reversed")}: {run}, for a trace of {new FileInfo(folder["out.csv"]).Length >> 20} MiB");
            }
        }
    }

    private static Measured[] Measure(string tool, IEnumerable<(string File, string Text)> sources)
    {
        using var folder = new TempFolder();
        string[] files = [.. sources.Select(source => folder.Write(source.File, source.Text))];
        folder.Write("Program.cs", $"return GiottoApp.Run(args); {LargePrograms.Functions}");
        folder.Write("App.csproj", Measured.Project("<OutputType>Exe</OutputType><UseSharedCompilation>false</UseSharedCompilation>"));
        return
        [
            Measured.Run(folder, "dotnet", [tool, "analyze", .. files]),
            Measured.Run(folder, "dotnet", "build", "-c", "Release", "--no-dependencies", "-m:1"),
            Measured.Run(folder, "dotnet", "bin/Release/net10.0/App.dll", "--simulate", "--for", "1min"),
        ];
    }
}
