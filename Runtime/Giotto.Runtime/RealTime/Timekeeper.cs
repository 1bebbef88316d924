using System.Diagnostics;
using Giotto.Kernel;

namespace Giotto.RealTime;

/// <summary>
/// Ties logical time to a clock: it waits for each instant, measures how late that is, and deals with pauses.
/// </summary>
internal sealed class Timekeeper
{
    /// <summary>A run that is further behind has been paused.</summary>
    private const long ShortestPause = 100 * Clock.Millisecond;

    private const long NoOrigin = long.MaxValue;

    private readonly Machine _machine;
    private readonly PausePolicy? _pausePolicy;
    private readonly long _maxStall;
    private long _dueAt = long.MaxValue;
    private long _lastBeganAt;

    public Timekeeper(Machine machine, Clock clock, RealTimeSettings settings)
    {
        _machine = machine;
        _pausePolicy = settings.PausePolicy;
        _maxStall = settings.MaxStall is { } limit ? Clock.Nanoseconds(limit) : long.MaxValue;
        Clock = clock;
        WakeUp = clock.CreateSignal();
        Pacer = new Pacer(clock, WakeUp, settings.MaxSpin);
    }

    public Clock Clock { get; }

    /// <summary>What the machine's thread sleeps on.</summary>
    public Signal WakeUp { get; }

    public Pacer Pacer { get; }

    public Histogram Lateness { get; } = new();

    /// <summary>
    /// The clock's reading at logical time 0. A pause moves it, and so does a node, to follow the others.
    /// </summary>
    public long Origin
    {
        get => Untorn.Read(ref field);
        set => Untorn.Write(ref field, value);
    } = NoOrigin;

    public bool HasOrigin => Origin != NoOrigin;

    /// <summary>For how long an instant has been due and not done, in nanoseconds.</summary>
    public long Behind => Math.Max(0, Clock.Now - Volatile.Read(ref _dueAt));

    /// <summary>How often logical time was shifted.</summary>
    public int Pauses { get; private set; }

    /// <summary>By how much in all, in nanoseconds.</summary>
    public long PausedTime { get => Untorn.Read(ref field); private set => Untorn.Write(ref field, value); }

    public long RealTimeOf(long logicalTime) =>
        Origin + (Math.Min(logicalTime, long.MaxValue / 4 / Clock.Microsecond) * Clock.Microsecond);

    /// <summary>Marks the initial values as due, so that a setter that blocks on one is a stall.</summary>
    public void Begin() => Volatile.Write(ref _dueAt, Clock.Now);

    /// <returns>False if the wait was cut short, or the instant has been put off. The caller then looks again.</returns>
    public bool WaitFor(long logicalTime)
    {
        var dueAt = RealTimeOf(logicalTime);
        Volatile.Write(ref _dueAt, dueAt);
        return Pacer.WaitUntil(dueAt, _machine.HasEvents)
            && (Pacer.ReachedAt - dueAt <= Math.Min(ShortestPause, _maxStall) || GoesOnAfterPause(logicalTime));
    }

    /// <returns>How late the current instant is.</returns>
    public long BeginInstant()
    {
        _lastBeganAt = Clock.Now;
        return _lastBeganAt - RealTimeOf(_machine.Now);
    }

    private bool GoesOnAfterPause(long logicalTime)
    {
        var now = Clock.Now;
        if (now - Math.Max(_dueAt, _lastBeganAt) > _maxStall)
        {
            const string Cause = "the process was paused, or its last instant took that long";
            _machine.Fail(RunErrors.Stalled(_machine.Now, _maxStall / Clock.Microsecond, Cause));
            return false;
        }

        var policy = _pausePolicy ?? (Debugger.IsAttached ? PausePolicy.Shift : PausePolicy.CatchUp);
        if (policy == PausePolicy.CatchUp || now - _dueAt <= ShortestPause)
        {
            return true;
        }

        // The tasks were paused too, so they get the time since the last instant again.
        var interval = Math.Min(logicalTime - _machine.Now, ShortestPause / Clock.Microsecond) * Clock.Microsecond;
        var shift = now - _dueAt + interval;
        Origin += shift;
        PausedTime += shift;
        Pauses++;
        _machine.Events.Restamp(logicalTime);
        return false;
    }
}
