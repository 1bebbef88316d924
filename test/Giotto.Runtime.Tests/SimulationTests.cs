namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class SimulationTests
{
    [TestMethod]
    public void StartGivesInitialValuesAndReleasesNothing()
    {
        var script = new Script();
        using var run = Simulation.Start<Rig>(options => options.Use(script));
        Assert.AreEqual((-1, -1, Rig.Mode.Normal), (run.Module.Drive, script.Drive, run.Module.Mode));
        Assert.AreEqual((0, 0), (script.Calls("fast"), script.Calls("read")));
    }

    [TestMethod]
    public void AResultAppearsExactlyAtTheEndOfItsLet()
    {
        using var run = Start(new Script());
        run.Module.Level = 7;
        run.Advance(Ms(10) - TimeSpan.FromTicks(1));
        Assert.AreEqual((0, -1), (run.Module.Fast.Sum, run.Module.Drive));
        run.Advance(TimeSpan.FromTicks(1));
        Assert.AreEqual((7, 1, Ms(10)), (run.Module.Fast.Sum, run.Module.Drive, run.Now));
    }

    [TestMethod]
    public void ASensorIsSampledOnceInAnInstantUntilItIsOverridden()
    {
        var script = new Script { Level = 3 };
        using var run = Start(script);
        run.Advance(Ms(100));
        Assert.AreEqual((11, 3), (script.Calls("read"), run.Module.Level));
        run.Module.Level = 5;
        run.Advance(Ms(100));
        Assert.AreEqual((11, 5), (script.Calls("read"), run.Module.Level));
    }

    [TestMethod]
    public void ASwitchAssignmentStaysPrivateUntilTheTaskPublishes()
    {
        using var run = Start(new Script { Level = 500 });
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.Mode == Rig.Mode.Safe, Ms(1000)));
        Assert.AreEqual((Ms(100), 10), (run.Now, run.Module.Fast.Count));
        run.Advance(Ms(10));
        Assert.AreEqual(501, run.Module.Fast.Count);
    }

    [TestMethod]
    public void AdvanceUntilStopsAtItsLimit()
    {
        using var run = Start(new Script());
        Assert.IsFalse(run.AdvanceUntil(() => run.Module.Drive < -1, Ms(35)));
        Assert.AreEqual((Ms(35), 3), (run.Now, run.Module.Drive));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void AnEmptyModeCostsNoInstants(bool observed)
    {
        using var run = Start(new Script { Level = 100 }, observed);
        run.Advance(Ms(100));
        run.Module.Level = -1;
        run.Advance(TimeSpan.MaxValue);
        Assert.AreEqual((Rig.Mode.Halted, 105), (run.Module.Mode, run.Module.Drive));
    }

    [TestMethod]
    public void LogicalTimeHas64Bits()
    {
        var last = TimeSpan.Zero;
        using var run = Simulation.Start<Tide>(options => options.Listeners.Add(row => last = row.Time));
        run.Advance(TimeSpan.FromSeconds(2000L * 100_000));
        Assert.AreEqual((100_000, run.Now), (run.Module.Turn.Turns, last));
    }

    [TestMethod]
    public void ImportsAndIncludedModulesRunToo()
    {
        using var run = Simulation.Start<Watcher>(options => options.Use(new Script()).Include<Tide>());
        run.Of<Rig>().Module.Level = 2;
        run.Advance(Ms(30));
        Assert.AreEqual((3, 6, 0), (run.Module.Copy, run.Of<Rig>().Module.Fast.Sum, run.Of<Tide>().Module.Turn.Turns));
        Assert.Contains("'Echo' is not part of this run", Assert.ThrowsExactly<InvalidOperationException>(run.Of<Echo>).Message);
    }

    [TestMethod]
    public void SimulationsShareNothing() => Parallel.For(1, 40, level =>
    {
        using var run = Start(new Script { Level = level });
        run.Advance(Ms(5000));
        Assert.AreEqual(500 * level, run.Module.Fast.Sum);
    });

    [TestMethod]
    public void OnlyWhatTheRunConstructedIsDisposed()
    {
        var (given, constructed) = (new Script(), new Script());
        using var rig = new Rig(given);
        using (var run = Simulation.Start<Rig>(options => options.Use(rig)))
        {
            Assert.AreSame(rig, run.Functions);
        }

        var other = Start(constructed);
        other.Dispose();
        other.Dispose();
        var tide = Simulation.Start<Tide>();
        tide.Dispose();
        Assert.AreEqual((0, 1, true), (given.Calls("Dispose"), constructed.Calls("Dispose"), tide.Functions.IsDisposed));
        Assert.ThrowsExactly<ObjectDisposedException>(() => other.Advance(Ms(1)));
    }

    [TestMethod]
    public void AMissingConstructorArgumentIsNamed()
    {
        var error = Assert.ThrowsExactly<GiottoException>(() => Simulation.Start<Rig>());
        Assert.AreEqual("GIO4007", error.Code);
        Assert.Contains("needs a 'Script'", error.Message);
    }

    [TestMethod]
    [DataRow("constructor", 1, 0)]
    [DataRow("initialDrive", 1, 0)]
    [DataRow("write", 1, 0)]
    [DataRow("write", 4, 30)]
    [DataRow("read", 3, 20)]
    [DataRow("fast", 5, 40)]
    [DataRow("slow", 2, 100)]
    [DataRow("isHigh", 2, 200)]
    [DataRow("Dispose", 1, 300)]
    public void AnExceptionNamesItsModuleFunctionAndTime(string function, int call, int time)
    {
        foreach (var observed in new[] { false, true })
        {
            var script = Script.On(function, call, () => throw new FormatException("boom"));
            var fault = Assert.ThrowsExactly<ProgramFaultException>(() =>
            {
                using var run = Simulation.Start<Watcher>(options => _ = observed ? options.Use(script).Record() : (object)options.Use(script));
                run.Advance(Ms(300));
            });
            Assert.AreEqual(
                ("GIO5001", "Rig", function, Ms(time), "boom"), (fault.Code, fault.Module, fault.Function, fault.Time, fault.InnerException!.Message));
            Assert.AreEqual(function == "constructor" ? 0 : 1, script.Calls("Dispose"));
        }
    }

    [TestMethod]
    public void ListenersSeeTypedValues()
    {
        List<object?> seen = [];
        using var run = Simulation.Start<Rig>(options => options.Use(new Script()).Listeners.Add(row =>
            seen.Add(row.TryGetValue(out int number) ? number : row.TryGetValue(out string text) ? text : row.Value)));
        run.Advance(TimeSpan.Zero);
        CollectionAssert.AreEqual(new object?[] { -1, "normal", 0, null, null }, seen);
    }

    [TestMethod]
    public void AListenerThatThrowsIsNotBlamedOnTheProgram()
    {
        using var run = Simulation.Start<Rig>(options =>
            options.Use(new Script()).Listeners.Add(row => _ = row.Kind == TraceKind.Sensor ? throw new FormatException() : 0));
        Assert.AreEqual("GIO5002", Assert.ThrowsExactly<GiottoException>(() => run.Advance(Ms(1))).Code);
    }

    [TestMethod]
    public void TheThermostatSampleHoldsItsTargetAndRecoversFromTheWindow()
    {
        using var run = Simulation.Start<Heating.Thermostat>(options => options.Use(new Heating.House()).Include<Heating.Room>());
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.Mode == Heating.Thermostat.Mode.Hold, Ms(3000)));
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.Mode == Heating.Thermostat.Mode.WarmUp, Ms(4000)));
        Assert.IsTrue(run.Of<Heating.Room>().Module.Window);
        run.Advance(TimeSpan.FromMinutes(1));
        Assert.AreEqual(21, run.Module.Temperature, 0.01);
    }

    private static Simulation<Rig> Start(Script script, bool observed = false) =>
        Simulation.Start<Rig>(options => _ = observed ? options.Use(script).Record() : (object)options.Use(script));
}
