using System.Numerics;
using Giotto.Testing;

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
        run.Follow(isPressed => run.Module.Bumper = isPressed, (Seconds(1.0003), true), (Seconds(1.5), false));
        var bumper = run.Record(() => run.Module.Bumper);
        var throttle = run.Record(() => _yard.Motors.Max(motor => Math.Abs(motor.Throttle)));
        var lamp = run.Record(() => run.Module.Lamp);
        run.Advance(Seconds(2));

        var presses = bumper.When(isPressed => isPressed);
        Assert.IsGreaterThan(0.3, throttle.At(presses[0]));
        throttle.Reaches(value => value == 0, within: Millisecond, after: presses);
        throttle.From(presses[0] + Millisecond).Until(Seconds(1.5)).Always(value => value == 0);
        lamp.Reaches(status => status == Status.Stopped, within: 10 * Millisecond, after: presses);
        throttle.From(Seconds(1.5)).Reaches(value => value > 0.3, within: Seconds(0.5));
    }

    [TestMethod]
    public void TheCruisingSpeedChangesWhileItDrives()
    {
        using var run = Start();
        run.Advance(Seconds(1));
        run.Module.Cruise = 0.4;
        var speed = run.Record(() => run.Module.FrontRight.Speed);
        run.Advance(Seconds(1));
        speed.SettlesBetween(0.38, 0.42, within: Seconds(0.5));
    }

    [TestMethod]
    public void ARoverThatStartsStoppedWaitsUntilTheWayIsFree()
    {
        using var run = Start(options => options.StartIn(Rover.Mode.Stopped).StartIn(Wheel.Mode.Braked));
        run.Follow(isPressed => run.Module.Bumper = isPressed, (Seconds(0), true), (Seconds(1.2), false));
        var speed = run.Record(() => run.Module.RearLeft.Speed);
        run.Advance(Seconds(2));

        speed.Until(Seconds(1.5)).Always(value => value == 0);
        Assert.IsGreaterThan(0.5, speed.At(Seconds(2)));
    }

    [TestMethod]
    public void ItTurnsTowardsTheLegThatThePlannerIsOn()
    {
        // The wheels report that they stand, so the rover stays where it began. The third corner is straight to its left.
        using var run = Start(options => options.StandIn<Wheel>());
        run.Module.State().Planner.Leg = 2;
        run.Advance(Seconds(1));

        Assert.AreEqual(new Vector2(0, 1.5f), run.Module.Planner.Waypoint);
        Assert.IsGreaterThan(run.Module.Steering.Left, run.Module.Steering.Right);
    }

    [TestMethod]
    public void TheMotorsStopWhenThePlannerFails()
    {
        using var run = Start(options => options.InjectException("Rover.planner", at: Seconds(1)));
        run.Advance(Seconds(0.9));
        Assert.IsTrue(_yard.Motors.All(motor => motor.Throttle > 0.3));

        Assert.Throws<ProgramFaultException>(() => run.Advance(Seconds(1)));
        Assert.IsTrue(_yard.Motors.All(motor => motor.Throttle == 0));
        Assert.AreEqual(Status.Off, run.Module.Lamp);
    }

    [TestMethod]
    public void TheFirstCornerIsTakenAsBefore()
    {
        var trace = new StoredTrace("FirstCorner.csv") { Only = ["Rover.steering.*", "Rover.lamp"], Tolerance = 1e-4 };
        using var run = Start(options => options.Listeners.Add(trace.Add));
        run.Advance(Seconds(3));
        trace.Check();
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

    private static TimeSpan Seconds(double count) => TimeSpan.FromSeconds(count);

    private Simulation<Rover> Start(Action<MachineOptions>? configure = null) =>
        Simulation.Start<Rover>(configure + (options => options.Use(_yard)));
}
