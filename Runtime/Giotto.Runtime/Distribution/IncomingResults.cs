using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>
/// The streams of the nodes that this one reads: what it asks of them, and what each instant gets from them.
/// </summary>
internal sealed class IncomingResults
{
    /// <summary>How long the machine waits for a result before it asks for it again.</summary>
    public const int PatienceMilliseconds = 4;

    private const long Patience = PatienceMilliseconds * Clock.Millisecond;

    private readonly NodeContext _node;
    private readonly Action<Peer, bool> _tell;
    private readonly List<(Peer Peer, Inbox Inbox)> _streams;
    private readonly ValueReader _reader = new();
    private long _wanted = -1;

    /// <param name="node">The node.</param>
    /// <param name="tell">Sends a peer a status, and with true asks it for what is missing.</param>
    public IncomingResults(NodeContext node, Action<Peer, bool> tell)
    {
        _node = node;
        _tell = tell;
        _streams = [.. node.Peers.Where(peer => peer.Inbox is not null).Select(peer => (peer, peer.Inbox!))];
        StandIns = [.. _streams.SelectMany(stream => stream.Inbox.Tasks.Values)];
    }

    public List<StandIn> StandIns { get; }

    public long Values => _streams.Sum(stream => stream.Inbox.Values);

    public long Late { get; private set; }

    public long Unreadable { get; private set; }

    public void Receive(Peer peer, in Results results)
    {
        peer.Inbox!.Receive(results, _wanted);
        Acknowledge(peer);
    }

    public void Follow(Peer peer, in Status status)
    {
        peer.Inbox!.Newest = Math.Max(peer.Inbox.Newest, status.LastSequence);
        Acknowledge(peer);
    }

    /// <summary>Takes what was sent up to the time of this node's next instant.</summary>
    public void Want(long time)
    {
        _wanted = Math.Max(_wanted, time);
        foreach (var (peer, inbox) in _streams)
        {
            inbox.Take(_wanted);
            Acknowledge(peer);
        }
    }

    /// <summary>
    /// Before the first instant, passes over the past of each stream whose current values have not come, and asks for
    /// them.
    /// </summary>
    public void SkipToThePresent()
    {
        foreach (var (_, inbox) in _streams.Where(stream => stream.Inbox.IsStale))
        {
            inbox.SkipToLatest(_wanted);
        }
    }

    /// <summary>In real time, counts the tasks whose values are not known at an instant that is due.</summary>
    /// <param name="time">The instant's time.</param>
    /// <param name="trace">Is told of each, if the instant will run without it.</param>
    public void NoteLateValues(long time, NodeTrace? trace)
    {
        foreach (var (_, inbox) in _streams)
        {
            foreach (var task in inbox.Tasks.Values)
            {
                if (!task.IsKnownAt(time) && task.NextLateness <= time)
                {
                    task.NextLateness = time + Math.Min(int.MaxValue, task.Share.ShortestLet);
                    trace?.AddMiss(task);
                    Late++;
                }
            }

            if (_node.Holds && inbox.HasGap && !inbox.Reaches(time))
            {
                inbox.GiveUp(inbox.Newest, _wanted);
            }
        }
    }

    /// <summary>Asks again for what an instant lacks, since the last message may be the lost one.</summary>
    /// <param name="time">The instant's time.</param>
    /// <param name="waited">For how long it has waited. The longer that is, the less often it asks.</param>
    /// <returns>A peer that it has to wait for, if any.</returns>
    public Peer? AskForMissing(long time, long waited)
    {
        Peer? awaited = null;
        foreach (var (peer, inbox) in _streams)
        {
            if (inbox.Reaches(time))
            {
                continue;
            }

            awaited = peer;
            if (waited >= Patience && _node.Clock.Now - peer.AskedAt >= Math.Min(waited / 2, Heartbeat.Interval))
            {
                _tell(peer, true);
            }
        }

        return awaited;
    }

    /// <summary>Gives the remote ports their values at this time.</summary>
    public void Apply(long time)
    {
        foreach (var task in StandIns)
        {
            Unreadable += task.Apply(time, _reader) ? 0 : 1;
        }
    }

    // Speaks up between the regular statuses, if there is a gap or the window is being used up.
    private void Acknowledge(Peer peer)
    {
        var asks = peer.Inbox!.HasGap && _node.Clock.Now - peer.AskedAt >= Patience;
        if (asks || peer.Inbox.Taken - peer.Reported >= Outbox.Window / 4)
        {
            _tell(peer, asks);
        }
    }
}
