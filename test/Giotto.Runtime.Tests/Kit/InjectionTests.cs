using Giotto.Testing;

namespace Giotto.Runtime.Tests.Kit;

/// <summary>The furnace's logger runs every 10 ms and skips its faults. The rig's tasks have the run's policy.</summary>
[TestClass]
public sealed class InjectionTests
{
    [TestMethod]
    public void ALateRunIsUndoneAndHoldsUpTheReleasesUntilItReturns()
    {
        var rows = RunFurnace(options => options.InjectOverrun("Furnace.log", at: Ms(5), lateBy: Ms(15)));
        Assert.AreEqual("20:late 20:busy 30:busy", Values(rows, "skip"));
        Assert.AreEqual("20:Furnace.log 30:Furnace.log 40:Furnace.log", rows.Of("overrun"));
        Assert.AreEqual("10:1 50:2 60:3", rows.Of("Furnace.log.lines"));
        Assert.AreEqual("0:firing 40:late", rows.Of("Furnace"));
    }

    [TestMethod]
    public void ARunThatReturnsAtAReleaseLetsThatHappen()
    {
        var rows = RunFurnace(options => options.InjectOverrun("Furnace.log", at: Ms(10), lateBy: Ms(10)));
        Assert.AreEqual("20:late 20:busy", Values(rows, "skip"));
    }

    [TestMethod]
    public void AnInjectedOverrunReplays()
    {
        using var folder = new TempFolder();
        var rows = RunFurnace(options => options.InjectOverrun("Furnace.log", Ms(10), Ms(15)).TraceFile = folder["run.csv"]);
        Lines.AreEqual(rows, RunFurnace(options => options.InputsFile = folder["run.csv"]));
    }

    [TestMethod]
    public void UnderWaitTheMissIsReportedAndTheValuesStay()
    {
        List<Overrun> overruns = [];
        using var run = Simulation.Start<Rig>(options =>
            options.Use(new Script()).InjectOverrun("Rig.fast", Ms(20)).InjectOverrun("Rig.fast", Ms(20)).OnOverrun = overruns.Add);
        run.Advance(Ms(60));
        Assert.AreEqual(6, run.Module.Drive);
        CollectionAssert.AreEqual(new[] { Ms(30), Ms(40) }, overruns.ConvertAll(overrun => overrun.Time));
    }

    [TestMethod]
    public void UnderStopTheRunEndsBeforeTheInstant()
    {
        var script = new Script();
        using var run = Simulation.Start<Rig>(options =>
            options.Use(script).InjectOverrun("Rig.fast", Ms(20)).OverrunPolicy = OverrunPolicy.Stop);
        Assert.AreEqual("GIO5003", Assert.Throws<GiottoException>(() => run.Advance(Ms(60))).Code);
        Assert.AreEqual((2, 1, Ms(30)), (script.Drive, script.Calls("Dispose"), run.Now));
    }

    [TestMethod]
    public void ARunThatIsCancelledFirstMissesNothing()
    {
        List<string> rows = [];
        using var run = Simulation.Start<Winch>(options => rows = options.InjectOverrun("Winch.wind", Ms(0)).Record());
        run.Module.IsJammed = true;
        run.Advance(Ms(30));
        Assert.AreEqual(("1:Winch.wind", ""), (rows.Of("abort"), rows.Of("overrun")));
    }

    [TestMethod]
    [DataRow(OverrunPolicy.Wait, 5)]
    [DataRow(OverrunPolicy.Skip, 0)]
    public void AnXGiottoProgramGetsItsOverrunEvent(OverrunPolicy policy, int total)
    {
        using var run = Simulation.Start<Press>(options =>
            options.Use(new Script()).InjectOverrun("Press.work", Ms(0)).OverrunPolicy = policy);
        run.Module.RaiseStroke(5);
        run.Advance(Ms(20));
        Assert.AreEqual((total, 1), (run.Module.Total, run.Module.Lates));
    }

    [TestMethod]
    public void AnExceptionThatIsSkippedLeadsToTheFallback()
    {
        var rows = RunFurnace(options => options.InjectException("Furnace.log", at: Ms(10)));
        Assert.AreEqual("20:exception", Values(rows, "skip"));
        Assert.AreEqual("10:1 30:2 40:3", rows.Of("Furnace.log.lines"));
        Assert.AreEqual("0:firing 40:broken", rows.Of("Furnace"));
    }

    [TestMethod]
    public void AnyOtherExceptionEndsTheRunSafely()
    {
        var book = new Logbook();
        var thrown = new TimeoutException();
        using var run = Simulation.Start<Furnace>(options => options.Use(book).InjectException("Furnace.control", Ms(21), thrown));
        var fault = Assert.Throws<ProgramFaultException>(() => run.Advance(Ms(60)));
        Assert.AreEqual(("control", Ms(30), thrown), (fault.Function, fault.Time, fault.InnerException));
        Assert.AreEqual((3, -1), (book.Count("control"), run.Module.Burner));
    }

    [TestMethod]
    [DataRow("wind", "GIO6051", "Did you mean 'Winch.wind'?")]
    [DataRow("Winch.wnid", "GIO6051", "Did you mean 'Winch.wind'?")]
    [DataRow("Winch.sweep", "GIO6052", "has no LET")]
    public void ATaskThatCannotBeLateIsRefused(string task, string code, string text)
    {
        var error = Assert.Throws<GiottoException>(() => Simulation.Start<Winch>(options => options.InjectOverrun(task, Ms(0))));
        Assert.AreEqual(code, error.Code);
        Assert.Contains(text, error.Message);
    }

    private static List<string> RunFurnace(Action<MachineOptions> configure)
    {
        List<string> rows = [];
        using var run = Simulation.Start<Furnace>(configure + (options => rows = options.Use(new Logbook()).Record()));
        run.Advance(Ms(60));
        return rows;
    }

    private static string Values(List<string> rows, string kind) =>
        rows.Where(row => row.Split(',')[1] == kind).Of("Furnace.log");
}
