using Giotto.Kernel;
using Giotto.Text;

namespace Giotto.Distribution;

// How nodes find each other, agree on time 0 and on the end, and notice silence. The first node of the placement is the
// reference for the clock and the one that hears from all, so control traffic grows with the nodes and not with their square.
internal sealed partial class Node
{
    private const long StatusInterval = 50 * Millisecond;
    private const long JoiningInterval = 10 * Millisecond;

    /// <summary>How far ahead a start or a stop is set, for all to hear of it in time.</summary>
    private const long Notice = 300 * Millisecond;

    private NodeState _state;
    private long _session;
    private long _origin;
    private string _failure = "";
    private string _announced = "";
    private bool _isRejoining;
    private bool _hasLeft;

    /// <summary>Connects, and waits until all nodes agree on time 0.</summary>
    /// <returns>The logical time at which this node begins, or null if the run ended first.</returns>
    public long? Join()
    {
        lock (_gate)
        {
            var subjects = _producers.Select(peer => _topology.ResultsSubject(peer.Index)).Append(_topology.StatusSubject(_index));
            _bus = _options.Bus!.Connect([.. subjects], Receive, Refuse);
            new Thread(KeepSession) { Name = "Giotto node", IsBackground = true }.Start();
            while (_session == 0 && !_machine.StopRequested)
            {
                Monitor.Wait(_gate, 20);
            }

            return _machine.StopRequested ? null : _isRejoining ? NextCommonStart() : 0;
        }
    }

    /// <summary>Has all nodes end after one and the same instant, soon.</summary>
    /// <returns>False if the system is not running.</returns>
    public bool RequestEnd()
    {
        lock (_gate)
        {
            if (_state is not (NodeState.Running or NodeState.Done))
            {
                return false;
            }

            EndAfter(_isSimulated ? _machine.Now : Math.Max(_machine.Now, (_clock.Now - _origin + Notice) / Clock.Microsecond));
            return true;
        }
    }

    /// <summary>After the last instant, stays until the others have had theirs, since they may need results again.</summary>
    public void Leave(Exception? fault)
    {
        lock (_gate)
        {
            if (_bus is null)
            {
                return;
            }

            if (fault is not null)
            {
                Fail(null, $"'{Name}' failed: {fault.Message}");
            }
            else if (_state == NodeState.Running)
            {
                _state = NodeState.Done;
                EndAfter(_machine.StopRequested ? _machine.Now : _machine.EndTime);
                Want(long.MaxValue);
                TellAll();
                while (_state == NodeState.Done && !_machine.StopRequested && !_peers.Values.All(HasFinished))
                {
                    Monitor.Wait(_gate, 20);
                }

                _state = _state == NodeState.Done && _index == 0 && !_machine.StopRequested ? NodeState.Over : _state;
            }

            // Nothing will repeat this last word, so it is said a few times.
            for (var count = 0; count < 4 && _state >= NodeState.Done; count++)
            {
                TellAll();
            }

            _hasLeft = true;
        }

        _bus.Dispose();
    }

    // The first node is done only when it says that all are.
    private bool HasFinished(Peer peer) =>
        (peer.State >= NodeState.Done && peer.Index != 0) || ((peer.State >= NodeState.Done || Holds) && _clock.Now - peer.HeardAt > Clock.Second);

    // A node that comes back starts its modules afresh, at a time at which their periods would have begun anyway.
    private long NextCommonStart()
    {
        const long Longest = 10_000_000;
        var periods = _machine.Components.Select(component => component.StartPeriod).ToList();
        var common =
            periods.Aggregate(1L, (all, period) => all > Longest ? all : all / Arithmetic.Divisor(all, period) * period);
        var step = common > Longest ? 1 : common;
        return ((Math.Max(0, _clock.Now - _origin + Notice) / Clock.Microsecond / step) + 1) * step;
    }

    private void KeepSession()
    {
        for (var (last, started) = (_clock.Now, _clock.Now); ; Thread.Sleep(_session == 0 ? 5 : 25))
        {
            lock (_gate)
            {
                if (_hasLeft)
                {
                    return;
                }

                // Time in which this process did not run is no silence of the others.
                var (now, paused) = (_clock.Now, Math.Max(0, _clock.Now - last - Notice));
                last = now;
                foreach (var peer in _peers.Values)
                {
                    peer.HeardAt = Math.Min(now, peer.HeardAt + paused);
                    Watch(peer, now);
                }

                if (_session == 0 && _state != NodeState.Failed)
                {
                    Gather(now, speaks: now - started > Notice);
                }
            }
        }
    }

    private void Watch(Peer peer, long now)
    {
        if (now - peer.ToldAt >= (_session == 0 && (peer.Index == 0 ? !_estimate.IsSettled : peer.State == NodeState.Joining && peer.Status is not null)
            ? JoiningInterval
            : StatusInterval))
        {
            Tell(peer, asks: peer.Inbox?.HasGap == true);
        }

        var silence = now - peer.HeardAt;
        if (_state is not (NodeState.Running or NodeState.Done) || peer.State >= NodeState.Done || (Holds && peer.IsAway == silence > Clock.Second))
        {
            return;
        }

        if (Holds)
        {
            peer.IsAway = !peer.IsAway;
            _warn(peer.IsAway ? $"Node '{peer.Name}' is silent. Its last values are held." : $"Node '{peer.Name}' is heard again.");
        }
        else if (silence / 100 > _options.PeerTimeout.Ticks)
        {
            Fail(RunErrors.PeerSilent(peer.Name, Name, (long)_options.PeerTimeout.TotalMicroseconds, _bus.IsOpen));
        }
    }

    private bool IsPresent(Peer peer) => peer.Status is not null && _clock.Now - peer.HeardAt < Clock.Second;

    private string Absent() => Wording.Quoted(_peers.Values.Where(peer => !IsPresent(peer)).Select(peer => peer.Name), "and");

    private void Gather(long now, bool speaks)
    {
        _state = _index == 0 || _estimate.IsSettled ? NodeState.Ready : NodeState.Joining;
        if (_index == 0 && _peers.Values.All(peer => IsPresent(peer) && peer.State == NodeState.Ready))
        {
            Start(Random.Shared.NextInt64(1, long.MaxValue), now + Notice);
        }

        var absent = !_bus.IsOpen ? "the bus"
            : _index == 0 || !IsPresent(_peers[0]) ? Absent()
            : _peers[0].Status is { } first && first.Addressee == _incarnation ? first.Missing : "";
        if (speaks && _session == 0 && absent.Length > 0 && absent != _announced)
        {
            _warn($"Node '{Name}' waits for {_announced = absent}.");
        }
    }

    private void Start(long session, long origin)
    {
        (_session, _state, _isRejoining) = (session, NodeState.Running, Holds && _clock.Now > origin + Notice);
        SetOrigin(origin);
        _peers.Values.ToList().ForEach(peer => peer.HeardAt = _clock.Now);
        TellAll();
        Monitor.PulseAll(_gate);
    }

    private void SetOrigin(long origin)
    {
        _origin = origin;
        OriginMoved?.Invoke(origin);
    }

    private void FollowSession(Peer peer, Status status, long now)
    {
        if (status.State == NodeState.Failed && !(Holds && _session != 0))
        {
            Fail(RunErrors.PeerFailed(peer.Name, status.Text), status.Text);
        }
        else if (_session == 0 && status is { State: NodeState.Running or NodeState.Done } && status.Addressee == _incarnation && _state != NodeState.Failed)
        {
            // The first node, when it comes back, takes the time from any other, late by one message's delay.
            if (_index == 0 || (peer.Index == 0 && _estimate.IsSettled))
            {
                Start(status.Sender.Session, status.Origin - (_index == 0 ? status.SentAt - now : _estimate.Offset));
            }
        }

        if (_session != 0 && status.Sender.Session == _session)
        {
            EndAfter(status.EndTime);
            _state = status.State == NodeState.Over && _state == NodeState.Done ? NodeState.Over : _state;
        }
    }

    private void EndAfter(long time)
    {
        if (time < _machine.EndTime)
        {
            _machine.EndTime = time;
            _machine.Executor?.Wake();
            TellAll();
        }
    }

    private void Refuse(string reason)
    {
        lock (_gate)
        {
            Fail(RunErrors.BusRefused(reason));
        }
    }

    /// <param name="error">What this node's run ends with, unless it has a fault of its own.</param>
    /// <param name="reason">What the others are told, if not that.</param>
    private void Fail(GiottoException? error, string? reason = null)
    {
        if (_state != NodeState.Failed)
        {
            (Error, _state, _failure) = (error, NodeState.Failed, reason ?? error!.Message);
            _machine.Stop();
            TellAll();
        }
    }
}
