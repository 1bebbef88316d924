using Giotto.CompilerServices;

namespace Giotto.Kernel;

internal enum JobState
{
    /// <summary>Nothing is to be published.</summary>
    Idle,

    /// <summary>Queued or running: a worker owns the private copies.</summary>
    Released,

    /// <summary>The run has ended.</summary>
    Completed,
}

/// <summary>A job with one of the LETs, in microseconds, that it can have.</summary>
internal sealed record JobUse(Job Job, long Let);

/// <summary>
/// A task with its private copies, of which at most one instance runs at a time.
/// Each invocation goes through <see cref="TryReserve"/>, <see cref="Release(long)"/> and <see cref="Conclude"/>.
/// </summary>
internal abstract class Job(string name, UserFunction function, long wcet)
{
    // The values of 'skip' rows.
    public const string Late = "late";
    public const string Busy = "busy";
    public const string Threw = "exception";

    private const int Undecided = 0;
    private const int Counts = 1;
    private const int Void = 2;

    private readonly Machine _machine = function.Owner!.Machine;
    private volatile JobState _state;
    private int _verdict;
    private volatile bool _isCancelled;
    private bool _hasThrown;

    // In a replay, the time at which the recorded run dropped a release.
    private long _dropTime = -1;

    /// <summary><c>Module.task</c>.</summary>
    public string Name { get; } = name;

    public UserFunction Function { get; } = function;

    public Component Owner => Function.Owner!;

    /// <summary>In microseconds, or -1 if unknown.</summary>
    public long Wcet { get; } = wcet;

    /// <summary>Its place among the jobs of its executor.</summary>
    public int Index { get; set; }

    /// <summary>Null if the run's policy applies.</summary>
    public OverrunPolicy? Policy { get; set; }

    /// <summary>Whether a run that throws is void, and does not end the machine's run.</summary>
    public bool SkipsExceptions { get; set; }

    /// <summary>Whether a switch can cancel its runs.</summary>
    public bool CanBeCancelled { get; set; }

    /// <summary>Whether its language goes on without it when it is late, whatever the policy.</summary>
    public bool TimesOut { get; init; }

    /// <summary>Whether it takes the <c>skip</c> rows of its name in a replay. One job of a name does.</summary>
    public virtual bool IsReplayable => false;

    /// <summary>Whether the program can see that it overran, so that a replay must know.</summary>
    public bool IsWatched { get; set; }

    /// <summary>Whether a run may be abandoned, so that the private copies must be saved before each.</summary>
    public bool MayBeAbandoned { get => field || SkipsExceptions; set; }

    public IResultSink? Sink { get; set; }

    /// <summary>Lets a test inject a fault into a simulated run. What it throws counts as the function's.</summary>
    public Action? BeforeRun { get; set; }

    /// <summary>
    /// In a replay on nodes, the times at which a run will turn out to be void. Its result leaves before then.
    /// </summary>
    public HashSet<long>? ForeseenSkips { get; set; }

    /// <summary>The output and state ports.</summary>
    public Port[] PrivatePorts { get; set; } = [];

    public JobState State { get => _state; set => _state = value; }

    /// <summary>The logical time of the last release.</summary>
    public long ReleaseTime { get; private set; }

    /// <summary>The end of the last LET that it missed.</summary>
    public long LastOverrun
    {
        get => Untorn.Read(ref field);
        private set => Untorn.Write(ref field, value);
    } = long.MinValue;

    /// <summary>The end of the last LET in which it threw.</summary>
    public long LastException
    {
        get => Untorn.Read(ref field);
        private set => Untorn.Write(ref field, value);
    } = long.MinValue;

    public long Exceptions { get => Untorn.Read(ref field); private set => Untorn.Write(ref field, value); }

    /// <summary>Whether it has a run that is neither concluded nor cancelled.</summary>
    public bool IsPending { get; private set; }

    /// <summary>Whether its last run was cancelled. Such a run is also abandoned, and nobody ever waits for it.</summary>
    public bool IsCancelled => _isCancelled;

    /// <summary>Whether the result of its last run is to be thrown away.</summary>
    public bool IsAbandoned { get; private set; }

    /// <summary>Whether its last release was dropped, because an abandoned run had not ended.</summary>
    public bool WasDropped { get; set; }

    /// <summary>Before a release, undoes an abandoned run that has ended.</summary>
    /// <param name="number">For the <see cref="SkipReason"/>.</param>
    /// <returns>False while such a run still has the private copies, so that this release is dropped.</returns>
    public bool TryReserve(int number = 1)
    {
        if (IsAbandoned && State == JobState.Completed && _dropTime != _machine.Now)
        {
            IsAbandoned = false;
            _isCancelled = false;
            State = JobState.Idle;
            foreach (var port in PrivatePorts)
            {
                port.Restore();
            }
        }

        WasDropped = IsAbandoned;
        if (WasDropped)
        {
            _machine.Emit(TraceKind.Skip, Name, SkipReason.Text(Busy, number));
        }

        return !WasDropped;
    }

    /// <summary>Starts a run whose inputs are set. In a simulation it runs to its end here.</summary>
    public void Release(long let) => Release(let, let);

    /// <inheritdoc cref="Release(long)"/>
    public void Release(long let, long shortestLet)
    {
        _machine.Emit(TraceKind.Release, Name);
        Sink?.Released(this, let);
        foreach (var port in MayBeAbandoned ? PrivatePorts : [])
        {
            port.Save();
        }

        ReleaseTime = _machine.Now;
        _verdict = Undecided;
        IsPending = true;
        _hasThrown = false;
        Start(let, shortestLet);
    }

    /// <summary>Cancels the run that is pending, if there is one.</summary>
    public void Cancel()
    {
        WasDropped = false;
        if (IsPending)
        {
            IsPending = false;
            Withdraw();
            Sink?.Cancelled();
            _machine.Executor?.Dismiss(this, isLate: false);
            _machine.Emit(TraceKind.Abort, Name);
        }
    }

    /// <summary>Marks its run as cancelled. Any thread may call it.</summary>
    public virtual void Withdraw()
    {
        IsAbandoned = true;
        _isCancelled = true;
    }

    /// <summary>At the end of a LET, says whether there is a result to publish.</summary>
    /// <param name="number">For the <see cref="SkipReason"/>.</param>
    public bool Conclude(int number = 1)
    {
        if (!IsPending)
        {
            return false;
        }

        IsPending = false;
        if (IsAbandoned)
        {
            _machine.Emit(TraceKind.Skip, Name, SkipReason.Text(Late, number));
            return false;
        }

        if (_hasThrown)
        {
            LastException = _machine.Now;
            Abandon();
            _machine.Emit(TraceKind.Skip, Name, Threw);
            return false;
        }

        State = JobState.Idle;
        return true;
    }

    /// <summary>The port that holds this job's private copy of the owner's port with this id.</summary>
    public virtual Port PrivatePort(int id) => Owner.Ports[id]!;

    /// <summary>Calls the task's function.</summary>
    public abstract void Run();

    /// <summary>Takes an exception of <see cref="Run"/>, on the thread that ran it.</summary>
    public void Fail(Exception error)
    {
        _hasThrown = true;
        var fault = RunErrors.Threw(Function, ReleaseTime, error);
        if (!SkipsExceptions)
        {
            _machine.Fail(fault);
        }
        else if (++Exceptions == 1)
        {
            _machine.Warn($"{fault.Message.TrimEnd('.')}. That run is skipped, and further ones are only counted.");
        }
    }

    /// <summary>Before an instant of a replay, takes over what a <c>skip</c> row of its time says.</summary>
    public virtual void Replay(string reason, long time, int number = 1)
    {
        if (reason == Busy)
        {
            _dropTime = time;
        }
        else if (reason == Threw)
        {
            _hasThrown = true;
        }
        else if (IsPending)
        {
            Abandon();
        }
    }

    /// <summary>Ends a run, on the thread that ran it.</summary>
    /// <param name="isTooLate">Whether that thread sees that the result will be skipped.</param>
    public void Complete(bool isTooLate)
    {
        if (Sink is { } sink)
        {
            sink.Completed(this, Decide(!isTooLate) && !_hasThrown);
        }
        else
        {
            MarkCompleted();
        }
    }

    public virtual void MarkCompleted() => State = JobState.Completed;

    /// <summary>
    /// Proposes whether this run was in time. The first proposal holds, so that the machine and a worker that sends
    /// the result to other nodes agree, however close to the end of the LET it came.
    /// </summary>
    public bool Decide(bool isInTime)
    {
        Interlocked.CompareExchange(ref _verdict, isInTime ? Counts : Void, Undecided);
        return _verdict == Counts;
    }

    public void NoteOverrun()
    {
        LastOverrun = _machine.Now;
        _machine.Emit(TraceKind.Overrun, Name);
    }

    public void Abandon()
    {
        IsAbandoned = true;
        foreach (var port in PrivatePorts)
        {
            port.Hold();
        }
    }

    protected virtual void Start(long let, long shortestLet)
    {
        if (_machine.Executor is { } executor)
        {
            executor.Start(this, let, shortestLet);
        }
        else
        {
            RunHere(let);
        }
    }

    private void RunHere(long let)
    {
        _machine.Calls.Enter(Function);
        try
        {
            BeforeRun?.Invoke();
            Run();
        }
        catch (Exception error) when (SkipsExceptions)
        {
            Fail(error);
        }

        _machine.Calls.Leave();
        Complete(isTooLate: ForeseenSkips?.Remove(ReleaseTime + let) == true);
    }
}
