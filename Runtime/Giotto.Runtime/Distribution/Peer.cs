namespace Giotto.Distribution;

/// <summary>What a node knows of a neighbour. Times are on this node's clock.</summary>
internal sealed class Peer(int index, string name)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    /// <summary>Its results, if this node reads any.</summary>
    public Inbox? Inbox { get; init; }

    public bool IsConsumer { get; init; }

    /// <summary>0 until it is heard from.</summary>
    public long Incarnation { get; set; }

    /// <summary>Its latest status, and when that came.</summary>
    public Status? Status { get; set; }

    public long StatusAt { get; set; }

    public long HeardAt { get; set; }

    public long ToldAt { get; set; }

    public long AskedAt { get; set; }

    /// <summary>The acknowledgement that it was last sent.</summary>
    public long Reported { get; set; }

    /// <summary>Whether its silence has been reported.</summary>
    public bool IsAway { get; set; }

    public NodeState State => Status?.State ?? NodeState.Joining;

    public long Acknowledged => State >= NodeState.Done ? long.MaxValue : Status?.Acknowledged ?? 0;
}
