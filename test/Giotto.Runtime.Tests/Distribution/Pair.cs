using Giotto.App;

namespace Giotto.Runtime.Tests.Distribution;

/// <summary>Sender on the node 'left' and Receiver on 'right'.</summary>
internal static class Pair
{
    private static readonly string[] Awkward = ["", "a,\"b\"", "=1+1", "é\\n😀", "\uD800", "\0", " [x] "];

    /// <summary>It only keeps a failure from hanging.</summary>
    public static TimeSpan Patience => TimeSpan.FromMinutes(1);

    public static Notes Notes { get; } = new(count => Awkward[count % Awkward.Length]);

    public static IReadOnlyList<ModuleDefinition> Modules { get; } = [.. GiottoApp.Modules.Where(module => module.Name is "Sender" or "Receiver")];

    public static Cluster Create(double? milliseconds, bool isSimulated = false, EmbeddedBus? bus = null, LatePolicy policy = LatePolicy.Wait) =>
        new(Modules, "Sender:left", "Receiver:right")
        {
            IsSimulated = isSimulated,
            Bus = bus ?? new EmbeddedBus(),
            Configure = options =>
            {
                options.Use(Notes).Duration = milliseconds is { } time ? Ms(time) : null;
                options.Node.LatePolicy = policy;
            },
        };

    /// <summary>The trace on one machine.</summary>
    public static List<string> Alone(long microseconds, IReadOnlyList<ModuleDefinition>? modules = null, Action<MachineOptions>? configure = null)
    {
        var options = new MachineOptions().Use(Notes);
        var rows = options.Record();
        configure?.Invoke(options);
        var machine = ProgramRun.Step(modules ?? Modules, options);
        machine.StepUntil(microseconds);
        machine.EndHere();
        return Placements.Sorted(rows);
    }

    public static void Reach(this Cluster.Member node, double milliseconds) => Eventually(() => node.Machine.Now >= milliseconds * 1_000);

    public static void Says(this Cluster.Member node, string warning)
    {
        SpinWait.SpinUntil(() => node.Warnings.Contains(warning), 2 * Patience);
        var heard = $"It said: {string.Join(" | ", node.Warnings)} {node.Run.Completion.Exception?.Message}";
        Assert.Contains(warning, node.Warnings, heard);
    }
}
