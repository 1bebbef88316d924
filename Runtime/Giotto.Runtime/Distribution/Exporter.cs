using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>
/// Turns the work of a node's shared tasks into results. Those that are released in one instant with one LET travel together,
/// as soon as the last has completed. Where no value will come, a promise says so, and that is why no cycle of nodes can deadlock.
/// </summary>
internal sealed class Exporter
{
    private readonly object _gate;
    private readonly Machine _machine;
    private readonly Action<List<Result>> _send;
    private readonly List<Export> _exports;
    private readonly List<Batch> _opened = [];
    private readonly ValueText _text = new();

    /// <param name="gate">The node's lock. The methods here expect it to be held, and the jobs' hooks take it.</param>
    /// <param name="machine">The machine.</param>
    /// <param name="tasks">Its shared tasks.</param>
    /// <param name="send">Adds a message to its stream.</param>
    public Exporter(object gate, Machine machine, IEnumerable<SharedTask> tasks, Action<List<Result>> send)
    {
        _gate = gate;
        _machine = machine;
        _send = send;
        _exports = [.. tasks.Select(task => new Export(this, task))];
        _exports.ForEach(export => export.Task.Job.Sink = export);
    }

    /// <summary>Asks for the values that are visible now to be sent again with the next instant.</summary>
    public bool NeedsRefresh { get; set; }

    /// <summary>Sends the initial values, which only this node knows if they come from initializers.</summary>
    public void Begin() => Send([.. _exports.Select(export => Promise(export, _machine.Now) with { Values = Values(export, isPrivate: false) })]);

    public void EndInstant()
    {
        List<Result> news = [];
        foreach (var export in _exports)
        {
            if (export.Batch is not null && export.Task.Job.IsAbandoned)
            {
                Finish(export, [], news);
            }
        }

        // What completed during the instant goes in one message with the promises.
        _opened.ForEach(batch => Leave(batch, news));
        _opened.Clear();
        foreach (var export in _exports)
        {
            var (before, promise) = (export.Promised, Promise(export, export.Task.NextRelease()));
            if (NeedsRefresh || promise.Horizon > before)
            {
                news.Add(NeedsRefresh ? promise with { Values = Values(export, isPrivate: false) } : promise);
            }
        }

        NeedsRefresh = false;
        Send(news);
    }

    // The last time at which nothing can appear, if the task is next released at this one.
    private static long QuietUntil(Export export, long release) =>
        release == Agenda.Never || export.ShortestLet == Agenda.Never ? Agenda.Never : release + export.ShortestLet - 1;

    private static void Leave(Batch batch, List<Result> news)
    {
        if (--batch.Unfinished == 0)
        {
            news.AddRange(batch.Results);
            batch.Members.ForEach(export => (export.Unsent, export.Promised) = (null, Math.Max(export.Promised, QuietUntil(export, batch.Time))));
        }
    }

    private static void Finish(Export export, string[] values, List<Result> news)
    {
        (var batch, export.Batch) = (export.Batch!, null);
        batch.Results.Add(new Result(export.Task.Id, QuietUntil(export, batch.Time), batch.Time, values));
        Leave(batch, news);
    }

    private Result Promise(Export export, long nextRelease)
    {
        export.Promised = Math.Max(export.Promised, export.Unsent is { } batch ? batch.Time - 1 : QuietUntil(export, nextRelease));
        return new Result(export.Task.Id, export.Promised, _machine.Now, []);
    }

    private void Send(List<Result> news)
    {
        if (news.Count > 0)
        {
            _send(news);
        }
    }

    private void Release(Export export, long let)
    {
        lock (_gate)
        {
            // The instant itself holds a batch open, so that it is not sent before all of its tasks are released.
            var time = _machine.Now + let;
            var batch = _opened.Find(item => item.Time == time) ?? new Batch(time);
            _opened.AddRange(batch.Members.Count == 0 ? [batch] : []);
            SendAbandoned(export.Unsent);
            batch.Members.Add(export);
            batch.Unfinished++;
            export.Batch = export.Unsent = batch;
        }
    }

    // A task that was in time is released again while others of its last batch have been abandoned.
    private void SendAbandoned(Batch? batch)
    {
        List<Result> news = [];
        batch?.Members.Where(member => member.Batch == batch).ToList().ForEach(member => Finish(member, [], news));
        Send(news);
    }

    // The values are taken before the machine can see that the job has completed, and so release it again.
    private void Complete(Export export, bool counts)
    {
        lock (_gate)
        {
            if (export.Batch is not null)
            {
                List<Result> news = [];
                Finish(export, counts ? Values(export, isPrivate: true) : [], news);
                Send(news);
            }

            export.Task.Job.MarkCompleted();
        }
    }

    private string[] Values(Export export, bool isPrivate) =>
    [
        .. export.Task.Ports.Select(id => export.Task.Job.Owner.Ports[id]!)
            .Select(port => Wire.Encode(_text, isPrivate ? port.WritePrivate : port.Transfer)),
    ];

    private sealed class Export(Exporter exporter, SharedTask task) : IResultSink
    {
        public SharedTask Task { get; } = task;

        public long ShortestLet { get; } = task.ShortestLet;

        public long Promised { get; set; } = -1;

        /// <summary>The batch that waits for it to complete.</summary>
        public Batch? Batch { get; set; }

        /// <summary>The batch that holds or will hold its result, until that is sent.</summary>
        public Batch? Unsent { get; set; }

        public void Released(long let) => exporter.Release(this, let);

        public void Completed(bool counts) => exporter.Complete(this, counts);
    }

    private sealed class Batch(long time)
    {
        public long Time { get; } = time;

        public List<Export> Members { get; } = [];

        public List<Result> Results { get; } = [];

        public int Unfinished { get; set; } = 1;
    }
}
