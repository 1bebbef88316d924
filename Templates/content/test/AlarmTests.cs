using Giotto.Testing;

[assembly: Parallelize(Scope = ExecutionScope.MethodLevel)]

namespace Company.GiottoTests1;

/// <summary>No test sleeps: a simulation runs in logical time.</summary>
[TestClass]
public sealed class AlarmTests
{
    /// <summary>A task is tested like any method.</summary>
    [TestMethod]
    public void CheckHasHysteresis()
    {
        var tooHigh = true;
        Alarm.Check(7.5, ref tooHigh);
        Assert.IsTrue(tooHigh);
    }

    /// <summary>A result appears exactly at the end of its task's time slot.</summary>
    [TestMethod]
    public void SirenSoundsOnePeriodAfterThePressureRises()
    {
        using var run = Simulation.Start<Alarm>();
        run.Module.Pressure = 9;

        run.Advance(TimeSpan.FromMilliseconds(99));
        Assert.IsFalse(run.Module.Siren);

        run.Advance(TimeSpan.FromMilliseconds(1));
        Assert.IsTrue(run.Module.Siren);
    }

    /// <summary>A sensor can follow a function of time, and a check can cover the whole history of a port.</summary>
    [TestMethod]
    public void SirenFollowsASlowRiseOfPressure()
    {
        using var run = Simulation.Start<Alarm>();
        run.Follow(time => run.Module.Pressure = 2 * time.TotalSeconds);
        var pressure = run.Record(() => run.Module.Pressure);
        var siren = run.Record(() => run.Module.Siren);
        run.Advance(TimeSpan.FromSeconds(10));

        siren.Until(TimeSpan.FromSeconds(4)).Never(sounds => sounds);
        siren.Reaches(sounds => sounds, within: TimeSpan.FromMilliseconds(100), after: pressure.When(bar => bar > 8));
    }

    /// <summary>An injected fault shows what the program does when something goes wrong.</summary>
    [TestMethod]
    public void SirenSoundsWhenTheCheckFails()
    {
        using var run = Simulation.Start<Alarm>(options => options.InjectException("Alarm.check", at: TimeSpan.FromSeconds(1)));
        Assert.ThrowsExactly<ProgramFaultException>(() => run.Advance(TimeSpan.FromSeconds(2)));
        Assert.IsTrue(run.Module.Siren);
    }

    /// <summary>Disposing a simulation ends its run, which gives each actuator its safe value.</summary>
    [TestMethod]
    public void SirenSoundsWhenTheRunEnds()
    {
        using var run = Simulation.Start<Alarm>();
        run.Advance(TimeSpan.FromSeconds(1));
        Assert.IsFalse(run.Module.Siren);

        run.Dispose();
        Assert.IsTrue(run.Module.Siren);
    }
}
