using System.Diagnostics;
using System.Runtime.Versioning;
using static Giotto.Sdk.Tests.Ending.RigProcess;
using static Giotto.Sdk.Tests.Ending.Steps;

namespace Giotto.Sdk.Tests.Ending;

/// <summary>Code that never returns keeps neither the hardware from being safe nor the process from ending.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class StuckCodeTests
{
    [TestMethod]
    public void TheClassOfAStuckTaskIsNotDisposed() => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, "task:block").Start().WaitFor("> task:block").Signal("TERM");
        rig.ExitsWith(CodeAfter(kind, 1)).TookAllSteps(kind, kept: "Heater");
        rig.Blames(kind, "function 'control' of module 'Heater' has not returned");
    });

    // The kinds take turns, since each takes all of the two processors that it gets.
    [TestMethod]
    [DoNotParallelize]
    [SupportedOSPlatform("linux")]
    [DataRow(Kind.App)]
    [DataRow(Kind.Bare)]
    [DataRow(Kind.Host)]
    public void TasksThatSpinOnEveryProcessorDoNotKeepASignalOut(Kind kind)
    {
        using var self = Process.GetCurrentProcess();
        var allowed = (long)self.ProcessorAffinity;
        var processors = Enumerable.Range(0, 64).Where(index => ((allowed >> index) & 1) == 1).Take(2);
        using var rig = new RigProcess(kind, "tasks:spin") { Launcher = $"taskset -c {string.Join(',', processors)}" };
        rig.Start().WaitFor("> tasks:spin").Signal("TERM");
        rig.ExitsWith(CodeAfter(kind, 1)).TookAllSteps(kind, kept: "Heater");
        Assert.DoesNotContain("spun out", rig.Journal.TakeWhile(entry => entry != "safe vent"));
    }

    [TestMethod]
    public void ABlockedGetterEndsTheRunAtTheLimitOnStalls() => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, "getter:block").Start(new Setting("--max-stall=1s", "MaxStall=00:00:01"));
        rig.ExitsWith(1).TookAllSteps(kind, kept: "Heater");
        rig.Says("GIO5014").Says("limit of 1 s: function 'readNote' of module 'Heater' has not returned");
    });

    [TestMethod]
    public void ABlockedSafeSetterDoesNotKeepTheOthersFromTheirValues() => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, "safe:block").Start().WaitFor("> running").Signal("TERM");
        rig.ExitsWith(CodeAfter(kind, 1)).MadeSafe().Disposed("Heater").FlushedTrace("Heater.vent=100").Summarized(kind);
        rig.Blames(kind, "function 'setPower' of module 'Heater' has not returned");
    });

    [TestMethod]
    [DataRow("Pump", "function 'Dispose' of module 'Pump' has not returned")]
    [DataRow("HandedOver", "the method 'HandedOver.Dispose' has not returned")]
    public void ABlockedDisposeDoesNotKeepTheProcessAlive(string part, string error) => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, $"{part}.Dispose:block")
            .Start(new Setting("--for=50ms", "Duration=00:00:00.05"));
        rig.ExitsWith(1).TookAllSteps(kind).Says(error);
    });

    // Modules are constructed in the order of their names, so only Gauge exists by then.
    [TestMethod]
    [DataRow("")]
    [DataRow("scoped")]
    [DataRow("singleton")]
    public void ASignalEndsARunWhoseConstructorBlocks(string registration) => ForEachKind(kind =>
    {
        if (kind == Kind.Host || registration == "")
        {
            using var rig = new RigProcess(kind, $"constructor:block {registration}").Start();
            rig.WaitFor("> constructor:block").Signal("TERM").ExitsWith(CodeAfter(kind, 1));
            Assert.AreEqual(
                "constructor:block, safe Gauge, safe Lent, safe HandedOver, dispose Gauge, dispose HandedOver",
                string.Join(", ", rig.Journal),
                rig.ToString());
            rig.Blames(kind, "function 'constructor' of module 'Heater' has not returned");
        }
    });
}
