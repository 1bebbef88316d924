using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>
/// Turns the work of a node's shared tasks into results. Those whose LETs end at one time travel together, unless that
/// would make one late. Where no value will come, a promise says so, and that is why no cycle of nodes can deadlock.
/// A result that a switch may yet cancel is kept here until no switch can.
/// The methods expect the node's lock to be held, and the hooks of the jobs take it.
/// </summary>
internal sealed class Exporter
{
    private readonly NodeContext _node;
    private readonly Machine _machine;
    private readonly ClockAgreement _time;
    private readonly Action<ResultBatch> _send;
    private readonly Action _sendByChanged;
    private readonly List<Export> _exports;
    private readonly ResultBatch _unsent = new();

    // For each end of a LET, how many tasks still owe their result.
    private readonly Dictionary<long, int> _owed;
    private long _comingInstant = -1;
    private bool _isReleasing;
    private bool _isReadyToSend;

    /// <param name="node">The node.</param>
    /// <param name="time">Its time 0.</param>
    /// <param name="send">Moves results into its stream.</param>
    /// <param name="sendByChanged">Told when <see cref="SendBy"/> has become earlier.</param>
    public Exporter(NodeContext node, ClockAgreement time, Action<ResultBatch> send, Action sendByChanged)
    {
        _node = node;
        _machine = node.Machine;
        _time = time;
        _send = send;
        _sendByChanged = sendByChanged;
        _exports = [.. node.Topology.OwnTasks.OfType<SharedTask>().Select(task => new Export(this, task))];
        _owed = new Dictionary<long, int>(_exports.Count);
        foreach (var export in _exports)
        {
            foreach (var job in export.Task.Jobs)
            {
                job.Sink = export;
            }
        }
    }

    /// <summary>The clock's reading at which to call <see cref="Flush"/>, for results that wait for others.</summary>
    public long SendBy { get; private set; } = long.MaxValue;

    /// <summary>Whether a task still runs whose LET has ended by the coming instant.</summary>
    public bool IsOverdue
    {
        get
        {
            foreach (var end in _owed.Keys)
            {
                if (end <= _comingInstant)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Notes the initial values, which only this node knows if they come from initializers.</summary>
    public void Initialize()
    {
        foreach (var export in _exports)
        {
            export.Results = new RecentResults(export.Task, _machine.Now);
        }
    }

    /// <summary>Sends the initial values, once the machine has begun.</summary>
    public void Begin()
    {
        foreach (var export in _exports)
        {
            export.Promised = export.QuietUntil(_machine.Now);
            export.Results.SendLatest(export.Promised, _machine.Now, _unsent);
        }

        Flush();
    }

    /// <summary>
    /// Sends all that others may need for an instant that is due, before this node waits for them. That includes the word
    /// that a task is skipped, or that one in the background is not ready, if it has not ended by now.
    /// </summary>
    public void Prepare(long time, OverrunPolicy usualPolicy)
    {
        _comingInstant = time;
        foreach (var export in _exports)
        {
            if (export is not { LetEnd: { } end, Running: { } job } || end > time)
            {
                continue;
            }

            if (job is BackgroundJob background)
            {
                Postpone(export, background, time);
            }
            else if ((job.Policy ?? usualPolicy) == OverrunPolicy.Skip && !job.Decide(isInTime: false))
            {
                Finish(export, counts: false);
            }
        }

        Flush();
    }

    public void EndInstant()
    {
        _isReleasing = false;
        foreach (var export in _exports)
        {
            var cancellation = export is { LetEnd: not null, IsFinal: false }
                ? export.Task.Times.NextCancellation()
                : Agenda.Never;
            export.IsFinal = !(cancellation < export.LetEnd);
            if (export is { IsFinal: true, Counts: { } counts })
            {
                Finish(export, counts);
                _isReadyToSend = true;
            }

            // After a cancellation, the next mode may release the task with a shorter LET.
            Promise(export, export.LetEnd is { } end
                ? Math.Min(end - 1, export.QuietUntil(cancellation))
                : export.QuietUntil(export.Task.Times.NextRelease()));
        }

        if (_isReadyToSend)
        {
            Flush();
        }
    }

    /// <summary>
    /// Sends each task's last two results again. One of them is visible now, and the other may be yet to appear.
    /// </summary>
    public void Refresh()
    {
        foreach (var export in _exports)
        {
            export.Results.Repeat(export.Promised, _unsent);
        }

        Flush();
    }

    public void Flush()
    {
        _isReadyToSend = false;
        SendBy = long.MaxValue;
        _send(_unsent);
    }

    /// <summary>Sends what it holds, and writes all later results in another version.</summary>
    public void ChangeVersion(WireVersion version)
    {
        Flush();
        _unsent.Version = version;
    }

    private void Promise(Export export, long horizon)
    {
        if (horizon > export.Promised)
        {
            export.Promised = horizon;
            _unsent.Add(export.Task.Id, horizon, _machine.Now);
            _isReadyToSend = true;
        }
    }

    private void Release(Export export, Job job, long let)
    {
        lock (_node.Gate)
        {
            export.Running = job;
            Owe(export, _machine.Now + let);
            _isReleasing = true;
        }
    }

    private void Cancel(Export export)
    {
        lock (_node.Gate)
        {
            if (export.LetEnd is not null)
            {
                StopOwing(export);
            }
        }
    }

    // The other nodes are told that nothing appears in this instant, so the machine must not publish in it either.
    private void Postpone(Export export, BackgroundJob job, long time)
    {
        StopOwing(export);
        job.NotBefore = export.Task.Times.NextSlot(time);
        Owe(export, job.NotBefore);
        Promise(export, time);
    }

    private void Owe(Export export, long end)
    {
        export.LetEnd = end;
        export.IsFinal = !export.Running!.CanBeCancelled;
        _owed[end] = _owed.GetValueOrDefault(end) + 1;
    }

    // Returns when the result was to appear.
    private long StopOwing(Export export)
    {
        var end = export.LetEnd!.Value;
        export.LetEnd = null;
        export.Counts = null;
        if (--_owed[end] == 0)
        {
            _owed.Remove(end);
        }

        return end;
    }

    // The values are taken before the machine can see that the job has completed, and so release it again.
    private void Complete(Export export, Job job, bool counts)
    {
        lock (_node.Gate)
        {
            // After a fault there is no promise either: no node is to go on as if the task had been skipped.
            if (export.LetEnd is { } end && !job.IsCancelled && job == export.Running && (counts || _machine.Fault is null))
            {
                export.Counts = counts;
                if (counts)
                {
                    export.Results.Take(job);
                }

                if (export.IsFinal)
                {
                    Finish(export, counts);
                    SendOrKeep(end);
                }
            }

            job.MarkCompleted();
        }
    }

    private void Finish(Export export, bool counts)
    {
        var end = StopOwing(export);
        export.Promised = Math.Max(export.Promised, export.QuietUntil(end));
        if (counts)
        {
            export.Results.SendTaken(export.Promised, end, _unsent);
        }
        else
        {
            _unsent.Add(export.Task.Id, export.Promised, end);
        }
    }

    // Where nobody waits for a late value, a result keeps half of the rest of its LET for its way.
    private void SendOrKeep(long letEnd)
    {
        _isReadyToSend |= !_owed.ContainsKey(letEnd) || letEnd <= _comingInstant;
        if (_isReadyToSend && !_isReleasing)
        {
            Flush();
        }
        else if (_node.Holds)
        {
            var halfway = _node.Clock.Now + (((letEnd * Clock.Microsecond) - _time.Elapsed) / 2);
            if (halfway < SendBy)
            {
                SendBy = halfway;
                _sendByChanged();
            }
        }
    }

    private sealed class Export(Exporter exporter, SharedTask task) : IResultSink
    {
        public SharedTask Task { get; } = task;

        public long Promised { get; set; } = -1;

        /// <summary>When the result that it owes will appear, or null if it owes none.</summary>
        public long? LetEnd { get; set; }

        /// <summary>The job of its last release.</summary>
        public Job? Running { get; set; }

        /// <summary>Whether no switch can cancel the result that it owes any more.</summary>
        public bool IsFinal { get; set; }

        /// <summary>Whether a run that has ended has values, while it is not final.</summary>
        public bool? Counts { get; set; }

        /// <summary>Null until the initializers have run.</summary>
        public RecentResults Results { get; set; } = null!;

        /// <summary>The last time at which nothing can appear, if the task is next released at this one.</summary>
        public long QuietUntil(long release) =>
            release == Agenda.Never || Task.ShortestLet == Agenda.Never ? Agenda.Never : release + Task.ShortestLet - 1;

        public void Released(Job job, long let) => exporter.Release(this, job, let);

        public void Cancelled() => exporter.Cancel(this);

        public void Completed(Job job, bool counts) => exporter.Complete(this, job, counts);
    }
}
