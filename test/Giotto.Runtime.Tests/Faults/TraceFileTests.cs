using Giotto.App;

namespace Giotto.Runtime.Tests.Faults;

[TestClass]
public sealed class TraceFileTests
{
    [TestMethod]
    [DataRow(null)]
    [DataRow(2)]
    public void ThePartsOfATraceAreWholeRowsAndTogetherTheWholeTrace(int? kept)
    {
        using var folder = new TempFolder();
        folder.Write("run.part0099.csv", "of an older run");
        folder.Write("run.partial.csv", "not ours");
        Assert.AreEqual(0, Simulate("--trace", folder["whole.csv"]));
        string[] keep = kept is null ? [] : [$"--trace-keep={kept}"];
        Assert.AreEqual(0, Simulate(["--trace", folder["run.csv"], "--trace-size", "2kB", .. keep]));

        List<string> parts = [.. Directory.GetFiles(folder.Root, "run.part0*.csv").Order(), folder["run.csv"]];
        var whole = File.ReadAllLines(folder["whole.csv"]);
        var rows = parts.SelectMany(part => File.ReadLines(part).Skip(1)).ToList();
        Assert.IsTrue(
            parts.TrueForAll(part => File.ReadLines(part).First() == whole[0] && new FileInfo(part).Length <= 2_000));
        Assert.IsTrue(parts.SkipLast(1).All(part => new FileInfo(part).Length > 1_850));
        Lines.AreEqual(kept is null ? whole[1..] : whole[^rows.Count..], rows);
        Assert.IsTrue(kept is null ? parts.Count > 10 : parts.Count == kept + 1);
        Assert.IsTrue(File.Exists(folder["run.partial.csv"]));
    }

    [TestMethod]
    [DataRow("--trace-size=100", "--trace-size needs a size of 1kB or more")]
    [DataRow("--trace-size=0.5kB", "--trace-size needs a size of 1kB or more")]
    [DataRow("--trace-keep=3", "--trace-keep needs --trace-size")]
    [DataRow("--slow-trace=skip", "--slow-trace needs wait or drop, not 'skip'")]
    [DataRow("--max-stall=0", "--max-stall needs a time above 0")]
    [DataRow("--pause=no", "--pause needs catch-up or shift, not 'no'")]
    public void AWrongFlagSaysWhatItNeeds(string flag, string message)
    {
        using var errors = new StringWriter();
        Assert.AreEqual(2, new ConsoleRun(TextWriter.Null, errors).Run([flag], [], null));
        Assert.Contains(message, errors.ToString());
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public async Task ControlGoesOnWhenTheDiskIsFull()
    {
        var book = new Logbook();
        using var machine = new MachineOptions { TraceFile = "/dev/full", Priority = 0, LockMemory = false }.Use(book)
            .Start<Furnace>();
        Eventually(
            () => machine.Warnings.Any(warning => warning.EndsWith("Control goes on without it.", StringComparison.Ordinal)));
        var before = book.Count("setBurner");
        Eventually(() => book.Count("setBurner") > before + 2);
        machine.Stop();
        Assert.AreEqual("GIO5005", (await Assert.ThrowsExactlyAsync<GiottoException>(() => machine.Completion)).Code);
        Assert.AreEqual(
            "The trace '/dev/full' is cut short: No space left on device. Control goes on without it.",
            machine.Warnings.Single(warning => warning.Contains("/dev/full", StringComparison.Ordinal)));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public async Task DroppedRowsAreCountedAndMarked()
    {
        using var folder = new TempFolder();
        Commands.Run(folder.Root, "mkfifo", "pipe");
        var opening = Task.Run(() => File.OpenText(folder["pipe"]));
        var chatter = new ECodeBuilder("Chatter").Output("text", new string('x', 200_000)).Function("say", [], ["text"], _ => { })
            .Label("Again").Wrt("say").Psh(1).Emp("clk", "Again").Pop().Ret().Build();
        var emitted = 0L;
        var options = new MachineOptions { TraceFile = folder["pipe"], TracePolicy = TracePolicy.Drop, Priority = 0, LockMemory = false };
        options.Listeners.Add(_ => emitted++);
        using var machine = new EMachine([chatter], options);
        machine.Start();
        using var reader = await opening;
        Eventually(() => machine.GetStatistics().DroppedRows > 10);
        machine.Stop();
        var rows = Lines.Of(await reader.ReadToEndAsync()).Skip(1).Select(row => row.Split(',')).ToList();
        await machine.Completion;

        var dropped = rows.Where(row => row[1] == "dropped").Sum(row => long.Parse(row[3], null));
        Assert.AreEqual(
            (machine.GetStatistics().DroppedRows, emitted),
            (dropped, dropped + rows.Count(row => row[1] != "dropped")));
        Assert.ContainsSingle(
            machine.Warnings.Where(warning => warning.EndsWith("so rows are dropped.", StringComparison.Ordinal)));
    }

    private static int Simulate(params string[] flags) => new ConsoleRun(TextWriter.Null, TextWriter.Null).Run(
        ["--simulate", "--for", "1s", .. flags], [Definition<Furnace>()], options => options.Use(new Logbook()));
}
