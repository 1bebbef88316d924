using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>What a chain of nodes sends over the embedded bus in real time. Each reads one task of the node before it, with a LET of 100 ms.</summary>
internal static class TrafficBenchmark
{
    private const int Instants = 30;

    public static void Run()
    {
        Console.WriteLine(
            "| Nodes | Imports that cross | Results for each instant | Statuses for each second | The same for each node |\n|---|---|---|---|---|");
        for (var count = 2; count <= 64; count *= 2)
        {
            Measure(count);
        }
    }

    private static void Measure(int count)
    {
        using var folder = new TempFolder();
        var modules = GiottoApp.Modules.Where(module => module.Name.StartsWith("chain.", StringComparison.Ordinal))
            .OrderBy(module => module.Name).Take(count).ToList();
        var (bus, placement) = (new EmbeddedBus(), folder.Write("nodes", Placements.Text([.. modules.Select((module, index) => $"{module.Name}:n{index}")])));
        var machines = modules.Select((_, index) => new EMachine(modules, new MachineOptions
        {
            Priority = 0,
            LockMemory = false,
            MaxSpin = TimeSpan.Zero,
            Scheduling = SchedulingPolicy.Inline,
            Node = { PlacementFile = placement, Name = $"n{index}", Bus = bus },
        })).ToList();
        machines.ForEach(machine => machine.Start());

        // Halfway between two releases, so that no result is under way.
        (long Results, long All) At(int instant)
        {
            while (machines[0].GetStatistics().Time.TotalMilliseconds < (100 * instant) + 50)
            {
                Thread.Sleep(2);
            }

            return (machines.Sum(machine => machine.Node!.GetStatistics().MessagesSent), bus.Delivered);
        }

        var (first, last) = (At(10), At(10 + Instants));
        var statuses = (last.All - first.All - (last.Results - first.Results)) / (Instants / 10.0);
        Console.WriteLine($"| {count} | {count - 1} | {(double)(last.Results - first.Results) / Instants:0.0} | {statuses:#,0} | {statuses / count:0} |");
        machines.ForEach(machine => machine.Dispose());
    }
}
