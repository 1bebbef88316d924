namespace Giotto.Distribution;

/// <summary>
/// This node's stream: it packs results into messages that the bus takes, and answers those who read them.
/// </summary>
internal sealed class OutgoingResults
{
    private readonly NodeContext _node;
    private readonly Session _session;
    private readonly Peer[] _consumers;
    private readonly IResultSource[] _sources;
    private readonly ResultBatch _news = new();
    private readonly ByteBuffer _message = new(4_096);

    /// <param name="node">The node.</param>
    /// <param name="session">Its session.</param>
    /// <param name="time">Its time 0.</param>
    /// <param name="received">What it reads from others.</param>
    /// <param name="sendByChanged">Told when results must leave earlier than the exporter said before.</param>
    public OutgoingResults(
        NodeContext node, Session session, ClockAgreement time, List<StandIn> received, Action sendByChanged)
    {
        _node = node;
        _session = session;
        var own = node.Topology.OwnTasks.ToList();
        var sharers = node.Machine.Components.OfType<ISharer>();
        _sources = [.. sharers.Select(module => module.Connect(own, received)).OfType<IResultSource>()];
        _consumers = node.IsAlone ? [] : Array.FindAll(node.Peers, peer => peer.IsConsumer);
        var subject = node.Topology.ResultsSubject(node.Topology.Self);
        Outbox = new Outbox(message => node.Bus.Publish(subject, message), _consumers.Length > 0);
        Exporter = new Exporter(node, time, Send, sendByChanged);
    }

    public Outbox Outbox { get; }

    public Exporter Exporter { get; }

    /// <summary>A reader that is a whole window behind, if there is one.</summary>
    public Peer? Straggler
    {
        get
        {
            foreach (var peer in _consumers)
            {
                if (Outbox.LastSequence - peer.Acknowledged >= Outbox.Window)
                {
                    return peer;
                }
            }

            return null;
        }
    }

    public void Begin()
    {
        Exporter.Begin();
        SendNewsOfSources();
    }

    public void EndInstant()
    {
        Exporter.EndInstant();
        SendNewsOfSources();
    }

    /// <summary>All readers get the same messages, so those are binary only while every one of them agrees.</summary>
    public void ChooseVersion()
    {
        var version = Array.TrueForAll(_consumers, peer => peer.HasSameLayouts) ? WireVersion.Binary : WireVersion.Text;
        if (version == _news.Version)
        {
            return;
        }

        Exporter.ChangeVersion(version);
        _news.Version = version;
        if (version == WireVersion.Text)
        {
            // A reader has come back that may not understand the kept messages. It asks for the current values instead.
            Outbox.Trim(Outbox.LastSequence);
        }
    }

    /// <summary>
    /// Does what a reader's status asks for. That needs no instant, so it is also done while the machine rests.
    /// </summary>
    public void Follow(in Status status)
    {
        if (!_node.Holds)
        {
            ForgetWhatAllHave();
        }

        if (status.Wanted > 0)
        {
            Outbox.Resend(status.Wanted);
        }

        if (status.WantsRefresh && _session.HasStarted)
        {
            Exporter.Refresh();
            foreach (var source in _sources)
            {
                source.RecallPromises(_node.Machine.Now, _news);
                Send(_news);
            }
        }
    }

    private void ForgetWhatAllHave()
    {
        var acknowledged = Outbox.LastSequence;
        foreach (var peer in _consumers)
        {
            acknowledged = Math.Min(acknowledged, peer.Acknowledged);
        }

        Outbox.Trim(acknowledged);
    }

    private void SendNewsOfSources()
    {
        foreach (var source in _sources)
        {
            source.TakeNews(_node.Machine.Now, _news);
            Send(_news);
        }
    }

    // Empties the batch.
    private void Send(ResultBatch batch)
    {
        // What follows a result that could not be sent would promise that there was none.
        for (var first = 0; first < batch.Count && _consumers.Length > 0 && _session.Error is null;)
        {
            first += SendOneMessage(batch, first);
        }

        batch.Clear();
    }

    // Returns how many results it took.
    private int SendOneMessage(ResultBatch batch, int first)
    {
        var limit = _node.Bus.LargestMessage;
        var count = batch.Count - first;
        while (count > 1 && batch.SizeOf(first, count) > limit)
        {
            count--;
        }

        if (batch.SizeOf(first, count) is var size && size > limit)
        {
            var task = _node.Topology.Tasks[batch.TaskAt(first)].Name;
            _session.Fail(RunErrors.ResultTooLarge(task, size, limit, isTheServers: limit < Wire.LargestMessage));
            return count;
        }

        Outbox.Add(batch.Write(_message, _session.Identity, Outbox.LastSequence + 1, _node.Machine.Now, first, count));
        if (_node.Holds)
        {
            Outbox.Trim(Outbox.LastSequence - Outbox.Window);
        }

        return count;
    }
}
