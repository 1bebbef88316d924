using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Nodes;

namespace Giotto.Distribution;

/// <summary>
/// Makes a machine one node of a system. This part is what the machine's thread calls; the others handle messages and keep
/// the session. One lock guards it all, and nobody holds that while waiting or while the user's code runs.
/// </summary>
internal sealed partial class Node
{
    private const long Millisecond = Clock.Millisecond;

    /// <summary>How long the machine waits for a result before it asks for it again.</summary>
    private const long Patience = 4 * Millisecond;

    private readonly object _gate = new();
    private readonly NodeOptions _options;
    private readonly Placement _placement;
    private readonly Clock _clock;
    private readonly Action<string> _warn;
    private readonly ValueText _text = new();
    private readonly UserFunction _missHandler = new(null, "the miss handler");
    private readonly int _index;
    private readonly bool _isSimulated;
    private Machine _machine = null!;
    private Topology _topology = null!;
    private Exporter _exporter = null!;
    private List<IResultSource> _sources = [];
    private Outbox _outbox = null!;
    private BusConnection _bus = null!;
    private Dictionary<int, Peer> _peers = [];
    private List<Peer> _producers = [];
    private long _wanted = -1;
    private long _late;
    private long _dropped;

    public Node(NodeOptions options, Clock clock, bool isSimulated, Action<string> warn)
    {
        (_options, _isSimulated, _warn, _placement) = (options.Copy(), isSimulated, warn, PlacementFile.Read(options.PlacementFile!));
        if (options.Name is null || options.Bus is null)
        {
            throw RunErrors.BadArgument($"A node needs both its name and a bus. The nodes are {Text.Wording.Quoted(_placement.Nodes.Take(8), "and")}.");
        }

        _index = _placement.Find(options.Name) ?? throw RunErrors.BadArgument(_placement.NoSuchNode(options.Name));
        _clock = options.Bus.ClockOf(Name, clock);
    }

    public string Name => _placement.Nodes[_index];

    public Clock Clock => _clock;

    /// <summary>Why the system, and not this node's own program, ended the run.</summary>
    public GiottoException? Error { get; private set; }

    /// <summary>The node whose results or acknowledgements the machine waits for, if any.</summary>
    public string? AwaitedNode { get; private set; }

    /// <summary>Told the clock's reading at logical time 0, which moves a little to follow the other nodes' clocks.</summary>
    public Action<long>? OriginMoved { get; set; }

    /// <summary>Sees each message of results, once they are available to the machine.</summary>
    internal Action<Results>? OnResult { get; set; }

    // A simulation has no time to keep.
    private bool Holds => _options.LatePolicy == LatePolicy.Hold && !_isSimulated;

    /// <summary>A module that is not placed is a library, and is everywhere.</summary>
    public bool Runs(string module) => !_placement.Modules.TryGetValue(module, out var place) || place.Node == _index;

    /// <summary>Works out what crosses to other nodes, before any code of the user's has run.</summary>
    public void Attach(Machine machine)
    {
        var manner = _isSimulated ? "a simulation" : $"real time with the late policy '{_options.LatePolicy.ToString().ToLowerInvariant()}'";
        (_machine, _topology) = (machine, new Topology(_placement, _index, machine.AllComponents, _options.System, manner));
        var (producers, consumers, subject) = (_topology.Producers.ToHashSet(), _topology.Consumers.ToHashSet(), _topology.ResultsSubject(_index));
        _peers = _topology.Neighbours.ToDictionary(node => node, node => new Peer(node, _placement.Nodes[node])
        {
            IsConsumer = consumers.Contains(node),
            ToldAt = _clock.Now - StatusInterval,
            AskedAt = _clock.Now - StatusInterval,
            Inbox = producers.Contains(node) ? new Inbox(_topology.Tasks.Where(task => task.Node == node && task.Readers.Contains(_index)), Holds) : null,
        });
        _producers = [.. _peers.Values.Where(peer => peer.Inbox is not null)];
        _outbox = new Outbox(message => _bus.Publish(subject, message));
        var own = _topology.Tasks.Where(task => task.Node == _index).ToList();
        _exporter = new Exporter(_gate, machine, own.OfType<SharedTask>(), SendResults);
        List<StandIn> received = [.. _producers.SelectMany(peer => peer.Inbox!.Tasks.Values)];
        _sources = [.. machine.Components.OfType<ISharer>().Select(module => module.Connect(own, received)).OfType<IResultSource>()];
    }

    /// <summary>Sends the initial values, once the machine has begun.</summary>
    public void Begin()
    {
        lock (_gate)
        {
            _exporter.Begin();
            SendNewsOfSources();
            Want(_machine.NextTime);
        }
    }

    /// <summary>Gives the remote ports their values at this time, waiting for them unless the policy is to hold.</summary>
    /// <returns>False if the instant is not to run after all.</returns>
    public bool Prepare(long time, out List<Miss>? misses)
    {
        lock (_gate)
        {
            Want(time);
            misses = _isSimulated ? null : NoteLateValues(time);
            for (var since = _clock.Now; !Holds && IsHeldUp(time, since); Monitor.Wait(_gate, (int)(Patience / Millisecond)))
            {
                if (_machine.StopRequested || time > _machine.EndTime)
                {
                    return false;
                }
            }

            foreach (var task in _producers.SelectMany(peer => peer.Inbox!.Tasks.Values))
            {
                _dropped += task.Apply(time, _text) ? 0 : 1;
            }

            misses = Holds ? misses : null;
            return time <= _machine.EndTime;
        }
    }

    /// <summary>Tells the trace and the handler of misses, within their instant.</summary>
    public void Report(List<Miss>? misses)
    {
        foreach (var miss in misses ?? [])
        {
            _machine.Emit(TraceKind.Miss, miss.Task);
            _machine.Calls.Enter(_missHandler);
            _options.OnMiss?.Invoke(miss);
            _machine.Calls.Leave();
        }
    }

    public void EndInstant()
    {
        lock (_gate)
        {
            _exporter.EndInstant();
            SendNewsOfSources();

            // An event may yet come before the next trigger, but it reads no remote port.
            Want(_machine.NextTriggerTime);
        }
    }

    public NodeStatistics GetStatistics()
    {
        lock (_gate)
        {
            return new NodeStatistics
            {
                Name = Name,
                MessagesSent = _outbox.LastSequence,
                MessagesResent = _outbox.Resent,
                MessagesDropped = _dropped,
                Values = _producers.Sum(peer => peer.Inbox!.Values),
                LateValues = _late,
                ClockOffset = TimeSpan.FromTicks(_estimate.Offset / 100),
                ClockUncertainty = TimeSpan.FromTicks(_estimate.Uncertainty / 100),
            };
        }
    }

    private void Want(long time)
    {
        _wanted = Math.Max(_wanted, time);
        foreach (var peer in _producers)
        {
            peer.Inbox!.Take(_wanted);
            Acknowledge(peer);
        }
    }

    private List<Miss>? NoteLateValues(long time)
    {
        List<Miss>? misses = null;
        foreach (var (peer, inbox) in _producers.Select(peer => (peer, peer.Inbox!)))
        {
            foreach (var task in inbox.Tasks.Values.Where(task => task.Horizon < time && task.NextLateness <= time))
            {
                task.NextLateness = time + Math.Min(int.MaxValue, task.Share.ShortestLet);
                (misses ??= []).Add(new Miss(task.Share.Name, peer.Name, TimeSpan.FromMicroseconds(time)));
                _late++;
            }

            if (Holds && inbox.HasGap && inbox.Tasks.Values.Any(task => task.Horizon < time))
            {
                inbox.GiveUp(inbox.Newest, _wanted);
            }
        }

        return misses;
    }

    // By a value that has not come, or by a consumer that is a whole window behind.
    private bool IsHeldUp(long time, long since)
    {
        AwaitedNode = _peers.Values.FirstOrDefault(peer => peer.IsConsumer && _outbox.LastSequence - peer.Acknowledged >= Outbox.Window)?.Name;
        foreach (var peer in _producers.Where(peer => peer.Inbox!.Tasks.Values.Any(task => task.Horizon < time)))
        {
            AwaitedNode = peer.Name;

            // The last message may be the lost one. The longer the wait, the less often it asks.
            var waited = _clock.Now - since;
            if (waited >= Patience && _clock.Now - peer.AskedAt >= Math.Min(waited / 2, StatusInterval))
            {
                Tell(peer, asks: true);
            }
        }

        return AwaitedNode is not null;
    }

    private long LeastAcknowledged() =>
        _peers.Values.Where(peer => peer.IsConsumer).Select(peer => peer.Acknowledged).Append(_outbox.LastSequence).Min();

    private void SendNewsOfSources()
    {
        foreach (var source in _sources)
        {
            if (source.TakeNews(_machine.Now) is { Count: > 0 } news)
            {
                SendResults(news);
            }
        }
    }

    private void SendResults(List<Result> results)
    {
        var message = Wire.Write(new Results(Identity, _outbox.LastSequence + 1, _machine.Now, results));
        if (message.Length <= Wire.LargestMessage)
        {
            _outbox.Add(message);
            _outbox.Trim(Holds ? _outbox.LastSequence - Outbox.Window : -1);
        }
        else if (results.Count > 1)
        {
            SendResults(results[..(results.Count / 2)]);
            SendResults(results[(results.Count / 2)..]);
        }
        else
        {
            Fail(RunErrors.ResultTooLarge(_topology.Tasks[results[0].Task].Name, message.Length, Wire.LargestMessage));
        }
    }
}
