using Giotto.Kernel;
using Giotto.Text;

namespace Giotto.Distribution;

/// <summary>
/// One run of the system: how its nodes find each other, and agree on its start, its end or its failure.
/// The first node hears from all, so control traffic grows with the nodes and not with their square.
/// </summary>
internal sealed class Session(NodeContext node, ClockAgreement time, WireVersion newest, Action tellAll)
{
    /// <summary>How far ahead a start or a stop is set, for all to hear of it in time.</summary>
    public const long Notice = 300 * Clock.Millisecond;

    private readonly Machine _machine = node.Machine;

    public NodeState State { get; private set; }

    /// <inheritdoc cref="Sender.Session"/>
    public long Id { get; private set; }

    /// <summary>A random number for this start of this node.</summary>
    public long Incarnation { get; } = Wire.NewIncarnation(newest);

    public Sender Identity => new(node.Topology.Fingerprint, node.Topology.Self, Incarnation, Id);

    /// <summary>Whether time 0 is agreed.</summary>
    public bool HasStarted => Id != 0;

    /// <summary>Whether time 0 is so long past that a node which has yet to begin must begin later.</summary>
    public bool IsUnderWay => node.Holds && time.Elapsed > Notice;

    public bool IsActive => State is NodeState.Running or NodeState.Done;

    public bool HasLeft { get; private set; }

    /// <summary>Why the system, and not this node's own program, ended the run.</summary>
    public GiottoException? Error { get; private set; }

    /// <summary>What the others are told of a failure.</summary>
    public string Failure { get; private set; } = "";

    /// <summary>The neighbours that have not been heard lately.</summary>
    public string Absent =>
        Wording.Quoted(node.Peers.Where(peer => !IsPresent(peer)).Select(peer => peer.Name), "and");

    /// <summary>
    /// Before the start, the nodes that it waits for. Of those that are no neighbours, the first node tells.
    /// </summary>
    public string Missing
    {
        get
        {
            if (node.IsFirst || !IsPresent(node.FindPeer(0)!))
            {
                return Absent;
            }

            return node.FindPeer(0)!.Status is { } first && first.Addressee == Incarnation ? first.Missing : "";
        }
    }

    /// <summary>Before the start, sees whether this node is ready, and on the first node whether all are.</summary>
    public void Gather(long now)
    {
        if (HasStarted || State == NodeState.Failed)
        {
            return;
        }

        State = node.IsFirst || time.Estimate.IsSettled ? NodeState.Ready : NodeState.Joining;
        if (node.IsFirst && node.Peers.All(peer => IsPresent(peer) && peer.State == NodeState.Ready))
        {
            Start(NewId(), now + Notice);
        }
    }

    /// <summary>
    /// The logical time at which this node begins. One that comes back waits until its periods would have begun anyway.
    /// </summary>
    public long FindFirstInstant()
    {
        const long LongestStep = 10_000_000;
        if (!IsUnderWay)
        {
            return 0;
        }

        var step = 1L;
        foreach (var period in _machine.Components.Select(component => component.StartPeriod))
        {
            step = step > LongestStep ? step : step / Arithmetic.Divisor(step, period) * period;
        }

        step = step > LongestStep ? 1 : step;
        return ((SoonestAgreedTime() / step) + 1) * step;
    }

    public void Follow(Peer peer, in Status status, long now)
    {
        var isInvited = !HasStarted && State != NodeState.Failed
            && status.State is NodeState.Running or NodeState.Done && status.Addressee == Incarnation;
        if (status.State == NodeState.Failed && !(node.Holds && HasStarted))
        {
            Fail(RunErrors.PeerFailed(peer.Name, status.Text), status.Text);
        }
        else if (isInvited && node.IsFirst)
        {
            // The first node, when it comes back, takes the time from any other, late by one message's delay.
            Start(status.Sender.Session, status.Origin - (status.SentAt - now));
        }
        else if (isInvited && peer.IsFirst && time.Estimate.IsSettled)
        {
            Start(status.Sender.Session, status.Origin - time.Estimate.Offset);
        }

        if (HasStarted && status.Sender.Session == Id)
        {
            EndAfter(status.EndTime);
            State = status.State == NodeState.Over && State == NodeState.Done ? NodeState.Over : State;
        }
    }

    /// <summary>In real time, the earliest logical time that all nodes can still hear of.</summary>
    public long SoonestAgreedTime() => Math.Max(0, time.Elapsed + Notice) / Clock.Microsecond;

    public void EndAfter(long logicalTime)
    {
        if (logicalTime < _machine.EndTime)
        {
            _machine.EndTime = logicalTime;
            _machine.Executor?.Wake();
            tellAll();
        }
    }

    /// <summary>
    /// After the last instant, stays until the others have had theirs, since they may need results again.
    /// </summary>
    public void Linger()
    {
        State = NodeState.Done;
        EndAfter(_machine.StopRequested ? _machine.Now : _machine.EndTime);
        tellAll();
        while (State == NodeState.Done && !_machine.StopRequested && !node.Peers.All(HasFinished))
        {
            node.WaitForNews();
        }

        if (State == NodeState.Done && node.IsFirst && !_machine.StopRequested)
        {
            State = NodeState.Over;
        }
    }

    public void Leave()
    {
        // Nothing will repeat this last word, so it is said a few times.
        for (var count = 0; count < 4 && State >= NodeState.Done; count++)
        {
            tellAll();
        }

        HasLeft = true;
    }

    /// <summary>Tells the others if this node's own program has failed.</summary>
    public void ShareFault()
    {
        if (_machine.Fault is { } fault)
        {
            Fail(null, $"'{node.Name}' failed: {fault.Message}");
        }
    }

    public void Fail(GiottoException error) => Fail(error, error.Message);

    private static long NewId() => Random.Shared.NextInt64(1, long.MaxValue);

    private void Fail(GiottoException? error, string reason)
    {
        if (State != NodeState.Failed && !HasLeft)
        {
            Error = error;
            State = NodeState.Failed;
            Failure = reason;
            _machine.Stop();
            tellAll();
        }
    }

    private void Start(long id, long origin)
    {
        Id = id;
        State = NodeState.Running;
        time.Origin = origin;
        foreach (var peer in node.Peers)
        {
            peer.HeardAt = node.Clock.Now;
        }

        tellAll();
        Monitor.PulseAll(node.Gate);
    }

    private bool IsPresent(Peer peer) => peer.Status is not null && !peer.IsSilent(node.Clock.Now);

    private bool HasFinished(Peer peer)
    {
        var isSilent = peer.IsSilent(node.Clock.Now);
        if (peer.State >= NodeState.Done)
        {
            // The first node is done only when it says that all are.
            return !peer.IsFirst || isSilent;
        }

        return node.Holds && (isSilent || peer.IsStuck);
    }
}
