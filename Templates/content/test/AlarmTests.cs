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
