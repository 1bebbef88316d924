using System.Numerics;

namespace Robot.Tests;

[TestClass]
public sealed class RoverTests
{
    private static readonly TimeSpan Millisecond = TimeSpan.FromMilliseconds(1);

    private readonly Yard _yard = new() { BlockedFor = TimeSpan.Zero };

    [TestMethod]
    public void ItDrivesRoundTheYardAndParksWhereItBegan()
    {
        using var run = Start();
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.Odometry.Pose is { X: > 2, Y: > 1 }, TimeSpan.FromSeconds(10)));
        Assert.IsTrue(run.AdvanceUntil(() => run.Control.IsEndRequested, TimeSpan.FromSeconds(10)));
        Assert.AreEqual(Rover.Mode.Parked, run.Module.Mode);
        Assert.IsLessThan(0.35, run.Module.Odometry.Pose.AsVector2().Length());
    }

    [TestMethod]
    public void TheBumperCutsAllMotorsWithinAMillisecond()
    {
        using var run = Start();
        run.Advance(TimeSpan.FromSeconds(1));
        Assert.IsTrue(_yard.Motors.All(motor => motor.Throttle > 0.3));

        run.Module.Bumper = true;
        run.Advance(Millisecond);
        Assert.IsTrue(_yard.Motors.All(motor => motor.Throttle == 0));

        run.Advance(9 * Millisecond);
        Assert.AreEqual(Status.Stopped, run.Module.Lamp);

        run.Module.Bumper = false;
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.RearLeft.Speed > 0.9, TimeSpan.FromSeconds(2)));
    }

    [TestMethod]
    public void TheCruisingSpeedChangesWhileItDrives()
    {
        using var run = Start();
        run.Advance(TimeSpan.FromSeconds(1));
        run.Module.Cruise = 0.4;
        run.Advance(TimeSpan.FromSeconds(1));
        Assert.AreEqual(0.4, run.Module.FrontRight.Speed, 0.02);
    }

    [TestMethod]
    public void TheMotorsStopWhenTheProgramDoes()
    {
        using (var run = Start())
        {
            run.Advance(TimeSpan.FromSeconds(1));
            Assert.IsTrue(_yard.Motors.All(motor => motor.Throttle > 0.3));
        }

        Assert.IsTrue(_yard.Motors.All(motor => motor.Throttle == 0));
    }

    private Simulation<Rover> Start() => Simulation.Start<Rover>(options => options.Use(_yard));
}
