using Giotto.Testing;

[assembly: Parallelize]

namespace Robot.Tests;

[TestClass]
public sealed class WheelTests
{
    [TestMethod]
    public void TheControllerIsAPlainFunction()
    {
        var throttle = 0.0;
        var bias = 0.0;
        var time = new TaskTime(Release: TimeSpan.Zero, Slot: TimeSpan.FromSeconds(0.01), Let: TimeSpan.Zero);
        Wheel.Regulate(target: 1, speed: 0.75, gain: 2, integralGain: 20, ref throttle, ref bias, time);
        Assert.AreEqual(0.05, bias, 1e-9);
        Assert.AreEqual(0.55, throttle, 1e-9);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void AWheelAloneSettlesAtItsTarget(int motor)
    {
        using var run = Start(motor, _ => { });
        var speed = run.Record(() => run.Module.Speed);
        run.Advance(TimeSpan.FromSeconds(1));
        speed.SettlesBetween(1.49, 1.51, within: TimeSpan.FromSeconds(0.8));
        speed.Never(value => value > 1.8);
    }

    [TestMethod]
    public void AControllerThatHangsForAWhileLeavesTheThrottleAsItWas()
    {
        var hang = TimeSpan.FromMilliseconds(200);
        var length = TimeSpan.FromMilliseconds(20);
        using var run = Start(motor: 0, options =>
            options.InjectOverrun("Wheel.regulate", at: hang, lateBy: length).OverrunPolicy = OverrunPolicy.Skip);
        var throttle = run.Record(() => run.Module.Throttle);
        run.Advance(TimeSpan.FromSeconds(1));

        throttle.From(hang).Until(hang + length).Always(value => value == throttle.At(hang));
        Assert.AreEqual(1.5, run.Module.Speed, 0.01);
    }

    private static Simulation<Wheel> Start(int motor, Action<MachineOptions> configure)
    {
        var run = Simulation.Start<Wheel>(configure + (options => options.Use(new Yard()).SetParameter("Wheel.motor", motor)));
        run.Module.Target = 1.5;
        run.Module.Gain = 2;
        run.Module.IntegralGain = 20;
        return run;
    }
}
