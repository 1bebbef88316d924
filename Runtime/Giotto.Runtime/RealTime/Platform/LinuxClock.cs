using Giotto.Kernel;

namespace Giotto.RealTime.Platform;

/// <summary>Sleeps to absolute times on CLOCK_MONOTONIC, which is also what Stopwatch reads.</summary>
internal sealed unsafe class LinuxClock : Clock
{
    public override long UsualSpin => 120 * Microsecond;

    public override long PreciseRange => 10 * Millisecond;

    // By default the kernel may let a timer be 50 us late, to wake several threads at once.
    public override void PrepareThread() => _ = Libc.Prctl(Libc.SetTimerSlack, 1, 0, 0, 0);

    public override void SleepUntil(long time)
    {
        var until = new Libc.Timespec(time);

        // It fails only when a signal interrupts it, and the caller reads the clock again anyway.
        _ = Libc.ClockNanosleep(Libc.ClockMonotonic, Libc.AbsoluteTime, &until);
    }

    // A futex times out on the same kind of timer.
    public override bool SleepUntil(long time, Signal wake) => wake.Wait(time);

    public override Signal CreateSignal() => new FutexSignal(this);

    /// <summary>
    /// It takes no lock, so a thread of low priority cannot hold up one of high priority, and it never spins.
    /// </summary>
    private sealed class FutexSignal(Clock clock) : Signal
    {
        private int _count;
        private int _waiters;

        public override void Post(int count = 1)
        {
            Interlocked.Add(ref _count, count);
            if (Volatile.Read(ref _waiters) > 0)
            {
                fixed (int* word = &_count)
                {
                    Libc.Futex(word, Libc.FutexWake, count, null);
                }
            }
        }

        public override bool Wait(long time = long.MaxValue)
        {
            var until = new Libc.Timespec(time);
            while (!TryTake())
            {
                if (time != long.MaxValue && clock.Now >= time)
                {
                    return false;
                }

                // The word stays pinned for as long as anyone sleeps on its address.
                fixed (int* word = &_count)
                {
                    Interlocked.Increment(ref _waiters);
                    Libc.Futex(word, Libc.FutexWaitUntil, 0, time == long.MaxValue ? null : &until);
                    Interlocked.Decrement(ref _waiters);
                }
            }

            return true;
        }

        public override bool TryTake()
        {
            while (Volatile.Read(ref _count) is > 0 and var count)
            {
                if (Interlocked.CompareExchange(ref _count, count - 1, count) == count)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
