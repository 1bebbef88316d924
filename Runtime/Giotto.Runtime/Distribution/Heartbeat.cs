using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>Tells the neighbours this node's status, and has the thread that does all that is done by the clock.</summary>
internal sealed class Heartbeat(
    NodeContext node, Session session, ClockAgreement time, OutgoingResults outgoing, NodeWatch watch)
{
    public const long Interval = 50 * Clock.Millisecond;

    /// <summary>The interval while two nodes compare their clocks for the first time.</summary>
    private const long JoiningInterval = 10 * Clock.Millisecond;

    private readonly Signal _wakeUp = node.Clock.CreateSignal();
    private readonly ByteBuffer _message = new();

    public void Start(Action? tuneThread) =>
        new Thread(() => Run(tuneThread)) { Name = "Giotto node", IsBackground = true }.Start();

    /// <summary>Has the thread look again at when results must leave.</summary>
    public void Wake() => _wakeUp.Post();

    public void TellAll()
    {
        foreach (var peer in node.Peers)
        {
            Tell(peer, asks: false);
        }
    }

    /// <param name="peer">The receiver.</param>
    /// <param name="asks">Whether it is to send again what this node lacks.</param>
    public void Tell(Peer peer, bool asks)
    {
        var now = node.Clock.Now;
        peer.ToldAt = now;
        peer.AskedAt = asks ? now : peer.AskedAt;
        peer.Reported = peer.Inbox?.Taken ?? 0;
        var status = new Status(session.Identity, session.State)
        {
            Addressee = peer.Incarnation,
            EndTime = node.Machine.EndTime,
            Origin = time.Origin,
            SentAt = now,
            Echo = peer.Status is { } last ? (last.SentAt, peer.StatusAt) : default,
            Acknowledged = peer.Reported,
            Wanted = asks ? peer.Inbox!.FirstMissing : 0,
            LastSequence = outgoing.Outbox.LastSequence,
            WantsRefresh = peer.Inbox?.WantsRefresh == true,
            Standstill = session.State == NodeState.Running ? watch.Standstill : null,
            Layouts = Wire.ReadsBinary(peer.Incarnation) && Wire.ReadsBinary(session.Incarnation) ? peer.Layouts : null,
            Text = TextFor(peer),
            Missing = node.IsFirst && !session.HasStarted ? session.Absent : "",
        };
        node.Bus.Publish(peer.StatusSubject, StatusFormat.Write(_message, status, node.Bus.LargestMessage));
    }

    private string TextFor(Peer peer) => session.State switch
    {
        NodeState.Failed => session.Failure,
        _ => !session.HasStarted && peer.Status is null ? node.Topology.Description : "",
    };

    private void Run(Action? tuneThread)
    {
        tuneThread?.Invoke();
        var nextBeat = node.Clock.Now;
        while (true)
        {
            long wakeAt;
            lock (node.Gate)
            {
                if (session.HasLeft)
                {
                    return;
                }

                var now = node.Clock.Now;
                if (now >= nextBeat)
                {
                    Beat(now);
                    nextBeat = now + ((session.HasStarted ? Interval : JoiningInterval) / 2);
                }

                if (now >= outgoing.Exporter.SendBy)
                {
                    outgoing.Exporter.Flush();
                }

                wakeAt = Math.Min(nextBeat, outgoing.Exporter.SendBy);
            }

            _wakeUp.Wait(wakeAt);
        }
    }

    private void Beat(long now)
    {
        // The others need not wait with their safe values until this node has disposed its classes.
        session.ShareFault();
        watch.Check(now);
        foreach (var peer in node.Peers)
        {
            if (now - peer.ToldAt >= (ComparesClocksWith(peer) ? JoiningInterval : Interval))
            {
                Tell(peer, asks: peer.Inbox?.HasGap == true);
            }
        }

        session.Gather(now);
    }

    private bool ComparesClocksWith(Peer peer) =>
        !session.HasStarted && (peer.IsFirst ? !time.Estimate.IsSettled : peer.Status?.State == NodeState.Joining);
}
