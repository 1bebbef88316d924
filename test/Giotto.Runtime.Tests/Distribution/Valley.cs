namespace Giotto.Runtime.Tests.Distribution;

/// <summary>Spring, Canal and Mill, on two nodes or three.</summary>
internal static class Valley
{
    /// <summary>In microseconds.</summary>
    public const int Period = 4_000;

    public static string[] TwoNodes => ["Spring:hill", "Canal:vale", "Mill:vale"];

    /// <summary>The first node is 'town', which shares no value with 'hill'.</summary>
    public static string[] ThreeNodes => ["Mill:town", "Canal:vale", "Spring:hill"];

    public static IReadOnlyList<ModuleDefinition> Modules { get; } =
        [Definition<Spring>(), Definition<Canal>(), Definition<Mill>()];

    public static Cluster Create(
        string[] placement, Mishaps mishaps, LatePolicy policy, bool isSimulated = false, Action<MachineOptions>? configure = null) =>
        new(Modules, placement)
        {
            IsSimulated = isSimulated,
            Configure = options =>
            {
                options.Use(mishaps).Node.LatePolicy = policy;
                configure?.Invoke(options);
            },
        };

    /// <summary>The values of a port in a node's trace, by their times.</summary>
    public static Dictionary<long, string> Values(this Cluster.Member node, string port) => node.Rows
        .Select(row => row.Split(',', 4))
        .Where(row => row[2] == port && row[1] is "actuator" or "output")
        .ToDictionary(row => long.Parse(row[0], null), row => row[3]);

    /// <summary>
    /// The first value that an actuator is updated to, once there is one. Its initial value comes before that.
    /// </summary>
    public static int FirstUpdate(this Cluster.Member node, string actuator)
    {
        Eventually(() => node.Values(actuator).Count > 1);
        return int.Parse(node.Values(actuator).Values.ElementAt(1), null);
    }

    /// <summary>Starts a node, and returns what ends it with a fault.</summary>
    public static Func<Task> StartMortal(this Cluster cluster, string name, out Cluster.Member node)
    {
        var isDead = false;
        var started = node = cluster.Start(name, options =>
            options.Listeners.Add(_ => ObjectDisposedException.ThrowIf(Volatile.Read(ref isDead), name)));
        return () =>
        {
            Volatile.Write(ref isDead, true);
            return started.Failure();
        };
    }
}
