namespace Giotto;

/// <summary>What a node does when a value from another has not come by its time.</summary>
public enum LatePolicy
{
    /// <summary>
    /// Logical time waits for it, so results never differ. A peer that stays silent or stuck ends the run.
    /// </summary>
    Wait,

    /// <summary>
    /// Time goes on with the last value, and the miss is reported. The run survives a dead peer and takes it back.
    /// </summary>
    Hold,
}

/// <summary>An instant that ran without a remote task's value being known.</summary>
/// <param name="Task">The task, as <c>Module.task</c>.</param>
/// <param name="Node">The node that runs it.</param>
/// <param name="Time">The logical time of the instant.</param>
public readonly record struct Miss(string Task, string Node, TimeSpan Time);

/// <summary>
/// The settings that make a run one node of a distributed system. They apply once there is a <see cref="PlacementFile"/>.
/// </summary>
public sealed class NodeOptions
{
    /// <summary>The file that names the nodes and puts each module on one.</summary>
    public string? PlacementFile { get; set; }

    /// <summary>The node to run, by name or index.</summary>
    public string? Name { get; set; }

    /// <summary>What connects the nodes.</summary>
    public Bus? Bus { get; set; }

    /// <summary>Keeps systems with the same node names apart on one bus.</summary>
    public string? System { get; set; }

    /// <summary>What a late value causes. All nodes must agree on it.</summary>
    public LatePolicy LatePolicy { get; set; }

    /// <summary>Under <see cref="LatePolicy.Hold"/>, called on the machine's thread for each miss, also in a replay.</summary>
    public Action<Miss>? OnMiss { get; set; }

    /// <summary>
    /// Under <see cref="LatePolicy.Wait"/>, how long a peer may be silent or stuck once the system runs.
    /// Under either policy, how long the bus may refuse a node that it has let in before.
    /// </summary>
    public TimeSpan PeerTimeout { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>A test lowers it, to have a node that writes what one of the first release does.</summary>
    internal Distribution.WireVersion NewestWireVersion { get; set; } = Distribution.WireVersion.Binary;

    internal NodeOptions Copy() => (NodeOptions)MemberwiseClone();
}
