global using static Giotto.Runtime.Tests.Helpers;

namespace Giotto.Runtime.Tests;

internal static class Helpers
{
    public static TimeSpan Ms(double milliseconds) => TimeSpan.FromMilliseconds(milliseconds);

    /// <summary>The rows about one name or of one kind, without the column that says so.</summary>
    public static string Of(this IEnumerable<string> rows, string nameOrKind) => string.Join(' ', rows.Select(row => row.Split(','))
        .Where(row => row[1] == nameOrKind || (row[2] == nameOrKind && row[1] != "overrun"))
        .Select(row => $"{long.Parse(row[0], null) / 1000}:{(row[1] == nameOrKind ? row[2] : row[3])}"));

    public static ModuleDefinition Definition<T>()
        where T : IModule => T.Definition;

    public static List<string> Record(this MachineOptions options)
    {
        List<string> rows = [];
        options.Listeners.Add(row => rows.Add(row.ToString()));
        return rows;
    }

    /// <summary>Options for the rig on a virtual clock.</summary>
    public static MachineOptions Options(this VirtualClock clock, Script script, double milliseconds)
    {
        var options = new MachineOptions { Duration = Ms(milliseconds) }.Use(script);
        clock.Configure(options);
        return options;
    }

    public static EMachine Start<T>(this MachineOptions options)
        where T : IModule
    {
        var machine = new EMachine([T.Definition], options);
        machine.Start();
        return machine;
    }

    public static async Task<EMachine> Run<T>(this MachineOptions options)
        where T : IModule
    {
        var machine = options.Start<T>();
        await machine.Completion;
        return machine;
    }

    /// <summary>Waits for something that another thread is about to bring about. The limit only keeps a failure from hanging.</summary>
    public static void Eventually(Func<bool> condition) => Assert.IsTrue(SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(2)));
}
