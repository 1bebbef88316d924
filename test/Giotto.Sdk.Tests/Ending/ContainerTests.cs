namespace Giotto.Sdk.Tests.Ending;

/// <summary>The end of a run whose module classes the host's container constructed.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class ContainerTests
{
    [TestMethod]
    [DataRow("thread:end", 5)]
    [DataRow("thread:exit", 7)]
    [DataRow("thread:throw", 134)]
    public void ScopedClassesAreDisposedInTheThirdStep(string cause, int code)
    {
        using var rig = new RigProcess(Kind.Host, $"scoped {cause}").Start();
        rig.ExitsWith(code).TookAllSteps(Kind.Host);
    }

    [TestMethod]
    public void AScopedDisposeThatBlocksDoesNotKeepTheProcessAlive()
    {
        using var rig = new RigProcess(Kind.Host, "scoped-horn Horn.Dispose:block")
            .Start()
            .WaitFor("> running")
            .Signal("TERM");
        rig.ExitsWith(1).TookAllSteps(Kind.Host).Says("'ScopedServices.Dispose' has not returned");
    }

    [TestMethod]
    public void AStuckClassOutsideTheScopeDoesNotKeepTheScope()
    {
        using var rig = new RigProcess(Kind.Host, "scoped-horn task:block").Start().WaitFor("> task:block").Signal("TERM");
        rig.ExitsWith(1).TookAllSteps(Kind.Host, kept: "Heater");
    }

    [TestMethod]
    public void AStuckClassKeepsItsWholeScope()
    {
        using var rig = new RigProcess(Kind.Host, "scoped task:block").Start().WaitFor("> task:block").Signal("TERM");
        rig.ExitsWith(1).MadeSafe().Disposed("Heater", "Horn").FlushedTrace();
    }

    [TestMethod]
    [DataRow("return", 0)]
    [DataRow("thread:end", 5)]
    public void ASingletonIsDisposedAfterTheRunHasEnded(string cause, int code)
    {
        using var rig = new RigProcess(Kind.Host, $"singleton {cause}").Start();
        rig.ExitsWith(code).MadeSafe().FlushedTrace().Summarized(Kind.Host);
        Assert.AreEqual("Pump Horn Gauge HandedOver Heater", string.Join(' ', rig.Disposals()));
    }

    [TestMethod]
    public void ASingletonsDisposeThatBlocksDoesNotKeepTheProcessAlive()
    {
        using var rig = new RigProcess(Kind.Host, "singleton Heater.Dispose:block")
            .Start()
            .WaitFor("> running")
            .Signal("TERM");
        rig.ExitsWith(1).MadeSafe().FlushedTrace().Says("has not finished disposing");
    }
}
