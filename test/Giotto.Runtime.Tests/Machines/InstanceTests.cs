namespace Giotto.Runtime.Tests.Machines;

[TestClass]
public sealed class InstanceTests
{
    [TestMethod]
    public void EachInstanceHasItsOwnObjectTimingAndModes()
    {
        List<string> pushes = [];
        using var run = Simulation.Start<Gantry>(options => options.Use(pushes));
        run.Advance(Ms(22));
        Assert.AreEqual("1:0 2:0 2:0 1:10 1:10 2:30 1:10", string.Join(' ', pushes));

        run.Module.Shutter = true;
        run.Advance(Ms(1));
        Assert.AreEqual((Axis.Mode.Held, 0, true), (run.Module.X.Mode, run.Module.X.Push, run.Module.X.Halt));
        Assert.AreEqual((Axis.Mode.Moving, 30, 10), (run.Module.Y.Mode, run.Module.Y.Push, run.Module.Y.Goal));
    }

    [TestMethod]
    public void ATemplateRunsAloneWithItsInputsAsSensors()
    {
        using var run = Simulation.Start<Axis>(options => options
            .SetParameter("Axis.channel", 7)
            .SetParameter("Axis.tick", Ms(40)));
        run.Module.Goal = 4;
        run.Advance(Ms(2));
        run.Module.Goal = 5;
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.Push != 8, Ms(100)));
        Assert.AreEqual((Ms(42), 10, 7), (run.Now, run.Module.Push, run.Module.Channel));
    }

    [TestMethod]
    [DataRow(null, "10ms", "GIO6012: The parameter 'Axis.channel' has no default")]
    [DataRow("1", "soon", "GIO6010: 'soon' is not a value for 'Axis.tick'")]
    [DataRow("1", "1ms", "GIO4009: The LET of 2 ms is longer than the 1 ms between two releases of task 'follow'.")]
    public void ATemplateAloneNeedsSuitableValues(string? channel, string tick, string expected)
    {
        var error = Assert.Throws<GiottoException>(() => Simulation.Start<Axis>(options =>
            (channel is null ? options : options.SetParameter("Axis.channel", channel)).SetParameter("Axis.tick", tick)));
        Assert.StartsWith(expected, $"{error.Code}: {error.Message}");
    }

    [TestMethod]
    public void AnInstancesInputCannotBeSetBehindItsSource()
    {
        using var run = Simulation.Start<Gantry>();
        Assert.Contains("'Gantry.x'", Assert.Throws<InvalidOperationException>(() => run.Module.X.Halt = true).Message);
        Assert.Contains("instances of a template", Assert.Throws<InvalidOperationException>(run.Of<Axis>).Message);
    }

    [TestMethod]
    public void TwoInstancesCannotShareASuppliedObject()
    {
        var error = Assert.Throws<GiottoException>(() => Simulation.Start<Gantry>(options => options.Use(new Axis(1))));
        Assert.StartsWith("GIO4010: The instance 'Gantry.y' needs a 'Axis' of its own", $"{error.Code}: {error.Message}");
    }

    [TestMethod]
    public void AnAppRunsATemplateOnlyAsInstances()
    {
        var names = GiottoApp.Modules.Select(module => module.Name).ToList();
        Assert.Contains("Gantry", names);
        Assert.DoesNotContain("Axis", names);
    }

    [TestMethod]
    public async Task AnInstanceIsOnItsParentsNodeUnlessItIsPlaced()
    {
        using var cluster = new Cluster([Definition<Gantry>()], "Gantry:base", "Gantry.y:arm")
        {
            IsSimulated = true,
            Configure = options => options.SetParameter("Gantry.y.gain", 4).Duration = Ms(22),
        };
        var nodes = cluster.StartAll();
        await cluster.Finish();
        Assert.AreEqual("0:0 2:10 12:10 22:10 22:0", nodes[0].Rows.Of("Gantry.x.push"));
        Assert.AreEqual("0:0 2:0 22:40 22:0", nodes[1].Rows.Of("Gantry.y.push"));
        Assert.AreEqual("", nodes[0].Rows.Of("Gantry.y.push") + nodes[1].Rows.Of("Gantry.x.push"));
    }

    [TestMethod]
    public void AnInstanceCannotReadALiveParameterOfAnotherNode()
    {
        using var cluster = new Cluster([Definition<Gantry>()], "Gantry:base", "Gantry.x:arm") { IsSimulated = true };
        var error = Assert.Throws<GiottoException>(() => cluster.Start("base"));
        Assert.AreEqual("GIO6007", error.Code);
        Assert.Contains("'Gantry.x' reads the parameter 'Gantry.reach' of another node", error.Message);
    }

    [TestMethod]
    public void HoursBesideThirtyHertzNeitherDriftNorUnroll()
    {
        using var run = Simulation.Start<Lighthouse>();
        run.Advance(TimeSpan.FromHours(3) - TimeSpan.FromMicroseconds(1));
        Assert.AreEqual(0, run.Module.Report.Step);

        // The steps of the published runs add up to the time that has passed.
        run.Advance(TimeSpan.FromMicroseconds(1));
        const long Hour = 3_600_000_000;
        Assert.AreEqual(
            (3 * Hour, 3 * Hour, 6 * Hour), (run.Module.Blink.Step, run.Module.Film.Step, run.Module.Report.Step));
        using var code = typeof(Lighthouse).Assembly.GetManifestResourceStream("Giotto/Lighthouse.ecode")!;
        Assert.IsLessThan(1_000, code.Length);
    }
}
