namespace Giotto.Distribution;

/// <summary>
/// This node's stream: it packs results into messages that the bus takes, and answers those who read them.
/// </summary>
internal sealed class OutgoingResults
{
    private readonly NodeContext _node;
    private readonly Session _session;
    private readonly List<Peer> _consumers;
    private readonly List<IResultSource> _sources;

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
        _consumers = [.. node.Peers.Values.Where(peer => peer.IsConsumer)];
        var subject = node.Topology.ResultsSubject(node.Topology.Self);
        Outbox = new Outbox(message => node.Bus.Publish(subject, message));
        Exporter = new Exporter(node, time, Send, sendByChanged);
    }

    public Outbox Outbox { get; }

    public Exporter Exporter { get; }

    /// <summary>A reader that is a whole window behind, if there is one.</summary>
    public Peer? Straggler => _consumers.Find(peer => Outbox.LastSequence - peer.Acknowledged >= Outbox.Window);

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

    /// <summary>
    /// Does what a reader's status asks for. That needs no instant, so it is also done while the machine rests.
    /// </summary>
    public void Follow(Status status)
    {
        if (!_node.Holds)
        {
            Outbox.Trim(Math.Min(Outbox.LastSequence, _consumers.Min(peer => peer.Acknowledged)));
        }

        if (status.Wanted > 0)
        {
            Outbox.Resend(status.Wanted);
        }

        if (status.WantsRefresh && _session.HasStarted)
        {
            Exporter.Refresh();
            _sources.ForEach(source => Send(source.RecallPromises(_node.Machine.Now)));
        }
    }

    private void SendNewsOfSources() => _sources.ForEach(source => Send(source.TakeNews(_node.Machine.Now)));

    private void Send(List<Result> results)
    {
        // What follows a result that could not be sent would promise that there was none.
        if (results.Count == 0 || _session.Error is not null)
        {
            return;
        }

        var limit = _node.Bus.LargestMessage;
        var message = Wire.Write(new Results(_session.Identity, Outbox.LastSequence + 1, _node.Machine.Now, results));
        if (message.Length <= limit)
        {
            Outbox.Add(message);
            if (_node.Holds)
            {
                Outbox.Trim(Outbox.LastSequence - Outbox.Window);
            }
        }
        else if (results.Count > 1)
        {
            Send(results[..(results.Count / 2)]);
            Send(results[(results.Count / 2)..]);
        }
        else
        {
            var task = _node.Topology.Tasks[results[0].Task].Name;
            _session.Fail(RunErrors.ResultTooLarge(task, message.Length, limit, isTheServers: limit < Wire.LargestMessage));
        }
    }
}
