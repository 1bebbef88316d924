using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>What all parts of a node work with.</summary>
internal sealed class NodeContext
{
    /// <summary>The one lock of all parts. Nobody holds it while waiting, or while the user's code runs.</summary>
    public required object Gate { get; init; }

    public required Machine Machine { get; init; }

    public required Clock Clock { get; init; }

    public required Topology Topology { get; init; }

    public required TimeSpan PeerTimeout { get; init; }

    /// <summary>Whether time goes on without a late value. In a simulation it never does.</summary>
    public required bool Holds { get; init; }

    /// <summary>The neighbours, by their indexes in the placement.</summary>
    public required IReadOnlyDictionary<int, Peer> Peers { get; init; }

    /// <summary>Null until the node begins to join.</summary>
    public BusConnection Bus { get; set; } = null!;

    public string Name => Topology.Nodes[Topology.Self];

    /// <summary>Whether this is the node that hears from all, and whose clock the others follow.</summary>
    public bool IsFirst => Topology.Self == 0;

    /// <summary>Lets go of the lock until a message has come, or a moment has passed.</summary>
    public void WaitForNews(int milliseconds = 20) => Monitor.Wait(Gate, milliseconds);
}
