using Giotto.Kernel;
using Giotto.RealTime.Platform;
using Giotto.Text;

namespace Giotto.App;

/// <summary>Looks at a run from another thread, several times a second, and says what holds it up.</summary>
internal sealed class Watchdog(ProgramRun run, Clock clock) : IDisposable
{
    private const long LongestInterval = 50 * Clock.Millisecond;

    // One slow call is most often a first one, which is compiled.
    private const int HoldupsWorthAWarning = 3;
    private const long HoldupWorthAWarning = 100 * Clock.Millisecond;

    private const int MostWarningsOfAKind = 10;

    private readonly Machine _machine = run.Machine;
    private readonly long _maxStall = run.Options.MaxStall is { } limit ? Clock.Nanoseconds(limit) : long.MaxValue;
    private readonly SystemdWatchdog? _systemd = run.Kind == RunKind.RealTime ? SystemdWatchdog.FromEnvironment() : null;
    private readonly HashSet<UserFunction> _named = [];
    private long _checkedAt = clock.Now;
    private long _logicalTime = -1;
    private long _stillFor;
    private int _stalls;
    private int _pauses;
    private long _pausedTime;
    private bool _hasReportedDrops;

    /// <summary>How often to call <see cref="Check"/>.</summary>
    public TimeSpan Interval
    {
        get
        {
            var shortestLimit = Math.Min(_maxStall, _systemd is null ? long.MaxValue : Clock.Nanoseconds(_systemd.Timeout));
            return Clock.Span(Math.Clamp(shortestLimit / 4, Clock.Millisecond, LongestInterval));
        }
    }

    /// <summary>
    /// Whether it must be able to look while real-time threads take every processor. Otherwise it gets priority only
    /// for the end of the run: a thread that wakes just as a collection begins or ends spins in .NET until the
    /// collecting thread has gone on, and with priority it could take the last processor that is left for that one.
    /// </summary>
    public bool NeedsPriority
    {
        get
        {
            var hasLimit = _maxStall != long.MaxValue || _systemd is not null;
            var leavesProcessor = run.Options.Processors.Distinct().Count() is > 0 and var used && used < Environment.ProcessorCount;
            return !OperatingSystem.IsLinux() || Environment.ProcessorCount == 1 || (hasLimit && !leavesProcessor);
        }
    }

    /// <summary>While logical time has stood still for a second or more, what says so and why.</summary>
    public string? Stall { get; private set; }

    /// <summary>Whether logical time has begun, and had no instant overdue at the last look.</summary>
    public bool IsAdvancing => _stillFor == 0 && run.Loop?.HasBegun == true;

    public static bool IsWorthAWarning(Holdups holdups) =>
        holdups.Count >= HoldupsWorthAWarning || holdups.Longest >= HoldupWorthAWarning;

    public void Check()
    {
        MeasureStall();
        if (_stillFor > _maxStall)
        {
            _machine.Fail(RunErrors.Stalled(_machine.Now, _maxStall / Clock.Microsecond, FindCause()));
        }
        else if (_stillFor < Clock.Second)
        {
            Stall = null;
        }
        else if (Stall is null)
        {
            ReportStall();
        }

        if (IsAdvancing)
        {
            _systemd?.Feed();
        }

        ReportNews();
    }

    /// <summary>Turns what the machine's thread has counted into warnings.</summary>
    public void ReportNews()
    {
        for (var function = run.Executor?.Holdups.LastCulprit; function is not null; function = function.Holdups.Previous)
        {
            if (IsWorthAWarning(function.Holdups) && _named.Add(function))
            {
                var longest = Wording.Time(function.Holdups.Longest / Clock.Microsecond);
                _machine.Warn($"The machine is held up by {function}, which took {longest}. Every module waits for it.");
            }
        }

        if (run.Executor?.Timekeeper is { } keeper && keeper.Pauses > _pauses && _pauses < MostWarningsOfAKind)
        {
            var gap = Wording.Time((keeper.PausedTime - _pausedTime) / Clock.Millisecond * 1_000);
            _pauses = keeper.Pauses;
            _pausedTime = keeper.PausedTime;
            _machine.Warn(
                $"The run was paused for {gap}. It goes on at the normal pace, and logical time stays that far behind.");
        }

        if (run.Tracer?.File is { Dropped: > 0 } && !_hasReportedDrops)
        {
            _hasReportedDrops = true;
            _machine.Warn($"The trace '{run.Options.TraceFile}' does not keep up, so rows are dropped.");
        }
    }

    public void Dispose() => _systemd?.Dispose();

    // Time in which this thread did not run either is a pause of the whole process, and no function's fault.
    private void MeasureStall()
    {
        var now = clock.Now;
        var elapsed = Math.Min(now - _checkedAt, 2 * LongestInterval);
        var isStill = run.Loop?.HasBegun == true && _machine.Now == _logicalTime;
        _stillFor = isStill ? Math.Min(_stillFor + elapsed, run.Executor?.Timekeeper.Behind ?? long.MaxValue) : 0;
        _checkedAt = now;
        _logicalTime = _machine.Now;
    }

    // The machine's thread itself warns of a task that it waits for.
    private void ReportStall()
    {
        Stall = $"Logical time stands still at {Wording.Time(_machine.Now)}: {FindCause()}.";
        if (run.Executor?.Awaited is null && _stalls++ < MostWarningsOfAKind)
        {
            _machine.Warn(Stall);
        }
    }

    private string FindCause()
    {
        if (run.Executor?.Awaited is { } job)
        {
            return $"it waits for task '{job.Name}', whose {job.Function} has not returned";
        }

        if (run.Node?.AwaitedNode is { } node)
        {
            return $"it waits for node '{node}'";
        }

        return run.Driver.RunningCall is { } call
            ? $"{call.Function} has not returned"
            : "the machine's thread does not get past it";
    }
}
