using Giotto.Kernel;

namespace Giotto.RealTime;

/// <summary>
/// Finds the functions on the machine's thread that make instants or tasks late. The machine records without
/// allocating, and any thread may read.
/// </summary>
internal sealed class HoldupLog(Clock clock) : ICallTimer
{
    // Below this, the system's own delays would be blamed on whichever function they hit.
    private const long Shortest = Clock.Millisecond;

    private long _enteredAt;
    private volatile UserFunction? _last;

    /// <summary>The slowest call of the current instant.</summary>
    public TimedCall Slowest { get; private set; }

    /// <summary>The newest function to hold the machine up. Its <see cref="Holdups.Previous"/> leads to the others.</summary>
    public UserFunction? LastCulprit => _last;

    public void Begin() => _enteredAt = clock.Now;

    public void End(UserFunction function)
    {
        var duration = clock.Now - _enteredAt;
        if (duration > Slowest.Duration)
        {
            Slowest = new TimedCall(function, duration);
        }
    }

    public void BeginInstant() => Slowest = default;

    /// <summary>
    /// Counts a call of the instant at <paramref name="time"/>, once, if it took as long as <paramref name="least"/>.
    /// </summary>
    /// <returns>Whether it is to blame.</returns>
    public bool Blame(TimedCall call, long least, long time)
    {
        if (call.Function is not { } function || call.Duration < Math.Max(least, Shortest))
        {
            return false;
        }

        var before = function.Holdups;
        function.Holdups = new Holdups(
            Count: before.Count + (before.Count > 0 && before.LastTime >= time ? 0 : 1),
            Longest: Math.Max(before.Longest, call.Duration),
            LastTime: Math.Max(before.LastTime, time),
            Previous: before.Count == 0 ? _last : before.Previous);
        _last = before.Count == 0 ? function : _last;
        return true;
    }
}

/// <summary>A call and its duration in nanoseconds.</summary>
internal readonly record struct TimedCall(UserFunction? Function, long Duration);
