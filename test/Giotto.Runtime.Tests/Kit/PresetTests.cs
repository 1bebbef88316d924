using System.Text.Json;
using Giotto.Testing;

namespace Giotto.Runtime.Tests.Kit;

/// <summary>State, start modes and stand-ins.</summary>
[TestClass]
public sealed class PresetTests
{
    [TestMethod]
    public void AStateIsReadAndPresetAsTheNextReleaseFindsIt()
    {
        using var run = Simulation.Start<Rig>(options => options.Use(new Script { Level = 1 }));
        run.Module.State().Fast.Total = 100;
        run.Advance(Ms(15));
        Assert.AreEqual((101, 102), (run.Module.Fast.Sum, run.Module.State().Fast.Total));

        run.Module.State().Fast.Total = 500;
        run.Advance(Ms(15));
        Assert.AreEqual(501, run.Module.Fast.Sum);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void APresetHoldsWhetherTheRunUnderWayCountsOrIsCancelled(bool isCancelled)
    {
        using var run = Simulation.Start<Winch>();
        run.Advance(Ms(15));
        Assert.AreEqual(2, run.Module.State().Wind.Turns);

        run.Module.State().Wind.Turns = 50;
        run.Module.IsJammed = isCancelled;
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.Wind.Shown > 2, Ms(30)));
        Assert.AreEqual(51, run.Module.Wind.Shown);
    }

    [TestMethod]
    public void ACancelledRunLeavesTheStateAsItWas()
    {
        using var run = Simulation.Start<Winch>();
        run.Advance(Ms(15));
        run.Module.IsJammed = true;
        run.Advance(Ms(1));
        Assert.AreEqual((Winch.Mode.Waiting, 1), (run.Module.Mode, run.Module.State().Wind.Turns));
    }

    [TestMethod]
    public void APresetSurvivesARunThatIsUndone()
    {
        using var run = Simulation.Start<Furnace>(options => options.Use(new Logbook()).InjectException("Furnace.log", Ms(10)));
        run.Advance(Ms(15));
        run.Module.State().Log.Calls = 70;
        run.Advance(Ms(15));
        Assert.AreEqual(71, run.Module.Log.Lines);
    }

    [TestMethod]
    public async Task ARealRunRefusesAllOfTheKit()
    {
        using var machine = await new VirtualClock().Options(new Script(), 10).Run<Rig>();
        var snapshot = machine.Snapshot<Rig>().Module;
        Assert.Contains("\"Count\":1", JsonSerializer.Serialize(snapshot));
        Assert.Throws<InvalidOperationException>(() => snapshot.State());
        Assert.Throws<InvalidOperationException>(() => machine.Inputs<Rig>().Module.Fast.Count = 1);

        foreach (var isIsolated in new[] { false, true })
        {
            var options = new MachineOptions { Isolated = isIsolated }.StartIn(Rig.Mode.Safe);
            Assert.AreEqual("GIO6050", Assert.Throws<GiottoException>(() => options.Start<Rig>()).Code);
        }
    }

    [TestMethod]
    public void AModuleStartsInTheChosenMode()
    {
        List<string> rows = [];
        var script = new Script { Level = -1 };
        using var run = Simulation.Start<Watcher>(options => rows = options.Use(script).StartIn(Rig.Mode.Safe).Record());
        run.Advance(Ms(200));
        Assert.AreEqual("0:safe 50:halted", rows.Of("Rig"));
        Assert.AreEqual((5, 0), (script.Calls("fast"), script.Calls("slow")));
    }

    [TestMethod]
    [DataRow(null, Drum.Mode.Held)]
    [DataRow("Crane.main", Drum.Mode.Turning)]
    public void OneInstanceOrAllStartInAMode(string? instance, Drum.Mode ofTheOther)
    {
        using var run = Simulation.Start<Crane>(options => options.StartIn(Drum.Mode.Held, instance));
        run.Advance(Ms(30));
        Assert.AreEqual((Drum.Mode.Held, 0), (run.Module.Main.Mode, run.Module.Main.Turn.Count));
        Assert.AreEqual((ofTheOther, ofTheOther == Drum.Mode.Held ? 0 : 3), (run.Module.Jib.Mode, run.Module.Jib.Turn.Count));
    }

    [TestMethod]
    public void AStandInHasTheOutputsThatTheTestSetsAndNoFunctionIsCalled()
    {
        // The rig's constructor needs a script, which the run does not have.
        using var run = Simulation.Start<Watcher>(options => options.StandIn<Rig>());
        var copy = run.Record(() => run.Module.Copy);
        run.Follow(count => run.Of<Rig>().Module.Fast.Count = count, (Ms(3), 7), (Ms(25.5), 9));
        run.Advance(Ms(300));
        CollectionAssert.AreEqual(new[] { (Ms(0), 0), (Ms(3), 7), (Ms(26), 9) }, copy.Changes.ToArray());
        Assert.AreEqual(Rig.Mode.Normal, run.Of<Rig>().Module.Mode);
    }

    [TestMethod]
    public void AStandInAlsoReplacesItsInstancesAndWhatOnlyItImports()
    {
        static string Released(Func<MachineOptions, MachineOptions> configure)
        {
            List<string> rows = [];
            using var run = Simulation.Start<Quay>(options => rows = configure(options).Record());
            run.Advance(Ms(5));
            run.Dispose();
            return $"{rows.Of("release")}|{rows.Of("safe")}";
        }

        Assert.AreEqual("0:Crane.jib.turn 0:Crane.main.turn 0:Winch.wind|5:Crane.lamp", Released(options => options));
        Assert.AreEqual("0:Winch.wind|5:Crane.lamp", Released(options => options.StandIn<Drum>()));
        Assert.AreEqual("|", Released(options => options.StandIn<Crane>()));
        Assert.AreEqual("0:Winch.wind|", Released(options => options.StandIn<Crane>().Include<Winch>()));
    }

    [TestMethod]
    public void WhatDoesNotFitTheProgramIsRefused()
    {
        (string Code, string Text, Action<MachineOptions> Configure)[] cases =
        [
            ("GIO6053", "not part of this run", options => options.StandIn<Rig>()),
            ("GIO6053", "only a TDL module", options => options.StandIn<Press>()),
            ("GIO6054", "'Rig.Mode.Safe' is no mode", options => options.StartIn(Rig.Mode.Safe)),
            ("GIO6054", "DayOfWeek", options => options.StartIn(DayOfWeek.Monday)),
            ("GIO6054", "Drum.Mode.7", options => options.StartIn((Drum.Mode)7)),
            ("GIO6054", "'Crane.mian'", options => options.StartIn(Drum.Mode.Held, "Crane.mian")),
        ];
        foreach (var (code, text, configure) in cases)
        {
            var error = Assert.Throws<GiottoException>(() => Simulation.Start<Crane>(configure));
            Assert.AreEqual(code, error.Code);
            Assert.Contains(text, error.Message);
        }
    }
}
