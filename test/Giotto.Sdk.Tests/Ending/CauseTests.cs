using static Giotto.Sdk.Tests.Ending.RigProcess;
using static Giotto.Sdk.Tests.Ending.Steps;

namespace Giotto.Sdk.Tests.Ending;

/// <summary>Whatever asks a healthy run to end, it takes the same steps.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class CauseTests
{
    [TestMethod]
    [DataRow("HUP", 1)]
    [DataRow("INT", 2)]
    [DataRow("QUIT", 3)]
    [DataRow("TERM", 15)]
    public void ASignalEndsTheRun(string signal, int number) => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind).Start().WaitFor("> running").Signal(signal);
        rig.ExitsWith(CodeAfter(kind, 0, number)).TookAllSteps(kind);
    });

    // The Dispose that blocks keeps the process there for the second signal.
    [TestMethod]
    public void ASecondSignalWithinASecondSkipsNothing() => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, "Horn.Dispose:block").Start().WaitFor("> running").Signal("TERM", "TERM");
        rig.ExitsWith(CodeAfter(kind, 1)).TookAllSteps(kind);
    });

    [TestMethod]
    public void ALaterSignalEndsAProcessThatWaitsForADispose() => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, "Horn.Dispose:block patient").Start().WaitFor("> running").Signal("TERM");
        rig.WaitFor("> Horn.Dispose:block");
        Thread.Sleep(TimeSpan.FromSeconds(1.2));
        rig.Signal("TERM").ExitsWith(128 + 15).MadeSafe();
    });

    [TestMethod]
    [DataRow("handles-before")]
    [DataRow("handles-after")]
    public void ASignalThatTheAppCancelsEndsTheRunButNotTheProcess(string order)
    {
        using var rig = new RigProcess(Kind.Bare, order).Start().WaitFor("> running").WaitFor("> started").Signal("TERM");
        rig.ExitsWith(0).TookAllSteps(Kind.Bare).Says("> handled");
    }

    [TestMethod]
    public void AnAppMayKeepSignalsToItself()
    {
        using var rig = new RigProcess(Kind.Bare, "handles-before").Start(new Setting("", "EndsOnSignals=false"));
        rig.WaitFor("> running").Signal("TERM").WaitFor("> handled").WaitForUpdates(10);
        Assert.DoesNotContain("safe power", rig.Journal);
    }

    [TestMethod]
    [DataRow("thread")]
    [DataRow("task")]
    [DataRow("setter")]
    public void EnvironmentExitKeepsItsCode(string place) => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, $"{place}:exit").Start();
        rig.ExitsWith(7).TookAllSteps(kind);
    });

    [TestMethod]
    [DataRow("thread")]
    [DataRow("task")]
    [DataRow("setter")]
    public void TheProgramEndsItsRunWithACode(string place) => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, $"{place}:end").Start();
        rig.ExitsWith(5).TookAllSteps(kind);
    });

    [TestMethod]
    public void ATaskThatComputesIsNotTakenForTheCallerOfExit()
    {
        using var rig = new RigProcess(Kind.App, "task:spin thread:nap thread:exit").Start();
        rig.ExitsWith(7).TookAllSteps(Kind.App, kept: "Heater");
    }

    [TestMethod]
    public void MainMayReturnWhileAMachineRuns()
    {
        using var rig = new RigProcess(Kind.Bare, "return").Start();
        rig.ExitsWith(0).TookAllSteps(Kind.Bare);
    }

    [TestMethod]
    public void MainReturningDoesNotHideAFailedEnd()
    {
        using var rig = new RigProcess(Kind.Bare, "return safe:throw").Start();
        rig.ExitsWith(1).MadeSafe().Disposed();
    }

    [TestMethod]
    public void AnUnhandledExceptionAbortsTheProcessAfterTheSteps() => ForEachKind(kind =>
    {
        const int Abort = 6;
        using var rig = new RigProcess(kind, "thread:throw").Start();
        rig.ExitsWith(128 + Abort).TookAllSteps(kind).Says("Unhandled exception. System.FormatException: boom");
        if (kind != Kind.Bare)
        {
            rig.Says("GIO5015");
        }
    });
}
