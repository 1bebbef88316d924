using Giotto.Kernel;
using Giotto.RealTime.Platform;
using Giotto.Text;

namespace Giotto.RealTime;

/// <summary>Has jobs run by workers, measures them, and applies the overrun policies.</summary>
internal sealed class RealTimeExecutor : IExecutor
{
    private readonly Machine _machine;
    private readonly RealTimeSettings _settings;
    private readonly Clock _clock;
    private readonly ThreadTuner _tuner;
    private readonly RunMetrics _metrics;
    private readonly UserFunction _overrunHandler = new(null, "the overrun handler");
    private TimedJob[] _jobs = [];
    private List<TimedJob> _released = [];
    private Dispatcher? _dispatcher;
    private BackgroundRunner? _background;
    private Thread? _machineThread;
    private int _machineThreadId;
    private TimedJob? _awaited;

    public RealTimeExecutor(Machine machine, Clock clock, RealTimeSettings settings, ThreadTuner tuner)
    {
        _machine = machine;
        _settings = settings;
        _clock = clock;
        _tuner = tuner;
        _metrics = new RunMetrics(settings.Services);
        Timekeeper = new Timekeeper(machine, clock, settings);
        Holdups = new HoldupLog(clock);
    }

    public Timekeeper Timekeeper { get; }

    public HoldupLog Holdups { get; }

    public IReadOnlyList<TimedJob> Jobs => _jobs;

    public bool IsMachineThread => Thread.CurrentThread == _machineThread;

    /// <summary>The job that logical time waits for.</summary>
    public Job? Awaited => Volatile.Read(ref _awaited)?.Job;

    /// <summary>Takes up the jobs of a machine that is linked.</summary>
    public void Attach()
    {
        List<TimedJob> jobs = [];
        foreach (var job in _machine.Components.SelectMany(component => component.Jobs))
        {
            job.Index = jobs.Count;
            jobs.Add(new TimedJob(job, job.Policy ?? _settings.OverrunPolicy));
            job.MayBeAbandoned = jobs[^1].Policy == OverrunPolicy.Skip;
        }

        _jobs = [.. jobs];
        _released = new List<TimedJob>(jobs.Count);
        var uses = _machine.Components.SelectMany(component => component.JobUses);
        _tuner.StackSize = _machine.StackSize;
        _dispatcher = new Dispatcher(_settings.Scheduling, uses, _jobs, _tuner, Execute);
        var background = jobs.FindAll(timed => timed.Job is BackgroundJob);
        _background = background.Count > 0 ? new BackgroundRunner(background, _tuner, Complete) : null;
    }

    /// <summary>Starts the workers, and makes the calling thread the machine's.</summary>
    public void PrepareThreads()
    {
        _machineThread = Thread.CurrentThread;
        _machineThreadId = ThreadTuner.CurrentThreadId;
        _metrics.WaitUntilCreated();
        _tuner.LockMemory();
        _background?.Start();
        _dispatcher!.Start();
        _tuner.Tune(0, _dispatcher.Ranks);
        if (_tuner.HasRealTimePriority)
        {
            _dispatcher.KeepShortWorkNear(_clock);
        }

        if (_tuner.Refusal is { } refusal)
        {
            _machine.Warn(refusal);
        }

        _machine.Calls.Timer = Holdups;
    }

    /// <summary>
    /// The real time in whole microseconds, rounded up. Within an instant it is that instant's time, as in simulation.
    /// </summary>
    public long StampOfEvent()
    {
        if (!Timekeeper.HasOrigin || IsMachineThread)
        {
            return _machine.Now;
        }

        return Math.Max(0, _clock.Now - Timekeeper.Origin + Clock.Microsecond - 1) / Clock.Microsecond;
    }

    public void Wake() => Timekeeper.WakeUp.Post();

    /// <inheritdoc cref="Timekeeper.WaitFor"/>
    public bool WaitFor(long logicalTime) =>
        !IsWokenWhileReviewing(Timekeeper.RealTimeOf(logicalTime) - Timekeeper.Pacer.Spin) && Timekeeper.WaitFor(logicalTime);

    /// <returns>How late the instant is.</returns>
    public long BeginInstant()
    {
        Holdups.BeginInstant();
        return Timekeeper.BeginInstant();
    }

    public void EndInstant(long lateness)
    {
        var next = Timekeeper.RealTimeOf(_machine.NextTriggerTime);
        _dispatcher!.Processors?.Choose(room: next + lateness - _clock.Now);
        _dispatcher.Announce();
        _background?.Announce();
        foreach (var timed in _released)
        {
            timed.SlowestAtRelease = Holdups.Slowest;
        }

        _released.Clear();
        Timekeeper.Lateness.Record(lateness);
        _metrics.Instant(lateness);
        if (Holdups.Slowest.Function is not null && _clock.Now > next)
        {
            Holdups.Blame(Holdups.Slowest, (next - Timekeeper.RealTimeOf(_machine.Now)) / 2, _machine.Now);
        }
    }

    public void Start(Job job, long let, long shortestLet)
    {
        var timed = _jobs[job.Index];
        NoteLastRun(timed);
        job.State = JobState.Released;
        timed.ReleaseTime = _machine.Now;
        timed.ReleaseDelay = _clock.Now - Timekeeper.RealTimeOf(_machine.Now);
        timed.Deadline = Timekeeper.RealTimeOf(_machine.Now + let);
        timed.StartedAt = long.MaxValue;
        timed.Worker = null;
        if (_dispatcher!.TrySubmit(timed, shortestLet))
        {
            _released.Add(timed);
            return;
        }

        _machine.Calls.Enter(job.Function);
        Execute(timed);
        _machine.Calls.Leave();
    }

    public void StartInBackground(BackgroundJob job)
    {
        var timed = _jobs[job.Index];
        job.State = JobState.Released;
        timed.Deadline = long.MaxValue;
        timed.Worker = null;
        _background!.Submit(timed);
    }

    public bool Settle(Job job)
    {
        var timed = _jobs[job.Index];
        var missed = HasMissed(timed) && !_machine.StopRequested;
        job.WasDropped = false;
        if (missed)
        {
            Report(timed);
            ApplyPolicy(timed);
        }

        NoteLastRun(timed);
        return missed;
    }

    public void Dismiss(Job job, bool isLate)
    {
        if (job is BackgroundJob)
        {
            _background!.NoteCancellation();
            return;
        }

        var timed = _jobs[job.Index];
        timed.Worker?.SetAside(timed);
        NoteLastRun(timed);
        if (isLate)
        {
            Report(timed);
        }
    }

    /// <summary>
    /// Takes the real-time priority from the run's threads, so that none can keep the end of the run from a processor.
    /// </summary>
    public void StandDown()
    {
        ThreadTuner.Demote(_machineThread?.IsAlive == true ? _machineThreadId : 0);
        _dispatcher?.StandDown();
    }

    /// <summary>
    /// Lets the last jobs have their LETs, as they also run in a simulation. After a stop it drops those that have not
    /// started, and gives the others the grace.
    /// </summary>
    public void Finish(long grace)
    {
        _background?.CancelAll();
        var running = Array.FindAll(_jobs, timed => timed.Job.State == JobState.Released);
        foreach (var timed in running.Where(timed => !timed.Job.IsAbandoned && !timed.Job.TimesOut))
        {
            Await(timed, timed.Deadline, isStoppable: true);
        }

        _dispatcher?.Close();
        var limit = _clock.Now + grace;
        foreach (var timed in running)
        {
            Await(timed, limit, isStoppable: false);
        }

        _background?.Close();
    }

    private bool HasMissed(TimedJob timed)
    {
        var job = timed.Job;
        if (job.IsAbandoned || job.State == JobState.Idle)
        {
            return job.WasDropped;
        }

        var missed = job.State == JobState.Released || timed.CompletedAt > Timekeeper.RealTimeOf(_machine.Now);
        if (timed.Policy != OverrunPolicy.Skip)
        {
            return missed;
        }

        // A worker that has ruled its result in time is about to mark it as completed.
        return !job.Decide(isInTime: !missed) || !Await(timed, long.MaxValue, isStoppable: true);
    }

    private void Report(TimedJob timed)
    {
        var job = timed.Job;
        timed.Overruns++;
        _metrics.Overrun(job);
        job.NoteOverrun();
        timed.MissedLet = job.IsAbandoned ? timed.MissedLet : (_machine.Now - job.ReleaseTime) * Clock.Microsecond;
        if (_settings.OnOverrun is { } handler)
        {
            _machine.Calls.Enter(_overrunHandler);
            handler(new Overrun(job.Name, TimeSpan.FromMicroseconds(_machine.Now), Clock.Span(timed.ReleaseDelay)));
            _machine.Calls.Leave();
        }

        if (timed.Policy == OverrunPolicy.Stop)
        {
            var (function, duration) = timed.SlowestAtRelease;
            var cause = duration >= Math.Max(Clock.Millisecond, timed.MissedLet / 10)
                ? $" It started late, since {function} took {Wording.Time(duration / Clock.Microsecond)}."
                : "";
            throw RunErrors.Overran(job.Name, _machine.Now, cause);
        }
    }

    private void ApplyPolicy(TimedJob timed)
    {
        // The release was dropped, since cancelled runs have all jobs of the task. Those are never waited for.
        if (timed.Job.IsCancelled)
        {
            return;
        }

        if (timed.Policy == OverrunPolicy.Skip)
        {
            timed.Job.Abandon();
            timed.Worker?.SetAside(timed);
        }
        else if (!Await(timed, _clock.Now + Clock.Second, isStoppable: true) && !_machine.StopRequested)
        {
            var job = timed.Job;
            var end = Wording.Time(_machine.Now);
            _machine.Warn(
                $"Logical time waits for task '{job.Name}', whose LET ended at {end}: its {job.Function} has not returned.");
            Await(timed, long.MaxValue, isStoppable: true);
        }
    }

    // Looks at a run that has ended: at the end of its LET, or at its next release if it was abandoned.
    private void NoteLastRun(TimedJob timed)
    {
        if (timed.Job.State == JobState.Released || timed.Noted == timed.Runs)
        {
            return;
        }

        // A run that would have fitted into its LET was late because its start was.
        if (timed.MissedLet - timed.Elapsed is > 0 and var slack)
        {
            Holdups.Blame(timed.SlowestAtRelease, slack / 2, timed.ReleaseTime);
        }

        timed.Noted = timed.Runs;
        timed.MissedLet = 0;
        var start = (timed.StartedAt - Timekeeper.Origin) / Clock.Microsecond;
        var duration = (timed.Elapsed + Clock.Microsecond - 1) / Clock.Microsecond;
        _machine.Observer?.ObserveExecution(_machine.Now, timed.Job.Name, timed.ReleaseTime, start, duration);
    }

    // The exchange and the barrier in Complete make sure that one side sees the other's write.
    private bool Await(TimedJob timed, long until, bool isStoppable)
    {
        // While catching up, the job has only just been released.
        // To sleep as well would cost a second wake-up for each instant.
        var job = timed.Job;
        var runsBeside = _tuner.ProcessorCount > 1 && _dispatcher!.Processors?.HasNearPools != true;
        var spinUntil = _clock.Now + (runsBeside ? Timekeeper.Pacer.Spin / 2 : 0);
        while (job.State == JobState.Released && _clock.Now < spinUntil)
        {
        }

        Interlocked.Exchange(ref _awaited, timed);
        while (job.State == JobState.Released
            && !(isStoppable && _machine.StopRequested)
            && (IsWokenWhileReviewing(until) || Timekeeper.WakeUp.Wait(until)))
        {
        }

        _awaited = null;
        return job.State != JobState.Released;
    }

    // Sleeps from one review of the near jobs to the next, for as long as any is due before a time.
    private bool IsWokenWhileReviewing(long until)
    {
        while (_dispatcher!.Processors is { } choice && choice.ReviewAt < until && IsMachineThread)
        {
            if (Timekeeper.WakeUp.Wait(choice.ReviewAt))
            {
                return true;
            }

            choice.Review();
        }

        return false;
    }

    private void Execute(TimedJob timed)
    {
        var job = timed.Job;
        timed.StartedAt = _clock.Now;
        try
        {
            if (!job.IsCancelled)
            {
                job.Run();
            }
        }
        catch (Exception error)
        {
            job.Fail(error);
        }

        Complete(timed);
    }

    private void Complete(TimedJob timed)
    {
        var job = timed.Job;
        timed.RecordRun(_clock.Now);
        _metrics.Run(job, timed.Elapsed, timed.IsAboveWcet);
        job.Complete(isTooLate: timed.Policy == OverrunPolicy.Skip && timed.CompletedAt > timed.Deadline);
        Interlocked.MemoryBarrier();
        if (Volatile.Read(ref _awaited) == timed)
        {
            Wake();
        }
    }
}
