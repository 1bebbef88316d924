using System.Diagnostics.CodeAnalysis;
using Giotto.Kernel;

namespace Giotto.RealTime.Platform;

/// <summary>A clock from what .NET offers everywhere, which sleeps in whole milliseconds.</summary>
internal sealed class PortableClock : Clock
{
    public override long UsualSpin => 2 * Millisecond;

    public override void SleepUntil(long time) =>
        Thread.Sleep((int)Math.Clamp((time - Now) / Millisecond, 1, int.MaxValue));

    public override bool SleepUntil(long time, Signal wake) => wake.Wait(Math.Max(time - Millisecond, Now));

    public override Signal CreateSignal() => new PortableSignal(this);
}

[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to release until its wait handle is asked for.")]
internal sealed class PortableSignal(Clock clock) : Signal
{
    private readonly SemaphoreSlim _semaphore = new(0);

    public override void Post(int count = 1) => _semaphore.Release(count);

    public override bool TryTake() => _semaphore.Wait(0);

    public override bool Wait(long time = long.MaxValue) =>
        _semaphore.Wait(time == long.MaxValue ? Timeout.Infinite : (int)Math.Clamp(((time - clock.Now) / Clock.Millisecond) + 1, 0, int.MaxValue));
}
