using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>What a node knows of a neighbour. Times are on this node's clock.</summary>
internal sealed class Peer(int index, string name)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    public bool IsFirst => Index == 0;

    /// <summary>Its results, if this node reads any.</summary>
    public Inbox? Inbox { get; init; }

    public bool IsConsumer { get; init; }

    /// <summary>Where it listens.</summary>
    public required string StatusSubject { get; init; }

    /// <summary>The hash of the binary forms of all that crosses between the two nodes, as this one has them.</summary>
    public long Layouts { get; set; }

    /// <summary>Whether it has sent the same hash, so that values may be binary.</summary>
    public bool HasSameLayouts { get; set; }

    /// <summary>0 until it is heard from.</summary>
    public long Incarnation { get; private set; }

    /// <summary>Its latest status.</summary>
    public Status? Status { get; set; }

    public long StatusAt { get; set; }

    public long HeardAt { get; set; }

    public long ToldAt { get; set; }

    public long AskedAt { get; set; }

    /// <summary>The acknowledgement that it was last sent.</summary>
    public long Reported { get; set; }

    /// <summary>While this node goes on without it, the warning that said so.</summary>
    public string? Absence { get; set; }

    public string SilenceWarning { get; } = $"Node '{name}' is silent. Its last values are held.";

    public string StandstillWarning { get; } = $"Node '{name}' is stuck. Its last values are held.";

    public NodeState State => Status?.State ?? NodeState.Joining;

    public long Acknowledged => State >= NodeState.Done ? long.MaxValue : Status?.Acknowledged ?? 0;

    public Standstill? Standstill => Status?.Standstill;

    /// <summary>Whether its logical time has stood still for a second, through no other node's fault.</summary>
    public bool IsStuck => Standstill?.Duration > Clock.Second / Clock.Microsecond;

    /// <param name="topology">Who the neighbours are.</param>
    /// <param name="holds">Whether their lost results may be given up.</param>
    /// <param name="longAgo">A time that makes a status to each of them due.</param>
    public static Peer[] AllOf(Topology topology, bool holds, long longAgo)
    {
        var consumers = topology.Consumers.ToHashSet();
        var read = topology.ReadTasks.ToLookup(task => task.Node);
        return [.. topology.Neighbours.Select(node => new Peer(node, topology.Nodes[node])
        {
            StatusSubject = topology.StatusSubject(node),
            IsConsumer = consumers.Contains(node),
            Inbox = read.Contains(node) ? new Inbox(read[node], holds) : null,
            ToldAt = longAgo,
            AskedAt = longAgo,
        })];
    }

    public bool IsSilent(long now) => now - HeardAt > Clock.Second;

    /// <summary>Forgets what an earlier start of it has said.</summary>
    public void Restart(long incarnation)
    {
        Incarnation = incarnation;
        Status = null;
        HasSameLayouts = false;
        Absence = null;
        Inbox?.Restart();
    }
}
