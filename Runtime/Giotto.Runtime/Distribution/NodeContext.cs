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

    /// <summary>Whether it has no bus, and only replays its trace.</summary>
    public required bool IsAlone { get; init; }

    /// <summary>The neighbours.</summary>
    public required Peer[] Peers { get; init; }

    public BusConnection Bus { get; set; } = new NoConnection();

    public string Name => Topology.Nodes[Topology.Self];

    /// <summary>Whether this is the node that hears from all, and whose clock the others follow.</summary>
    public bool IsFirst => Topology.Self == 0;

    /// <summary>The neighbour with this index in the placement, if it is one.</summary>
    public Peer? FindPeer(int index)
    {
        foreach (var peer in Peers)
        {
            if (peer.Index == index)
            {
                return peer;
            }
        }

        return null;
    }

    /// <summary>Lets go of the lock until a message has come, or a moment has passed.</summary>
    public void WaitForNews(int milliseconds = 20) => Monitor.Wait(Gate, milliseconds);
}
