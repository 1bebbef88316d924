namespace Giotto.Distribution;

// What a node does with each message, and what its own status says.
internal sealed partial class Node
{
    /// <summary>How long a node must have been silent before another start of it is believed.</summary>
    private const long Replacement = 500 * Millisecond;

    /// <summary>The most by which one status moves time 0, so that tracking never makes time jump.</summary>
    private const long LargestSlew = Millisecond / 2;

    private readonly ClockEstimate _estimate = new();
    private readonly long _incarnation = Random.Shared.NextInt64(1, long.MaxValue);

    private Sender Identity => new(_topology.Fingerprint, _index, _incarnation, _session);

    private void Receive(byte[] bytes)
    {
        var (message, now) = (Wire.Read(bytes), _clock.Now);
        lock (_gate)
        {
            _dropped += message is null || (!_hasLeft && !Accept(message, now)) ? 1 : 0;
            Monitor.PulseAll(_gate);
        }

        if (message is Results results)
        {
            OnResult?.Invoke(results);
        }
    }

    // False for a foreign message.
    private bool Accept(Message message, long now)
    {
        var sender = message.Sender;
        if (sender.Fingerprint != _topology.Fingerprint)
        {
            return _session == 0 && message is Status { Text.Length: > 0, State: <= NodeState.Ready or NodeState.Failed } other && Disagree(other);
        }

        if (!_peers.TryGetValue(sender.Node, out var peer) || (_session != 0 && sender.Session != 0 && sender.Session != _session))
        {
            return false;
        }

        return message is Status status ? Accept(peer, status, now) : Accept(peer, (Results)message, now);
    }

    private bool Accept(Peer peer, Results results, long now)
    {
        // Results may overtake the first status; they are asked for again then.
        if (_session == 0 || peer.Incarnation == 0)
        {
            return true;
        }

        if (results.Sender.Incarnation != peer.Incarnation || peer.Inbox is not { } inbox || !results.Items.All(item => Fits(item, peer)))
        {
            return false;
        }

        peer.HeardAt = now;
        inbox.Receive(results, _wanted);
        Acknowledge(peer);
        return true;
    }

    private bool Fits(Result result, Peer peer) => _topology.Tasks.ElementAtOrDefault(result.Task) is { } task
        && task.Node == peer.Index && (result.Values.Length == 0 || result.Values.Length == task.Width);

    private bool Accept(Peer peer, Status status, long now)
    {
        if (status.Sender.Incarnation != peer.Incarnation && !Meet(peer, status, now))
        {
            return false;
        }

        peer.HeardAt = now;
        if (status.Addressee != _incarnation && status.Addressee != 0 && status.Sender.Session != 0)
        {
            // The system runs, with another start of this node in it.
            if (_session == 0 && !Holds && status.State == NodeState.Running)
            {
                Fail(RunErrors.Disagreement(Name, peer.Name, "it already runs with a node of this name. Stop it, or give this system a name of its own"));
            }

            return true;
        }

        if (status.SentAt > peer.Status?.SentAt || peer.Status is null)
        {
            (var before, peer.Status, peer.StatusAt) = (peer.Status, status, now);
            FollowClock(peer, status, before, now);
            FollowStreams(peer, status);
            FollowSession(peer, status, now);
        }

        return true;
    }

    // Before the run a node may be replaced at will. During it, only under the policy to hold.
    private bool Meet(Peer peer, Status status, long now)
    {
        if (peer.Incarnation != 0 && (_session == 0 ? now - peer.HeardAt < Replacement : !Holds || now - peer.HeardAt < Replacement))
        {
            return false;
        }

        if (peer.Incarnation != 0 && _session != 0)
        {
            _warn($"Node '{peer.Name}' has started again.");
        }

        (peer.Incarnation, peer.Status, peer.IsAway) = (status.Sender.Incarnation, null, false);
        peer.Inbox?.Restart();
        (peer.Index == 0 ? _estimate : null)?.Clear();
        return true;
    }

    private bool Disagree(Status other)
    {
        var (theirs, ours) = (other.Text.Split('\n'), _topology.Description.Split('\n'));
        var name = _placement.Nodes.ElementAtOrDefault(other.Sender.Node) ?? $"number {other.Sender.Node}";
        var difference = $"it has {theirs.Except(ours).FirstOrDefault() ?? "nothing"} where '{Name}' has {ours.Except(theirs).FirstOrDefault() ?? "nothing"}";
        Fail(other.State == NodeState.Failed
            ? RunErrors.PeerFailed(name, other.Text)
            : RunErrors.Disagreement(Name, name, $"{difference}. Start both with the same build, placement and flags"));
        return true;
    }

    // An echo is used once: a repeated one would count a stale round trip again.
    private void FollowClock(Peer peer, Status status, Status? before, long now)
    {
        if (peer.Index == 0 && status.Addressee == _incarnation && status.Echo != default && status.Echo != before?.Echo)
        {
            _estimate.Add(status.Echo.SentAt, status.Echo.ReceivedAt, status.SentAt, now);
            if (_session != 0 && status.Sender.Session == _session && _estimate.IsSettled)
            {
                SetOrigin(_origin + Math.Clamp(status.Origin - _estimate.Offset - _origin, -LargestSlew, LargestSlew));
            }
        }
    }

    private void FollowStreams(Peer peer, Status status)
    {
        if (peer.IsConsumer && status.Addressee == _incarnation)
        {
            _exporter.NeedsRefresh |= status.WantsRefresh;
            _outbox.Trim(Holds ? -1 : LeastAcknowledged());
            if (status.Wanted > 0)
            {
                _outbox.Resend(status.Wanted);
            }
        }

        if (peer.Inbox is { } inbox && _session != 0)
        {
            inbox.Newest = Math.Max(inbox.Newest, status.LastSequence);
            Acknowledge(peer);
        }
    }

    // Speaks up between the regular statuses, if there is a gap or the window is being used up.
    private void Acknowledge(Peer peer)
    {
        var asks = peer.Inbox!.HasGap && _clock.Now - peer.AskedAt >= Patience;
        if (asks || peer.Inbox.Taken - peer.Reported >= Outbox.Window / 4)
        {
            Tell(peer, asks);
        }
    }

    private void TellAll() => _peers.Values.ToList().ForEach(peer => Tell(peer));

    private void Tell(Peer peer, bool asks = false)
    {
        var (now, inbox) = (_clock.Now, peer.Inbox);
        (peer.ToldAt, peer.AskedAt, peer.Reported) = (now, asks ? now : peer.AskedAt, inbox?.Taken ?? 0);
        _bus.Publish(_topology.StatusSubject(peer.Index), Wire.Write(new Status(Identity, _state)
        {
            Addressee = peer.Incarnation,
            EndTime = _machine.EndTime,
            Origin = _origin,
            SentAt = now,
            Echo = peer.Status is { } last ? (last.SentAt, peer.StatusAt) : default,
            Acknowledged = peer.Reported,
            Wanted = asks ? inbox!.FirstMissing : 0,
            LastSequence = _outbox.LastSequence,
            WantsRefresh = inbox?.WantsRefresh == true,
            Text = _state == NodeState.Failed ? _failure : _session == 0 && peer.Status is null ? _topology.Description : "",
            Missing = _index == 0 && _session == 0 ? Absent() : "",
        }));
        inbox?.WantsRefresh = false;
    }
}
