using Giotto.Kernel;

namespace Giotto.RealTime;

/// <summary>
/// Waits for absolute deadlines: it sleeps until shortly before one and spins for the rest. The spin follows how late
/// the sleeps end, and is never longer than its limit or than half of the wait.
/// </summary>
internal sealed class Pacer(Clock clock, Signal wake, TimeSpan? maxSpin)
{
    // A late sleep lengthens the spin by this many times what a punctual one shortens it, so about 1 sleep in 50 ends late.
    private const int Growth = 50;

    // An event's time is rounded up to a microsecond, which is not worth a sleep.
    private const long ShortestSleep = Clock.Microsecond;

    private const long TimeToPrepare = 10 * Clock.Microsecond;

    private readonly long _limit = maxSpin is { } given
        ? Math.Min(given.Ticks, TimeSpan.TicksPerSecond) * 100
        : clock.UsualSpin;
    private long _saving;

    /// <summary>How long before a deadline the sleep ends.</summary>
    public long Spin => _limit - _saving;

    /// <summary>The clock's reading when the last deadline was reached.</summary>
    public long ReachedAt { get; private set; }

    /// <summary>Work of a few microseconds, which is done after a sleep if the spin leaves time for it.</summary>
    public Action? Prepare { get; set; }

    /// <param name="deadline">The clock's reading to wait for.</param>
    /// <param name="isAlert">Whether a post must end the wait at any moment, and not only long before the deadline.</param>
    /// <returns>False if a post to <c>wake</c> ended the wait.</returns>
    public bool WaitUntil(long deadline, bool isAlert = false)
    {
        var now = clock.Now;
        var sleepUntil = deadline - Math.Min(Spin, (deadline - now) / 2);
        if (sleepUntil - now > 2 * clock.PreciseRange && wake.Wait(sleepUntil - clock.PreciseRange))
        {
            return false;
        }

        if (now < sleepUntil && (deadline - now > ShortestSleep || _limit == 0))
        {
            while ((now = clock.Now) < sleepUntil)
            {
                if (!isAlert)
                {
                    clock.SleepUntil(sleepUntil);
                }
                else if (clock.SleepUntil(sleepUntil, wake))
                {
                    return false;
                }
            }

            Learn(now - sleepUntil);
            if (deadline - now > TimeToPrepare)
            {
                Prepare?.Invoke();
            }
        }

        for (; now < deadline; now = clock.Now)
        {
            if (isAlert && wake.TryTake())
            {
                return false;
            }
        }

        ReachedAt = now;
        return true;
    }

    private void Learn(long overslept)
    {
        var step = _limit / 500;
        _saving = Math.Clamp(_saving + (overslept > Spin ? -Growth * step : step), 0, _limit);
    }
}
