using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>Notices a lost bus and peers that are silent or stuck. It warns of them, or ends the run.</summary>
internal sealed class NodeWatch(NodeContext node, Session session)
{
    private readonly long _timeout = Clock.Nanoseconds(node.PeerTimeout);
    private long? _firstCheckAt;
    private long? _checkedAt;
    private long? _workingSince;
    private long? _refusedSince;
    private string? _announced;

    /// <summary>Whether the node has met the others, and has the values that it needs to begin.</summary>
    public bool HasJoined { get; set; }

    /// <summary>Before that, a remote task whose initial values it cannot know.</summary>
    public SharedValue? UnknownTask { get; set; }

    /// <summary>
    /// Whether it is up to this node that its logical time goes on. It is not while it sleeps or waits for another.
    /// </summary>
    public bool IsWorking
    {
        set => _workingSince = value ? _workingSince ?? node.Clock.Now : null;
    }

    public Standstill? Standstill => _workingSince is { } since && !node.Machine.IsOver
        ? new Standstill(node.Machine.Now, (node.Clock.Now - since) / Clock.Microsecond)
        : null;

    /// <summary>Why the node takes no part in its system, if it does not.</summary>
    public string? Outage
    {
        get
        {
            if (!HasJoined)
            {
                var cause = Awaited is { } awaited ? $" It waits for {awaited}" : "";
                return $"Node '{node.Name}' has not joined its system.{cause}";
            }

            return node.Bus.IsOpen ? null : $"Node '{node.Name}' has lost the bus.{BusReason}";
        }
    }

    /// <summary>The peers that it goes on without, if there are any.</summary>
    public string? Absences =>
        string.Join(' ', node.Peers.Select(peer => peer.Absence).OfType<string>()) is { Length: > 0 } text
            ? text
            : null;

    private string BusReason =>
        node.Bus.Problem?.Reason is [var first, .. var rest] ? $" {char.ToUpperInvariant(first)}{rest}." : "";

    // The end of a sentence.
    private string? Awaited
    {
        get
        {
            if (!node.Bus.IsOpen)
            {
                return $"the bus.{BusReason}";
            }

            if (UnknownTask is { } task)
            {
                return $"'{node.Topology.Nodes[task.Node]}', which alone knows the initial values of '{task.Name}'.";
            }

            return !session.HasStarted && session.Missing is { Length: > 0 } missing ? $"{missing}." : null;
        }
    }

    public void Check(long now)
    {
        ForgivePause(now);
        CheckBus(now);
        if (session.State != NodeState.Failed)
        {
            Announce(now);
        }

        foreach (var peer in session.IsActive ? node.Peers : [])
        {
            if (node.Holds)
            {
                NoteAbsence(peer, now);
            }
            else if (peer.State < NodeState.Done)
            {
                CheckTimeout(peer, now);
            }
        }
    }

    /// <summary>A run that ends while the bus refuses it has been without the others, and is no success.</summary>
    public void FailIfRefused()
    {
        if (node.Bus.Problem is { IsRefusal: true } problem)
        {
            session.Fail(RunErrors.BusRefused(problem.Reason));
        }
    }

    // Time in which this process did not run is nobody's fault.
    private void ForgivePause(long now)
    {
        var pause = Math.Max(0, now - (_checkedAt ?? now) - Session.Notice);
        _checkedAt = now;
        _workingSince = _workingSince is { } since ? Math.Min(now, since + pause) : null;
        foreach (var peer in node.Peers)
        {
            peer.HeardAt = Math.Min(now, peer.HeardAt + pause);
        }
    }

    // A server that has let this node in before may be in the middle of a change, so it gets some time.
    private void CheckBus(long now)
    {
        if (node.Bus.IsOpen)
        {
            _refusedSince = null;
        }
        else if (node.Bus.Problem is { IsRefusal: true })
        {
            _refusedSince ??= now;
            if (now - _refusedSince > _timeout)
            {
                FailIfRefused();
            }
        }
    }

    private void Announce(long now)
    {
        // A start that goes well is over before anything is said.
        _firstCheckAt ??= now;
        if (HasJoined)
        {
            Say(node.Bus.Problem is null ? null : Outage);
        }
        else if (now - _firstCheckAt > Session.Notice && Awaited is { } awaited)
        {
            Say($"Node '{node.Name}' waits for {awaited}");
        }
    }

    private void Say(string? warning)
    {
        if (warning is not null && warning != _announced)
        {
            node.Machine.Warn(warning);
        }

        _announced = warning;
    }

    private void NoteAbsence(Peer peer, long now)
    {
        var isSilent = peer.State == NodeState.Failed || (peer.State < NodeState.Done && peer.IsSilent(now));
        var absence = isSilent ? peer.SilenceWarning : peer.IsStuck ? peer.StandstillWarning : null;
        if (absence != peer.Absence)
        {
            peer.Absence = absence;
            node.Machine.Warn(absence ?? $"Node '{peer.Name}' is heard again.");
        }
    }

    // A peer that waits for a third reports no standstill. It times that one out itself, and passes the name on.
    private void CheckTimeout(Peer peer, long now)
    {
        var limit = _timeout / Clock.Microsecond;
        if (now - peer.HeardAt > _timeout)
        {
            FailIfRefused();
            session.Fail(RunErrors.PeerSilent(peer.Name, node.Name, limit, node.Bus.IsOpen));
        }
        else if (peer.Standstill is { } standstill && standstill.Duration > limit)
        {
            session.Fail(RunErrors.PeerStuck(peer.Name, standstill.Time, limit));
        }
    }
}
