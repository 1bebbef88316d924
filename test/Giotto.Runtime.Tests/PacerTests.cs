using Giotto.Kernel;
using Giotto.RealTime;
using Giotto.RealTime.Platform;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class PacerTests
{
    private const long Period = Clock.Millisecond;

    [TestMethod]
    [DataRow(10_000)]
    [DataRow(60_000)]
    public void TheSpinSettlesJustAboveTheWakeUpDelay(long delay)
    {
        var (late, spun) = Run(new StepClock(delay), null);
        Assert.IsLessThan(0.05, late);
        Assert.IsLessThan(20_000, spun);
    }

    [TestMethod]
    public void TheSpinKeepsToItsLimit()
    {
        var clock = new StepClock(400_000);
        Assert.AreEqual(1, Run(clock, TimeSpan.FromMicroseconds(30)).Late);
        Assert.AreEqual(30_000, clock.LongestLead);
    }

    [TestMethod]
    public void TheSpinTakesHalfOfAWaitAtMost()
    {
        var clock = new StepClock(0);
        Run(clock, TimeSpan.FromSeconds(1));
        Assert.IsInRange(Period / 3, Period / 2, clock.LongestLead);
    }

    [TestMethod]
    public void TheSpinCanBeTurnedOff()
    {
        var clock = new StepClock(10_000);
        Run(clock, TimeSpan.Zero);
        Assert.AreEqual(0, clock.LongestLead);
    }

    // The share of late instants, and the mean time spent spinning, once the pacer has settled.
    private static (double Late, double Spun) Run(StepClock clock, TimeSpan? limit)
    {
        var pacer = new Pacer(clock, clock.CreateSignal(), limit);
        var results = Enumerable.Range(1, 4_000).Select(count =>
        {
            clock.Deadline = count * Period;
            Assert.IsTrue(pacer.WaitUntil(clock.Deadline));
            Assert.IsGreaterThanOrEqualTo(clock.Deadline, clock.Time);
            return (Late: clock.Time - clock.Deadline > 1_000, Spun: clock.Time - clock.WokeAt);
        }).ToList()[2_000..];
        return (results.Average(result => result.Late ? 1 : 0), results.Average(result => result.Spun));
    }

    /// <summary>Each reading takes 100 ns, and each sleep ends late by a fixed delay.</summary>
    private sealed class StepClock(long delay) : Clock
    {
        public long Time { get; private set; }

        public long WokeAt { get; private set; }

        public long Deadline { get; set; }

        public long LongestLead { get; private set; }

        public override long Now => Time += 100;

        public override long UsualSpin => 120_000;

        public override Signal CreateSignal() => new PortableSignal(this);

        public override void SleepUntil(long time) => (LongestLead, Time, WokeAt) = (Math.Max(LongestLead, Deadline - time), time + delay, time + delay);
    }
}
