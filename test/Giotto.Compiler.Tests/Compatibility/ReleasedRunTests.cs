using System.Globalization;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Giotto.Cli;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Compatibility;

/// <summary>The released glue and E code run on this runtime, and do what they did on the released one.</summary>
[TestClass]
public sealed class ReleasedRunTests : IDisposable
{
    private static readonly Lazy<Assembly> Released = new(() => ReleasedProject.App.Load());

    private static readonly Lazy<Assembly> Rebuilt =
        new(() => new TestProject(ReleasedProject.App.Sources, "App", ReleasedProject.Library).Load());

    private readonly TempFolder _folder = new();

    /// <summary>TDL, xGiotto of 2004 and of 2003, E machine code and LF.</summary>
    public static IEnumerable<string> Programs => ["Kiln", "Sorter", "Beacon", "Winch", "Logger"];

    private string Trace => _folder["trace.csv"];

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DynamicData(nameof(Programs))]
    public void ASimulationWritesTheSameTrace(string name) => CompareSimulation(Released.Value, name);

    [TestMethod]
    [DynamicData(nameof(Programs))]
    public void ANewBuildImportsTheReleasedLibrary(string name) => CompareSimulation(Rebuilt.Value, name);

    [TestMethod]
    [DynamicData(nameof(Programs))]
    public void AnUntracedSimulationDoesTheSame(string name)
    {
        var log = new ReleasedProgram(Released.Value, name).Simulate(traceFile: null);
        Lines.AreEqual(File.ReadLines(Recorded(name, "simulated.txt")), log);
    }

    [TestMethod]
    [DynamicData(nameof(Programs))]
    public async Task ARealTimeRunWritesTheSameRows(string name)
    {
        var recorded = Recorded(name, "real-time.csv");
        var log = await new ReleasedProgram(Released.Value, name).RunInRealTime(Recorded(name, "simulated.csv"), Trace);
        Lines.AreEqual(File.ReadLines(Recorded(name, "real-time.txt")), log);

        // The release did not record what initializers and devices returned.
        Lines.AreEqual(RowsWithout(recorded, "execution"), RowsWithout(Trace, "execution", "init", "read"));
        Lines.AreEqual(Executions(recorded), Executions(Trace));
    }

    [TestMethod]
    [DynamicData(nameof(Programs))]
    public void ASimulatedTraceReplays(string name) => CompareReplay(name, "simulated");

    [TestMethod]
    [DynamicData(nameof(Programs))]
    public void ARealTimeTraceReplays(string name) => CompareReplay(name, "real-time");

    [TestMethod]
    public void AReportShowsTheExecutionsAndTheOverrunOfARealTimeTrace()
    {
        using var errors = new StringWriter();
        string[] command =
        [
            "report", .. ReleasedProject.Library.ECodeFiles, ReleasedProject.PathOf("App", "ECode", "Kiln.ecode"),
            "--trace", Recorded("Kiln", "real-time.csv"), "-o", _folder["report.json"],
        ];
        Assert.AreEqual(0, Tool.Run(command, TextWriter.Null, errors), errors.ToString());

        // The third run of 'control' is released at 20 ms, and computes for 17 ms of a LET of 10.
        var events = JsonNode.Parse(File.ReadAllText(_folder["report.json"]))!["traceEvents"]!.AsArray();
        Assert.AreEqual("20000", $"{events.Single(item => $"{item!["dur"]}" == "17000")!["ts"]}");
        Assert.AreEqual("30000", $"{events.Single(item => $"{item!["name"]}" == "overrun")!["ts"]}");
    }

    [TestMethod]
    public void TheCheckerExploresTheReleasedLf()
    {
        var options = new CheckerOptions { MaxStates = 5_000, Ranges = { "Logger.control.Limit = 9, 300" } };
        var result = ModelChecker.VerifyAll([new ReleasedProgram(Released.Value, "Logger").Definition], options);

        // Its count of interrupts has no bound, so the search must use up its states and find no fault.
        Assert.AreEqual(CheckVerdict.Incomplete, result.Verdict, result.ToString());
        Assert.IsGreaterThanOrEqualTo(5_000, result.States);
    }

    private static string Recorded(string name, string run) => ReleasedProject.PathOf("Runs", $"{name}.{run}");

    private static IEnumerable<string> RowsWithout(string trace, params string[] kinds) =>
        File.ReadLines(trace).Where(row => !kinds.Contains(row.Split(',')[1]));

    // Without their values: when a task starts depends on the number of processors.
    private static IEnumerable<string> Executions(string trace) => File.ReadLines(trace)
        .Where(row => row.Split(',')[1] == "execution")
        .Select(row => row[..row.LastIndexOf(',')])
        .Order(StringComparer.Ordinal);

    private static string AsField(Match time) =>
        FormattableString.Invariant($"{{_ticks={TimeSpan.Parse(time.Value, CultureInfo.InvariantCulture).Ticks}}}");

    private void CompareSimulation(Assembly app, string name)
    {
        var log = new ReleasedProgram(app, name).Simulate(Trace);
        if (app != Released.Value)
        {
            // New glue writes a TimeSpan as a time, and the released one by its field.
            var text = File.ReadAllText(Trace);
            File.WriteAllText(Trace, Regex.Replace(text, @"(?<=Age=)-?00:[\d:.]+", AsField));
        }

        Lines.AreEqual(File.ReadLines(Recorded(name, "simulated.txt")), log);
        Lines.AreEqual(File.ReadLines(Recorded(name, "simulated.csv")), File.ReadLines(Trace));
        CollectionAssert.AreEqual(File.ReadAllBytes(Recorded(name, "simulated.csv")), File.ReadAllBytes(Trace));
    }

    private void CompareReplay(string name, string run)
    {
        var recorded = Recorded(name, $"{run}.csv");
        var log = new ReleasedProgram(Released.Value, name).Replay(recorded, Trace);
        Lines.AreEqual(RowsWithout(recorded, "execution", "overrun"), File.ReadLines(Trace));

        // A replay has no script, which is what logs the view.
        var expected = File.ReadLines(Recorded(name, $"{run}.txt"));
        Lines.AreEqual(expected.Where(line => !line.StartsWith("view ", StringComparison.Ordinal)), log);
    }
}
