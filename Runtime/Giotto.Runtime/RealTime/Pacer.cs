using System.Runtime.CompilerServices;

namespace Giotto.RealTime;

/// <summary>
/// Waits for absolute deadlines: it sleeps until shortly before one and spins for the rest. The spin follows how late
/// the sleeps end, and is never longer than its limit or than half of the wait.
/// </summary>
internal sealed class Pacer(Clock clock, Signal wake, TimeSpan? maxSpin)
{
    // A late sleep lengthens the spin by this many times what a punctual one shortens it, so about 1 sleep in 50 ends late.
    private const int Growth = 50;

    private readonly long _limit = maxSpin is { } given ? Math.Min(given.Ticks, TimeSpan.TicksPerSecond) * 100 : clock.UsualSpin;
    private long _saving;

    /// <summary>How long before a deadline the sleep ends.</summary>
    public long Spin => _limit - _saving;

    /// <returns>False if <c>wake</c> was posted long before the deadline.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool WaitUntil(long deadline)
    {
        var now = clock.Now;
        var sleepUntil = deadline - Math.Min(Spin, (deadline - now) / 2);
        if (sleepUntil - now > 2 * clock.PreciseRange && wake.Wait(sleepUntil - clock.PreciseRange))
        {
            return false;
        }

        if (now < sleepUntil)
        {
            while ((now = clock.Now) < sleepUntil)
            {
                clock.SleepUntil(sleepUntil);
            }

            Learn(now - sleepUntil);
        }

        while (now < deadline)
        {
            now = clock.Now;
        }

        return true;
    }

    private void Learn(long overslept)
    {
        var step = _limit / 500;
        _saving = Math.Clamp(_saving + (overslept > Spin ? -Growth * step : step), 0, _limit);
    }
}
