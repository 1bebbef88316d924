using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>The builds and the invocations of many instances, beside the same tasks written out.</summary>
internal sealed class InstanceBenchmark(TempFolder folder, InstalledApps apps, int rounds)
{
    private const int Count = 1_000;
    private const int Milliseconds = 400_000;

    private const string Task = "{ input int i; output int o := 0; uses Work.addOne(i, o); }";

    private static readonly (string, string) Work =
        ("Work.cs", "static class Work { public static void AddOne(int input, ref int output) => output = input + 1; }");

    private static readonly (string, string) Template = ("Cell.tdl", $$"""
        template Cell {
          parameter int number;
          input int before;
          public task t {{Task}}
          start mode m [period=1ms] { task [1] t(before); }
        }
        """);

    public static void Run(int rounds)
    {
        using var folder = new TempFolder();
        new InstanceBenchmark(folder, new InstalledApps(folder, Measured.Install(folder)), rounds).Run();
    }

    // In each of the three forms, every task reads the one before it in a ring.
    private static string Each(int count, Func<string, string, int, string> line) => string.Concat(
        Enumerable.Range(0, count).Select(index => line($"c{index:000}", $"c{(index + count - 1) % count:000}", index)));

    private static (string, string) Instances(int count, int edit = 0) => ("Row.tdl", $$"""
        module Row {
          import Cell;
          instance
        {{Each(count, (name, before, index) => $"{name} = Cell(number = {index + edit}, before = {before}.t.o);\n")}}
        }
        """);

    private static (string, string) Tasks() => ("Row.tdl", $$"""
        module Row {
        {{Each(Count, (name, _, _) => $"task {name} {Task}\n")}}
          start mode m [period=1ms] { task {{Each(Count, (name, before, _) => $"[1] {name}({before}.o);\n")}} }
        }
        """);

    private static (string, string) Module(int index) => ($"C{index:000}.tdl", $$"""
        module C{{index:000}} {
          import C{{(index + Count - 1) % Count:000}} as Before;
          public task t {{Task}}
          start mode m [period=1ms] { task [1] t(Before.t.o); }
        }
        """);

    private void Run()
    {
        apps.BuildApp("Few", Work, Template, Instances(10));
        var many = apps.BuildApp("Many", Work, Template, Instances(Count));
        var builds = Enumerable.Range(1, rounds + 2)
            .Select(edit => (Few: Rebuild("Few", 10, edit), Many: Rebuild("Many", Count, edit)))
            .ToList()[2..];
        Console.WriteLine(
            $"A build after an edit: 10 instances {Statistics.Median(builds.Select(round => round.Few)):0.00} s, "
            + $"1,000 instances {Statistics.Median(builds.Select(round => round.Many)):0.00} s "
            + $"({Statistics.Median(builds.Select(round => round.Many / round.Few)):0.00})");

        (string Name, string App)[] forms =
        [
            ("1,000 instances", many),
            ("1,000 modules", apps.BuildApp("Modules", [Work, .. Enumerable.Range(0, Count).Select(Module)])),
            ("1,000 tasks in one module", apps.BuildApp("Tasks", Work, Tasks())),
        ];
        var costs = Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(forms, form => CostOf(form.App))).ToList();
        foreach (var (index, form) in forms.Index())
        {
            Console.WriteLine(
                $"An invocation among {form.Name}: {Statistics.Median(costs.Select(round => round[index])):0.0} ns "
                + $"(instances to this: {Statistics.Median(costs.Select(round => round[0] / round[index])):0.00})");
        }
    }

    private double Rebuild(string name, int count, int edit)
    {
        var (file, text) = Instances(count, edit);
        folder.Write($"{name}/{file}", text);
        return Statistics.Measure(() => apps.Build(name)).Nanoseconds / 1e9;
    }

    // In nanoseconds, without the start of the process.
    private double CostOf(string app)
    {
        var start = apps.Launch(app, "--simulate", "--for", "0");
        return (apps.Launch(app, "--simulate", "--for", $"{Milliseconds}ms") - start) * 1e6 / Milliseconds / Count;
    }
}
