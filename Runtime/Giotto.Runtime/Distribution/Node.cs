using Giotto.Kernel;
using Giotto.Nodes;
using Giotto.Text;

namespace Giotto.Distribution;

/// <summary>Makes a machine one node of a system. It builds the node's parts, and is all that a run calls.</summary>
internal sealed class Node
{
    private readonly object _gate = new();
    private readonly NodeOptions _options;
    private readonly OverrunPolicy _overrunPolicy;
    private readonly Placement _placement;
    private readonly int _index;
    private readonly bool _isSimulated;
    private long _preparedTime = -1;

    // These are null until the machine is attached.
    private Machine _machine = null!;
    private NodeContext _context = null!;
    private ClockAgreement _time = null!;
    private Session _session = null!;
    private IncomingResults _incoming = null!;
    private OutgoingResults _outgoing = null!;
    private NodeWatch _watch = null!;
    private Heartbeat _heartbeat = null!;
    private Reception _reception = null!;
    private NodeTrace _trace = null!;

    /// <param name="options">The settings.</param>
    /// <param name="clock">The platform's clock.</param>
    /// <param name="isSimulated">Whether time goes on as fast as values arrive.</param>
    /// <param name="overrunPolicy">That of the tasks that have none of their own.</param>
    /// <param name="hasInputs">Whether there is an inputs file, from which a simulation could replay without a bus.</param>
    public Node(NodeOptions options, Clock clock, bool isSimulated, OverrunPolicy overrunPolicy, bool hasInputs)
    {
        _options = options.Copy();
        _isSimulated = isSimulated;
        _overrunPolicy = overrunPolicy;
        _placement = PlacementFile.Read(options.PlacementFile!);
        if (options.Name is null || (options.Bus is null && !(isSimulated && hasInputs)))
        {
            var nodes = Wording.Quoted(_placement.Nodes.Take(8), "and");
            throw RunErrors.BadArgument($"A node needs both its name and a bus. The nodes are {nodes}.");
        }

        _index = _placement.Find(options.Name) ?? throw RunErrors.BadArgument(_placement.NoSuchNode(options.Name));
        Clock = options.Bus?.ClockOf(Name, clock) ?? clock;
    }

    public string Name => _placement.Nodes[_index];

    public Clock Clock { get; }

    /// <inheritdoc cref="Session.Error"/>
    public GiottoException? Error => _session?.Error;

    /// <summary>The node whose results or acknowledgements the machine waits for, if any.</summary>
    public string? AwaitedNode { get; private set; }

    /// <inheritdoc cref="NodeWatch.Outage"/>
    public string? Outage => Locked(() => _watch.Outage);

    /// <inheritdoc cref="NodeWatch.Absences"/>
    public string? Absences => Locked(() => _watch.Absences);

    /// <summary>
    /// Told the clock's reading at logical time 0, which moves a little to follow the other nodes' clocks.
    /// </summary>
    public Action<long>? OriginMoved { get; set; }

    /// <summary>
    /// Gives a thread that carries messages its priority. Such a thread takes the node's lock, for which the machine
    /// may then wait, so no task may keep it from running.
    /// </summary>
    public Action? TuneThread { get; set; }

    /// <inheritdoc cref="Reception.OnResult"/>
    internal Action<long>? OnResult { set => _reception.OnResult = value; }

    /// <summary>A module that is not placed is a library, and is everywhere.</summary>
    public bool Runs(string module) => !_placement.Modules.TryGetValue(module, out var place) || place.Node == _index;

    /// <inheritdoc cref="Placement.PlaceInstance"/>
    public void PlaceInstance(string instance, string parent) => _placement.PlaceInstance(instance, parent);

    /// <summary>Works out what crosses to other nodes, before any code of the user's has run.</summary>
    public void Attach(Machine machine)
    {
        var policy = _options.LatePolicy.ToString().ToLowerInvariant();
        var manner = _isSimulated ? "a simulation" : $"real time with the late policy '{policy}'";
        var topology = new Topology(_placement, _index, machine.AllComponents, _options.System, manner);
        var holds = _options.LatePolicy == LatePolicy.Hold && !_isSimulated;
        _machine = machine;
        _context = new NodeContext
        {
            Gate = _gate,
            Machine = machine,
            Clock = Clock,
            Topology = topology,
            PeerTimeout = _options.PeerTimeout,
            Holds = holds,
            IsAlone = _options.Bus is null,
            Peers = Peer.AllOf(topology, holds, Clock.Now - Heartbeat.Interval),
        };
        _time = new ClockAgreement(Clock, origin => OriginMoved?.Invoke(origin));
        _session = new Session(_context, _time, _options.NewestWireVersion, () => _heartbeat.TellAll());
        _incoming = new IncomingResults(_context, (peer, asks) => _heartbeat.Tell(peer, asks));
        _outgoing = new OutgoingResults(_context, _session, _time, _incoming.StandIns, () => _heartbeat.Wake());
        _watch = new NodeWatch(_context, _session);
        _heartbeat = new Heartbeat(_context, _session, _time, _outgoing, _watch);
        _reception = new Reception(_context, _session, _time, _incoming, _outgoing);
        _trace = new NodeTrace(_context, _incoming.StandIns, _options.OnMiss);
        machine.Surroundings.NodeRecording = _isSimulated ? _trace.Recording : null;
    }

    /// <summary>Connects, and waits until all nodes agree on time 0.</summary>
    /// <returns>The logical time at which this node begins, or null if the run ended first.</returns>
    public long? Join()
    {
        lock (_gate)
        {
            if (_machine.StopRequested)
            {
                return null;
            }

            _outgoing.Exporter.Initialize();
            _incoming.StandIns.ForEach(task => task.Initialize());
            if (_options.Bus is not { } bus)
            {
                _watch.HasJoined = true;
                return _trace.Recording.Start;
            }

            Array.ForEach(_context.Peers, peer => peer.Layouts = _context.Topology.LayoutsWith(peer.Index));
            _context.Bus = bus.Connect(_context.Topology.SubjectsToReceive, _reception.Receive, Refuse, TuneThread);
            _heartbeat.Start(TuneThread);
            while (!_session.HasStarted && !_machine.StopRequested)
            {
                _context.WaitForNews();
            }

            if (_context.Holds)
            {
                FetchValues();
            }

            _watch.HasJoined = !_machine.StopRequested;
            _watch.IsWorking = true;
            return _watch.HasJoined ? _trace.Recording.Start ?? _session.FindFirstInstant() : null;
        }
    }

    /// <summary>Sends the initial values, once the machine has begun.</summary>
    public void Begin()
    {
        if (_context.Holds || _trace.IsReplayed)
        {
            _trace.BeginRecording();
        }

        lock (_gate)
        {
            _watch.IsWorking = false;
            _outgoing.Begin();

            // A replay has its values in the file, and only acknowledges those that the others send.
            _incoming.Want(_trace.IsReplayed ? Agenda.Never : _machine.NextTime);
        }
    }

    /// <summary>Gives the remote ports their values at this time, waiting for them unless the policy is to hold.</summary>
    /// <returns>False if the instant is not to run after all.</returns>
    public bool Prepare(long time)
    {
        lock (_gate)
        {
            _machine.Foresee(time);
            _outgoing.Exporter.Prepare(time, _overrunPolicy);
            _incoming.Want(time);

            // A trace orders rows by their time alone, so under 'hold' values enter only at the first instant of each.
            var takesValues = !_trace.IsReplayed && !(_context.Holds && time <= _preparedTime);
            _preparedTime = Math.Max(_preparedTime, time);
            if (takesValues && !_isSimulated)
            {
                _incoming.NoteLateValues(time, _context.Holds ? _trace : null);
            }

            var mayRun = (_context.Holds || WaitForPeers(time)) && time <= _machine.EndTime;
            _watch.IsWorking = mayRun;
            if (mayRun && takesValues)
            {
                _incoming.Apply(time);
            }

            return mayRun;
        }
    }

    /// <summary>In real time, tells the trace and the handler of misses what the instant that begins has got.</summary>
    public void Report()
    {
        // An event may have slipped in before the instant that was prepared.
        if (_machine.Now >= _preparedTime)
        {
            _trace.BeginInstant();
        }
    }

    public void EndInstant()
    {
        lock (_gate)
        {
            _watch.IsWorking = false;
            _outgoing.EndInstant();

            // An event may yet come before the next trigger, but it reads no remote port.
            _incoming.Want(_machine.NextTriggerTime);
        }
    }

    /// <summary>Has all nodes end after one and the same instant, soon.</summary>
    /// <returns>False if the system is not running.</returns>
    public bool RequestEnd()
    {
        lock (_gate)
        {
            if (_session is not { IsActive: true })
            {
                return false;
            }

            _session.EndAfter(_isSimulated ? _machine.Now : Math.Max(_machine.Now, _session.SoonestAgreedTime()));
            return true;
        }
    }

    /// <summary>After the last instant, stays for as long as the others may need it, and disconnects.</summary>
    public void Leave()
    {
        lock (_gate)
        {
            if (_context?.Bus is null or NoConnection)
            {
                return;
            }

            _session.ShareFault();
            if (_session.State == NodeState.Running)
            {
                _watch.FailIfRefused();
            }

            if (_session.State == NodeState.Running)
            {
                _incoming.Want(Agenda.Never);
                _session.Linger();
            }

            _session.Leave();
        }

        _context.Bus.Dispose();
    }

    public NodeStatistics GetStatistics() => Locked(() => new NodeStatistics
    {
        Name = Name,
        MessagesSent = _outgoing.Outbox.LastSequence,
        MessagesResent = _outgoing.Outbox.Resent,
        MessagesDropped = _reception.Dropped + _incoming.Unreadable,
        Values = _incoming.Values,
        LateValues = _incoming.Late,
        ClockOffset = TimeSpan.FromTicks(_time.Estimate.Offset / 100),
        ClockUncertainty = TimeSpan.FromTicks(_time.Estimate.Uncertainty / 100),
    });

    // No instant will wait for a value, so each remote port must have one before the first. A node that comes back
    // gives the others a second to send the current ones, and then makes do with initial values where it knows them.
    private void FetchValues()
    {
        for (var since = Clock.Now; !_machine.StopRequested; _context.WaitForNews())
        {
            var isPatient = Clock.Now - since < Clock.Second;
            bool IsAwaited(StandIn task) => !task.HasValues || (task.IsStale && isPatient && _session.IsUnderWay);
            if (_incoming.StandIns.Exists(IsAwaited))
            {
                _incoming.SkipToThePresent();
            }

            var awaited = _incoming.StandIns.Find(IsAwaited);
            _watch.UnknownTask = isPatient ? null : awaited?.Share;
            if (awaited is null)
            {
                return;
            }
        }
    }

    // It waits for values that have not come, and for a reader that is a whole window behind.
    private bool WaitForPeers(long time)
    {
        for (var since = Clock.Now; ; _context.WaitForNews(IncomingResults.PatienceMilliseconds))
        {
            var producer = _trace.IsReplayed ? null : _incoming.AskForMissing(time, Clock.Now - since);
            AwaitedNode = (producer ?? _outgoing.Straggler)?.Name;
            if (AwaitedNode is null || _machine.StopRequested || time > _machine.EndTime)
            {
                return AwaitedNode is null;
            }

            // The awaited node may itself be waiting for a task of this one.
            _watch.IsWorking = _outgoing.Exporter.IsOverdue;
        }
    }

    private void Refuse(string reason)
    {
        lock (_gate)
        {
            _session.Fail(RunErrors.BusRefused(reason));
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }
}
