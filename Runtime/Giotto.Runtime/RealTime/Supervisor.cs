using System.Runtime.CompilerServices;
using Giotto.Kernel;
using Giotto.RealTime.Platform;
using Giotto.Text;

namespace Giotto.RealTime;

/// <summary>Ties a machine to real time: it paces the instants, has jobs run and measured, and applies the overrun policy.</summary>
internal sealed class Supervisor
{
    /// <summary>How long a task that still runs may hold up the end of a run.</summary>
    public const long Grace = Clock.Second;

    private readonly Clock _clock;
    private readonly Signal _wake;
    private readonly Pacer _pacer;
    private readonly ThreadTuner _tuner;
    private readonly OverrunPolicy _policy;
    private readonly Action<Overrun>? _onOverrun;
    private readonly Action<string> _warn;
    private readonly Histogram _lateness = new();
    private readonly RunMetrics _metrics;
    private Machine _machine = null!;
    private Dispatcher? _dispatcher;
    private long _dueAt = long.MaxValue;
    private long? _lastOverrun;
    private Thread? _machineThread;
    private Job? _awaited;
    private GiottoException? _fault;

    public Supervisor(MachineOptions options, Clock clock, Action<string> warn)
    {
        _clock = clock;
        _wake = _clock.CreateSignal();
        _pacer = new Pacer(_clock, _wake, options.MaxSpin);
        _tuner = new ThreadTuner(options, _clock);
        _metrics = new RunMetrics(options.Services);
        (_policy, _onOverrun, _warn) = (options.OverrunPolicy, options.OnOverrun, warn);
    }

    /// <summary>The first exception of a task.</summary>
    public GiottoException? Fault => Volatile.Read(ref _fault);

    /// <summary>The clock's reading at logical time 0. A node moves it a little, to follow the other nodes' clocks.</summary>
    public long Origin { get; set; } = long.MaxValue;

    private IEnumerable<Job> Jobs => _machine.Components.SelectMany(component => component.Jobs);

    public void Attach(Machine machine)
    {
        _machine = machine;
        var lets = machine.Components.SelectMany(component => component.Lets);
        _dispatcher = new Dispatcher(machine.Options.Scheduling, lets, _tuner.ProcessorCount, _clock, Execute);
    }

    /// <summary>Starts the workers, and makes the calling thread the machine's.</summary>
    public void PrepareThreads()
    {
        _machineThread = Thread.CurrentThread;
        _tuner.LockMemory();
        _dispatcher!.Start(_tuner);
        _tuner.Tune(0, _dispatcher.PoolCount);
        if (_tuner.Refusal is { } refusal)
        {
            _warn(refusal);
        }
    }

    /// <summary>Fixes the real time of logical time 0, from which every deadline is computed.</summary>
    public void SetOrigin() => Origin = _clock.Now + Clock.Millisecond;

    /// <summary>The real time in whole microseconds from the origin, rounded up. Within an instant it is that instant's time, as in simulation.</summary>
    public long StampOfEvent() => Origin == long.MaxValue ? 0
        : Thread.CurrentThread == _machineThread ? _machine.Now
        : Math.Max(0, _clock.Now - Origin + Clock.Microsecond - 1) / Clock.Microsecond;

    /// <summary>Ends the run from a worker's thread.</summary>
    public void Fail(GiottoException error)
    {
        Interlocked.CompareExchange(ref _fault, error, null);
        _machine.StopRequested = true;
        Wake();
    }

    /// <returns>False if the wait was cut short by <see cref="Wake"/>.</returns>
    public bool WaitFor(long logicalTime) => _pacer.WaitUntil(_dueAt = RealTimeOf(logicalTime), _machine.HasEvents);

    /// <summary>Whether the result of a job that has just ended is too late to be used.</summary>
    public bool WillDiscard(Job job) => _policy == OverrunPolicy.Skip && job.Timing.CompletedAt > job.Timing.Deadline;

    public void Wake() => _wake.Post();

    /// <summary>How late the current instant is.</summary>
    public long Lateness() => _clock.Now - RealTimeOf(_machine.Now);

    public void EndInstant(long lateness)
    {
        _dispatcher!.Announce();
        _lateness.Record(lateness);
        _metrics.Instant(lateness);
    }

    /// <param name="job">A job whose inputs are set.</param>
    /// <param name="let">Its LET, or the least that it can be.</param>
    public void Release(Job job, long let)
    {
        TraceLastRun(job);
        if (_policy == OverrunPolicy.Skip)
        {
            job.Save();
        }

        (job.ReleaseTime, job.Timing.ReleaseDelay, job.Timing.Deadline) = (_machine.Now, Lateness(), RealTimeOf(_machine.Now + let));
        job.State = JobState.Released;
        _dispatcher!.Submit(job, let);
    }

    /// <summary>At the end of a job's LET, leaves it completed or abandoned, unless the run is stopping.</summary>
    public void Collect(Job job)
    {
        var missed = job.IsAbandoned ? job.Timing.WasSkipped : job.State switch
        {
            JobState.Idle => false,
            JobState.Completed => job.Timing.CompletedAt > RealTimeOf(_machine.Now),
            _ => true,
        };
        job.Timing.WasSkipped = false;
        if (missed && !_machine.StopRequested)
        {
            ApplyPolicy(job);
        }

        TraceLastRun(job);
    }

    /// <summary>
    /// Lets the last jobs have their LETs, as they also run in a simulation. After a stop it drops those that have not started,
    /// and gives the others a moment.
    /// </summary>
    public void Finish()
    {
        var running = Jobs.Where(job => job.State == JobState.Released).ToList();
        running.ForEach(job => Await(job, job.Timing.Deadline, stoppable: true));
        _dispatcher?.Close();
        var limit = _clock.Now + Grace;
        foreach (var job in running.Where(job => !Await(job, limit, stoppable: false)))
        {
            _warn($"Task '{job.Name}' was still running at the end, so the class of module '{job.Owner.Name}' was not disposed.");
        }
    }

    /// <summary>Reports a job whose language rules out waiting for its result.</summary>
    public void Discard(Job job)
    {
        Report(job);
        if (_policy == OverrunPolicy.Stop)
        {
            throw RunErrors.Overran(job.Name, _machine.Now);
        }
    }

    /// <summary>Tells the trace of a run that has ended: at the end of its LET, or at its next release if it was abandoned.</summary>
    public void TraceLastRun(Job job)
    {
        if (_machine.Tracer is { } tracer && job.State != JobState.Released && job.Timing is var timing && timing.Traced != timing.Runs)
        {
            timing.Traced = timing.Runs;
            var start = (timing.StartedAt - Origin) / Clock.Microsecond;
            tracer.EmitExecution(job.Name, job.ReleaseTime, start, (timing.CompletedAt - timing.StartedAt + Clock.Microsecond - 1) / Clock.Microsecond);
        }
    }

    public RunStatistics GetStatistics() => new(_machine.Now, _lateness, Jobs)
    {
        Node = _machine.Node?.GetStatistics(),
        Behind = RunStatistics.Span(Math.Max(0, _clock.Now - _dueAt)),
        LastOverrun = _lastOverrun is { } time ? TimeSpan.FromMicroseconds(time) : null,
    };

    private long RealTimeOf(long logicalTime) => Origin + (Math.Min(logicalTime, long.MaxValue / 4 / Clock.Microsecond) * Clock.Microsecond);

    private void ApplyPolicy(Job job)
    {
        Report(job);
        switch (_policy)
        {
            case OverrunPolicy.Stop:
                throw RunErrors.Overran(job.Name, _machine.Now);
            case OverrunPolicy.Skip:
                job.Abandon();
                break;
            case OverrunPolicy.Wait when !Await(job, _clock.Now + Grace, stoppable: true) && !_machine.StopRequested:
                _warn($"Logical time waits for task '{job.Name}', whose LET ended at {Wording.Time(_machine.Now)}.");
                Await(job, long.MaxValue, stoppable: true);
                break;
            default:
                break;
        }
    }

    private void Report(Job job)
    {
        job.Timing.Overruns++;
        _lastOverrun = _machine.Now;
        _metrics.Overrun(job);
        _machine.Tracer?.Emit(TraceKind.Overrun, job.Name);
        try
        {
            _onOverrun?.Invoke(new Overrun(job.Name, TimeSpan.FromMicroseconds(_machine.Now), TimeSpan.FromTicks(job.Timing.ReleaseDelay / 100)));
        }
        catch (Exception error)
        {
            throw RunErrors.CallbackThrew("The overrun handler", _machine.Now, error);
        }
    }

    // The exchange and the barrier in Execute make sure that one side sees the other's write.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Await(Job job, long until, bool stoppable)
    {
        // While catching up, the job has only just been released. To sleep as well would cost a second wake-up for each instant.
        for (var spinUntil = _clock.Now + (_tuner.ProcessorCount > 1 ? _pacer.Spin / 2 : 0); job.State == JobState.Released && _clock.Now < spinUntil;)
        {
        }

        Interlocked.Exchange(ref _awaited, job);
        while (job.State == JobState.Released && !(stoppable && _machine.StopRequested) && _wake.Wait(until))
        {
        }

        _awaited = null;
        return job.State != JobState.Released;
    }

    private void Execute(Job job)
    {
        var (timing, start) = (job.Timing, _clock.Now);
        try
        {
            job.Body();
        }
        catch (Exception error)
        {
            Fail(RunErrors.Threw(job.Owner.Name, job.Function, job.ReleaseTime, error));
        }

        (timing.StartedAt, timing.CompletedAt) = (start, _clock.Now);
        var elapsed = timing.CompletedAt - start;
        var aboveWcet = job.Wcet >= 0 && elapsed > job.Wcet * Clock.Microsecond;
        (timing.Runs, timing.Worst, timing.RunsAboveWcet) = (timing.Runs + 1, Math.Max(timing.Worst, elapsed), timing.RunsAboveWcet + (aboveWcet ? 1 : 0));
        _metrics.Run(job, elapsed, aboveWcet);
        job.MarkCompleted();
        Interlocked.MemoryBarrier();
        if (Volatile.Read(ref _awaited) == job)
        {
            Wake();
        }
    }
}
