using Giotto.Kernel;
using Giotto.RealTime.Platform;

namespace Giotto.RealTime;

/// <summary>
/// Starts and cancels the runs of background jobs. Both allocate and may call the user's code, so the machine's thread
/// only sets a flag, and a thread of this class does the rest.
/// </summary>
internal sealed class BackgroundRunner
{
    private readonly Dictionary<TimedJob, Entry> _entries = [];
    private readonly ThreadTuner _tuner;
    private readonly Action<TimedJob> _complete;
    private readonly BackgroundThreads _threads;
    private readonly Signal _news;
    private bool _hasNews;
    private volatile bool _isClosed;

    /// <param name="jobs">The background jobs.</param>
    /// <param name="tuner">Makes the threads.</param>
    /// <param name="complete">Called at the end of each run.</param>
    public BackgroundRunner(List<TimedJob> jobs, ThreadTuner tuner, Action<TimedJob> complete)
    {
        jobs.ForEach(timed => _entries.Add(timed, new Entry(timed)));
        _tuner = tuner;
        _complete = complete;
        _threads = new BackgroundThreads(tuner);
        _news = tuner.Clock.CreateSignal();
    }

    /// <summary>Call it from a thread that has no real-time priority, which new threads would inherit.</summary>
    public void Start() => _tuner.StartBackgroundThread("Giotto background starter", Serve);

    public void Submit(TimedJob timed)
    {
        _entries[timed].IsRequested = true;
        _hasNews = true;
    }

    public void NoteCancellation() => _hasNews = true;

    /// <summary>Has it act on what this instant released and cancelled.</summary>
    public void Announce()
    {
        if (_hasNews)
        {
            _hasNews = false;
            _news.Post();
        }
    }

    public void CancelAll()
    {
        foreach (var timed in _entries.Keys)
        {
            timed.Job.Withdraw();
        }

        _news.Post();
    }

    public void Close()
    {
        _isClosed = true;
        _news.Post();
        _threads.Close();
    }

    private void Serve()
    {
        for (var isLast = false; !isLast;)
        {
            _news.Wait();
            isLast = _isClosed;
            foreach (var entry in _entries.Values)
            {
                Serve(entry);
            }
        }
    }

    private void Serve(Entry entry)
    {
        if (entry.IsRequested)
        {
            entry.IsRequested = false;
            var token = (entry.Cancellation = new CancellationTokenSource()).Token;
            _threads.Run(() => _ = RunAsync(entry.Timed, token));
        }

        if (entry.Timed.Job.IsCancelled && entry.Cancellation is { } cancellation)
        {
            entry.Cancellation = null;
            _ = cancellation.CancelAsync();
        }
    }

    private async Task RunAsync(TimedJob timed, CancellationToken token)
    {
        var job = (BackgroundJob)timed.Job;
        timed.Worker = new Worker(_news);
        timed.StartedAt = _tuner.Clock.Now;
        try
        {
            await (job.IsCancelled ? Task.CompletedTask : job.RunAsync(token)).ConfigureAwait(true);
        }
        catch (Exception error)
        {
            // A cancelled call may fail in any way.
            if (!job.IsCancelled)
            {
                job.Fail(error);
            }
        }

        _complete(timed);
    }

    private sealed class Entry(TimedJob timed)
    {
        private volatile bool _isRequested;

        public TimedJob Timed { get; } = timed;

        public bool IsRequested { get => _isRequested; set => _isRequested = value; }

        public CancellationTokenSource? Cancellation { get; set; }
    }
}
