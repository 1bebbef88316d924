using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>Another clock, made wrong on purpose by an offset and a rate.</summary>
internal sealed class SkewedClock(Clock inner, long offset, double rate) : Clock
{
    private readonly long _start = inner.Now;

    public override long Now => _start + offset + (long)((inner.Now - _start) * rate);

    public override long UsualSpin => inner.UsualSpin;

    public override long PreciseRange => inner.PreciseRange;

    public override void PrepareThread() => inner.PrepareThread();

    public override void SleepUntil(long time) => inner.SleepUntil(TrueTime(time));

    public override Signal CreateSignal() => new SkewedSignal(this, inner.CreateSignal());

    private long TrueTime(long time) =>
        time > long.MaxValue / 8 ? time : _start + (long)Math.Ceiling((time - offset - _start) / rate);

    private sealed class SkewedSignal(SkewedClock clock, Signal inner) : Signal
    {
        public override void Post(int count = 1) => inner.Post(count);

        public override bool TryTake() => inner.TryTake();

        public override bool Wait(long time = long.MaxValue) => inner.Wait(clock.TrueTime(time));
    }
}
