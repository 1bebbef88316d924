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

    /// <summary>Is told the time of each result with values, once that is available to the machine.</summary>
    public Action<long>? OnResult { get; set; }

    public void Receive(ReadOnlySpan<byte> bytes)
    {
        // All that needs no state is done before the lock is taken.
        var isOpened = Wire.TryOpen(bytes, out var head, out var body);
        var results = new Results(head.Version, isOpened && head.IsResults ? body : []);
        var hasResults = results.IsWellFormed();
        var status = isOpened && !head.IsResults ? StatusFormat.Read(head, body) : null;
        var now = node.Clock.Now;
        lock (node.Gate)
        {
            var isGood = status is { } given
                ? session.HasLeft || Accept(given, now)
                : hasResults && (session.HasLeft || Accept(head.Sender, results, now));
            Dropped += isGood ? 0 : 1;
            Monitor.PulseAll(node.Gate);
        }

        if (hasResults && OnResult is { } tell)
        {
            TellOfEach(results, tell);
        }
    }

    private static void TellOfEach(in Results results, Action<long> tell)
    {
        foreach (var result in results)
        {
            if (result.Width > 0)
            {
                tell(result.Time);
            }
        }
    }

    // Null for a stranger.
    private Peer? FindPeer(Sender sender)
    {
        var isOfAnotherRun = session.HasStarted && sender.Session != 0 && sender.Session != session.Id;
        return sender.Fingerprint != node.Topology.Fingerprint || isOfAnotherRun ? null : node.FindPeer(sender.Node);
    }

    private bool Accept(in Status status, long now)
    {
        if (status.Sender.Fingerprint != node.Topology.Fingerprint
            && !session.HasStarted
            && status is { Text.Length: > 0, State: <= NodeState.Ready or NodeState.Failed })
        {
            session.Fail(Disagreement(status));
            return true;
        }

        return FindPeer(status.Sender) is { } peer && Accept(peer, status, now);
    }

    private bool Accept(Sender sender, in Results results, long now)
    {
        if (FindPeer(sender) is not { } peer)
        {
            return false;
        }

        // Results may overtake the first status. They are asked for again then.
        if (!session.HasStarted || peer.Incarnation == 0)
        {
            return true;
        }

        if (sender.Incarnation != peer.Incarnation || peer.Inbox is null || !Fit(results, peer))
        {
            return false;
        }

        // Binary values may overtake the status that vouches for them too, or be meant for an earlier start of this node.
        peer.HeardAt = now;
        if (results.Version == WireVersion.Text || peer.HasSameLayouts)
        {
            incoming.Receive(peer, results);
        }

        return true;
    }

    private bool Fit(in Results results, Peer peer)
    {
        var tasks = node.Topology.Tasks;
        foreach (var result in results)
        {
            var task = result.Task >= 0 && result.Task < tasks.Count ? tasks[result.Task] : null;
            if (task?.Node != peer.Index || (result.Width != 0 && result.Width != task.Width))
            {
                return false;
            }
        }

        return true;
    }

    private bool Accept(Peer peer, in Status status, long now)
    {
        if (status.Sender.Incarnation != peer.Incarnation && !Meet(peer, status, now))
        {
            return false;
        }

        peer.HeardAt = now;
        peer.HasSameLayouts |= status.Layouts == peer.Layouts;
        outgoing.ChooseVersion();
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

    private void Follow(Peer peer, in Status status, long now)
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
    private bool Meet(Peer peer, in Status status, long now)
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
