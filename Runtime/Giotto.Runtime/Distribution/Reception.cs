using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>
/// Takes each message from the bus, drops those of strangers, and gives the others to the parts that they concern.
/// </summary>
internal sealed class Reception(
    NodeContext node, Session session, ClockAgreement time, IncomingResults incoming, OutgoingResults outgoing)
{
    /// <summary>How long a node must have been silent before another start of it is believed.</summary>
    private const long Replacement = 500 * Clock.Millisecond;

    public long Dropped { get; private set; }

    /// <returns>The message, or null if it is malformed.</returns>
    public Message? Receive(byte[] bytes)
    {
        var message = Wire.Read(bytes);
        var now = node.Clock.Now;
        lock (node.Gate)
        {
            if (message is null || (!session.HasLeft && !Accept(message, now)))
            {
                Dropped++;
            }

            Monitor.PulseAll(node.Gate);
        }

        return message;
    }

    private bool Accept(Message message, long now)
    {
        var sender = message.Sender;
        if (sender.Fingerprint != node.Topology.Fingerprint)
        {
            if (!session.HasStarted
                && message is Status { Text.Length: > 0, State: <= NodeState.Ready or NodeState.Failed } other)
            {
                session.Fail(Disagreement(other));
                return true;
            }

            return false;
        }

        var isOfAnotherRun = session.HasStarted && sender.Session != 0 && sender.Session != session.Id;
        if (isOfAnotherRun || !node.Peers.TryGetValue(sender.Node, out var peer))
        {
            return false;
        }

        return message is Status status ? Accept(peer, status, now) : Accept(peer, (Results)message, now);
    }

    private bool Accept(Peer peer, Results results, long now)
    {
        // Results may overtake the first status. They are asked for again then.
        if (!session.HasStarted || peer.Incarnation == 0)
        {
            return true;
        }

        if (results.Sender.Incarnation != peer.Incarnation
            || peer.Inbox is null
            || !results.Items.All(item => Fits(item, peer)))
        {
            return false;
        }

        peer.HeardAt = now;
        incoming.Receive(peer, results);
        return true;
    }

    private bool Fits(Result result, Peer peer) =>
        node.Topology.Tasks.ElementAtOrDefault(result.Task) is { } task
        && task.Node == peer.Index
        && (result.Values.Length == 0 || result.Values.Length == task.Width);

    private bool Accept(Peer peer, Status status, long now)
    {
        if (status.Sender.Incarnation != peer.Incarnation && !Meet(peer, status, now))
        {
            return false;
        }

        peer.HeardAt = now;
        var isForAnotherStart = status.Addressee != session.Incarnation && status.Addressee != 0;
        if (!isForAnotherStart || status.Sender.Session == 0)
        {
            Follow(peer, status, now);
        }
        else if (!session.HasStarted && !node.Holds && status.State == NodeState.Running)
        {
            const string Reason =
                "it already runs with a node of this name. Stop it, or give this system a name of its own";
            session.Fail(RunErrors.Disagreement(node.Name, peer.Name, Reason));
        }

        return true;
    }

    private void Follow(Peer peer, Status status, long now)
    {
        var before = peer.Status;
        if (status.SentAt <= before?.SentAt)
        {
            return;
        }

        peer.Status = status;
        peer.StatusAt = now;
        var isForThisStart = status.Addressee == session.Incarnation;

        // An echo is used once: a repeated one would count a stale round trip again.
        if (isForThisStart && peer.IsFirst && status.Echo != default && status.Echo != before?.Echo)
        {
            time.Follow(status, now, isOfThisRun: session.HasStarted && status.Sender.Session == session.Id);
        }

        if (isForThisStart && peer.IsConsumer)
        {
            outgoing.Follow(status);
        }

        if (peer.Inbox is not null && session.HasStarted)
        {
            incoming.Follow(peer, status);
        }

        session.Follow(peer, status, now);
    }

    // Before the run a node may be replaced at will. During it, only under the policy to hold.
    private bool Meet(Peer peer, Status status, long now)
    {
        if (peer.Incarnation != 0)
        {
            if (now - peer.HeardAt < Replacement || (session.HasStarted && !node.Holds))
            {
                return false;
            }

            if (session.HasStarted)
            {
                node.Machine.Warn($"Node '{peer.Name}' has started again.");
            }
        }

        peer.Restart(status.Sender.Incarnation);
        if (peer.IsFirst)
        {
            time.Estimate.Clear();
        }

        return true;
    }

    private GiottoException Disagreement(Status other)
    {
        var name = node.Topology.Nodes.ElementAtOrDefault(other.Sender.Node) ?? $"number {other.Sender.Node}";
        if (other.State == NodeState.Failed)
        {
            return RunErrors.PeerFailed(name, other.Text);
        }

        var theirFacts = other.Text.Split('\n');
        var ourFacts = node.Topology.Description.Split('\n');
        var theirs = theirFacts.Except(ourFacts).FirstOrDefault() ?? "nothing";
        var ours = ourFacts.Except(theirFacts).FirstOrDefault() ?? "nothing";
        var reason = $"it has {theirs} where '{node.Name}' has {ours}. Start both with the same build, placement and flags";
        return RunErrors.Disagreement(node.Name, name, reason);
    }
}
