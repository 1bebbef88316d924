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
        using var run = Simulation.Start<Wheel>(options => options.Use(new Yard()).SetParameter("Wheel.motor", motor));
        run.Module.Target = 1.5;
        run.Module.Gain = 2;
        run.Module.IntegralGain = 20;
        run.Advance(TimeSpan.FromSeconds(1));
        Assert.AreEqual(1.5, run.Module.Speed, 0.01);
    }
}
