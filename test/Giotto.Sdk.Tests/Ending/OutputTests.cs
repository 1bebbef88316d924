using static Giotto.Sdk.Tests.Ending.RigProcess;
using static Giotto.Sdk.Tests.Ending.Steps;

namespace Giotto.Sdk.Tests.Ending;

/// <summary>A trace or a standard error that blocks or fails does not keep a run from its end.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class OutputTests
{
    /// <summary>The app inherits a reading end that it never reads.</summary>
    private const string UnreadPipe = "mkfifo pipe; exec 7<>pipe";

    private const string FullStandardError =
        UnreadPipe + " 2>pipe; dd if=/dev/zero of=pipe bs=4096 oflag=nonblock 2>/dev/null";

    [TestMethod]
    public void ABlockedTraceStallsTheRunAndIsNamed() => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, "flood") { Preparation = UnreadPipe, Trace = "pipe" };
        rig.Start().WaitFor("the writing of the trace 'pipe' has not returned").Signal("TERM");
        rig.ExitsWith(CodeAfter(kind, 1)).MadeSafe().Disposed().Summarized(kind);
    });

    [TestMethod]
    [DataRow("Priority=high", "GIO6013")]
    [DataRow("InputsFile=absent.csv", "GIO6002")]
    public void AHostWithAWrongSettingDoesNotCrash(string setting, string code)
    {
        using var rig = new RigProcess(Kind.Host);
        rig.Start(new Setting("", setting)).WaitFor($"error {code}").ExitsWith(2);
        Assert.DoesNotContain(line => line.Contains("   at ", StringComparison.Ordinal), rig.Lines);
    }

    [TestMethod]
    public void ABlockedTraceThatDropsRowsLetsControlGoOn() => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, "flood") { Preparation = UnreadPipe, Trace = "pipe" };
        rig.Start(new Setting("--slow-trace=drop", "TracePolicy=Drop"))
            .WaitFor("rows are dropped")
            .WaitForUpdates(20)
            .Signal("TERM");
        rig.ExitsWith(CodeAfter(kind, 1)).MadeSafe().Disposed().Summarized(kind);
    });

    // Opening a FIFO blocks until it has a reader. Nothing tells when the run has got that far.
    [TestMethod]
    public void ASignalEndsARunWhoseTraceDoesNotOpen() => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind, "constructor:print") { Preparation = "mkfifo pipe", Trace = "pipe" };
        rig.Start().WaitFor("printed");
        Thread.Sleep(TimeSpan.FromSeconds(1));
        rig.Signal("TERM").ExitsWith(CodeAfter(kind, 1)).MadeSafe().Disposed();
        rig.Blames(kind, "the opening of the trace 'pipe' has not returned");
    });

    [TestMethod]
    [DataRow("/dev/full", "true")]
    [DataRow("trace.csv", "ulimit -f 4")]
    public void ControlGoesOnWithoutATraceThatFails(string trace, string limit) => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind) { Preparation = limit, Trace = trace };

        // Otherwise .NET maps its compiled code through a file, which the limit would hit too.
        rig.Home.Variables["DOTNET_EnableWriteXorExecute"] = "0";
        rig.Start().WaitFor("Control goes on without it").WaitForUpdates(20).Signal("TERM");
        rig.ExitsWith(CodeAfter(kind, 1)).MadeSafe().Disposed().Summarized(kind);
        Assert.ContainsSingle(line => line.Contains("Control goes on", StringComparison.Ordinal), rig.Lines);
    });

    [TestMethod]
    [DataRow("exec 2>&-")]
    [DataRow("mkfifo pipe; exec 7<>pipe 2>pipe 7<&-")]
    [DataRow(FullStandardError)]
    public void AClosedBrokenOrFullStandardErrorChangesNothing(string redirection) => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind) { Preparation = redirection };
        rig.Start().WaitFor("> running").Signal("TERM");
        rig.ExitsWith(CodeAfter(kind, 0)).MadeSafe().Disposed().FlushedTrace();
    });

    // .NET has one lock for both streams of the console. The failing trace gives a warning to write.
    [TestMethod]
    public void AWarningThatCannotBeWrittenDoesNotBlockASetterThatPrints()
    {
        using var rig = new RigProcess(Kind.App, "setter:print safe:print")
        {
            Preparation = FullStandardError,
            Trace = "/dev/full",
        };
        rig.Start().WaitForUpdates(100).Signal("TERM").ExitsWith(1).MadeSafe().Disposed();
    }
}
