using System.Diagnostics;

namespace Giotto.Kernel;

/// <summary>Monotonic time in nanoseconds, and the platform's best ways to wait.</summary>
internal abstract class Clock
{
    public const long Microsecond = 1_000;
    public const long Millisecond = 1_000_000;
    public const long Second = 1_000_000_000;

    private static readonly double NanosecondsPerTick = (double)Second / Stopwatch.Frequency;

    public virtual long Now =>
        NanosecondsPerTick == 1 ? Stopwatch.GetTimestamp() : (long)(Stopwatch.GetTimestamp() * NanosecondsPerTick);

    /// <summary>A spin that covers how late <see cref="SleepUntil(long)"/> usually returns.</summary>
    public abstract long UsualSpin { get; }

    /// <summary>
    /// How long before a deadline to go from the coarse wait on a <see cref="Signal"/>
    /// to <see cref="SleepUntil(long)"/>.
    /// </summary>
    public virtual long PreciseRange => 40 * Millisecond;

    public static TimeSpan Span(long nanoseconds) => TimeSpan.FromTicks((nanoseconds + 50) / 100);

    public static long Nanoseconds(TimeSpan time) => Math.Min(time.Ticks, long.MaxValue / 400) * 100;

    /// <summary>Called on each thread of a run before it first waits.</summary>
    public virtual void PrepareThread()
    {
    }

    /// <summary>Sleeps, and cannot be interrupted. It may return early.</summary>
    public abstract void SleepUntil(long time);

    /// <summary>Sleeps as precisely, but ends soon after a post to <paramref name="wake"/>. It may return early.</summary>
    /// <returns>Whether it took a post.</returns>
    public virtual bool SleepUntil(long time, Signal wake)
    {
        SleepUntil(Math.Min(time, Now + (Millisecond / 2)));
        return wake.TryTake();
    }

    public abstract Signal CreateSignal();
}

/// <summary>A counting semaphore.</summary>
internal abstract class Signal
{
    public abstract void Post(int count = 1);

    /// <summary>Takes one post if there is one.</summary>
    public abstract bool TryTake();

    /// <summary>Takes one post, waiting for it until <paramref name="time"/> at most.</summary>
    public abstract bool Wait(long time = long.MaxValue);
}
