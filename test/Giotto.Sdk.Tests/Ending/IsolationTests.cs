using static Giotto.Sdk.Tests.Ending.RigProcess;
using static Giotto.Sdk.Tests.Ending.Steps;

namespace Giotto.Sdk.Tests.Ending;

/// <summary>Whichever process of an isolated run ends, and however, the hardware is made safe and no process is left.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class IsolationTests
{
    private const int Killed = 128 + 9;

    private static readonly Setting Isolated = new("--isolated", "Isolated=true");

    [TestMethod]
    [DataRow("TERM", 15, false)]
    [DataRow("INT", 2, true)]
    public void ASignalToTheAppOrToBothEndsTheRunOnceAndMainRunsOnce(string signal, int number, bool toBoth) => ForEachKind(kind =>
    {
        using var rig = Start(kind).WaitFor("> running");
        rig.SignalEach(signal, toBoth ? ["app", rig.FindChild()] : ["app"]);
        rig.ExitsWith(CodeAfter(kind, 0, number)).TookAllSteps(kind);
        Assert.AreEqual((1, 1), (rig.Journal.Count(entry => entry == "main"), Children(rig).Count), rig.ToString());
    });

    [TestMethod]
    public void WhenTheAppIsKilledTheChildTakesTheSteps() => ForEachKind(kind =>
    {
        using var rig = Start(kind).WaitFor("> running").Signal("KILL");
        rig.ExitsWith(Killed).MadeSafe().Disposed().FlushedTrace().Says("GIO5031");
    });

    [TestMethod]
    public void WhenTheAppIsKilledAChildThatIsStuckInAConstructorEnds()
    {
        using var rig = Start(Kind.App, "constructor:block").WaitFor("> constructor:block").Signal("KILL");
        rig.ExitsWith(Killed).Says("> safe Lent").Says("GIO5031");
    }

    [TestMethod]
    public void WhenTheChildIsKilledAnotherSetsTheSafeValuesAndNothingElse() => ForEachKind(kind =>
    {
        using var rig = Start(kind).WaitFor("> running");
        SpinWait.SpinUntil(() => new FileInfo(rig.Home[rig.Trace]).Length > 1_000, TimeSpan.FromMinutes(1));
        rig.SignalEach("KILL", rig.FindChild());
        rig.ExitsWith(1).MadeSafe().Disposed().Says("GIO5030").Says("exit code 137. A new process has set the safe values.");
        Assert.HasCount(2, Children(rig).Distinct(), rig.ToString());
        Assert.StartsWith("safe ", rig.Journal[rig.Journal.LastIndexOf(Children(rig)[1]) + 1], rig.ToString());
        Assert.Contains("Heater.power", File.ReadAllText(rig.Home[rig.Trace]), "The dead child's trace is kept.");
    });

    [TestMethod]
    public void EitherSideMayBeKilledWhileTheChildStarts() => Parallel.For(0, 4, seed =>
    {
        using var rig = Start(Kind.App);
        var child = rig.FindChild();
        Thread.Sleep(new Random(seed).Next(seed * 60));
        if (seed % 2 == 0)
        {
            rig.SignalEach("KILL", child).ExitsWith(1).Says("GIO5030").Says("> safe power");
            return;
        }

        // A child that has driven nothing has nothing to make safe.
        rig.Signal("KILL").ExitsWith(Killed);
        var last = rig.Journal.FindLast(entry => entry.StartsWith("set ", StringComparison.Ordinal) || entry == "safe power");
        Assert.AreEqual("safe power", last ?? "safe power", rig.ToString());
    });

    [TestMethod]
    public void AChildThatIsFrozenIsReplacedWhenTheRunIsToEnd()
    {
        using var rig = Start(Kind.App).WaitFor("> running");
        rig.SignalEach("STOP", rig.FindChild()).Signal("TERM");
        rig.ExitsWith(1).MadeSafe().Says("did not answer, and was killed. A new process has set the safe values.");
    }

    [TestMethod]
    public void ASafeValueThatTheNewProcessCannotSetIsReported()
    {
        using var rig = Start(Kind.App, "safe:throw").WaitFor("> running");
        rig.SignalEach("KILL", rig.FindChild()).ExitsWith(1).Says("may NOT be set").Says("boom").Says("> safe vent");
    }

    [TestMethod]
    [DataRow("task:exit", 7)]
    [DataRow("setter:end", 5)]
    [DataRow("thread:throw", 134)]
    public void TheChildsExitCodeIsTheApps(string scenario, int code) => ForEachKind(kind =>
    {
        using var rig = Start(kind, scenario);
        rig.ExitsWith(code).TookAllSteps(kind);
    });

    private static RigProcess Start(Kind kind, string scenario = "") =>
        new RigProcess(kind, $"isolated {scenario}").Start(Isolated);

    private static List<string> Children(RigProcess rig) =>
        rig.Journal.FindAll(entry => entry.StartsWith("child ", StringComparison.Ordinal));
}
