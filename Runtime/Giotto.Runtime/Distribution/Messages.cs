namespace Giotto.Distribution;

internal enum NodeState : byte
{
    /// <summary>It waits for the others, or is still comparing its clock.</summary>
    Joining,
    Ready,
    Running,

    /// <summary>It has run its last instant, and stays for those that have not.</summary>
    Done,

    /// <summary>Every node is done.</summary>
    Over,
    Failed,
}

/// <summary>Who sent a message.</summary>
/// <param name="Fingerprint">The hash of what the nodes must agree on.</param>
/// <param name="Node">The sender's index.</param>
/// <param name="Incarnation">A random number for this start of the sender.</param>
/// <param name="Session">A random number for this run of the system, or 0 before time 0 is agreed.</param>
internal readonly record struct Sender(long Fingerprint, int Node, long Incarnation, long Session);

/// <summary>The one control message. It says everything anew, so that a lost one is repaired by the next.</summary>
internal readonly record struct Status(Sender Sender, NodeState State)
{
    /// <summary>The incarnation that the sender takes the receiver to have, or 0.</summary>
    public long Addressee { get; init; }

    /// <summary>The logical time after which no node runs an instant.</summary>
    public long EndTime { get; init; }

    /// <summary>Logical time 0 on the sender's clock.</summary>
    public long Origin { get; init; }

    /// <summary>The sender's clock.</summary>
    public long SentAt { get; init; }

    /// <summary>The <see cref="SentAt"/> of the receiver's last status, and the sender's clock when that came.</summary>
    public (long SentAt, long ReceivedAt) Echo { get; init; }

    /// <summary>The last of the receiver's results that the sender is done with.</summary>
    public long Acknowledged { get; init; }

    /// <summary>The first of the receiver's results that the sender lacks and wants again, or 0.</summary>
    public long Wanted { get; init; }

    /// <summary>The sender's last result.</summary>
    public long LastSequence { get; init; }

    /// <summary>Whether the sender gave up on some results, and wants the current values.</summary>
    public bool WantsRefresh { get; init; }

    /// <summary>A running node has this in place of a text, while it is in an instant.</summary>
    public Standstill? Standstill { get; init; }

    /// <summary>
    /// The hash of the binary forms of all that crosses between the two nodes, if the receiver is known to read those.
    /// </summary>
    public long? Layouts { get; init; }

    /// <summary>The description of the system before the run, or the reason of a failure.</summary>
    public string Text { get; init; } = "";

    /// <summary>From the first node, those that it still waits for.</summary>
    public string Missing { get; init; } = "";
}
