using Giotto.App;
using Giotto.Compiler.Tests.Analysis;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Replays;

/// <summary>What <c>--trace-only</c> writes, and what those who read such a trace make of it.</summary>
[TestClass]
public sealed class LimitedTraceTests : IDisposable
{
    private const string Scale = """
        module Scale {
          sensor double load;
          actuator double shown safe -1;
          task weigh [wcet=1ms] { input double mass; output double total; uses weigh(mass, total); }
          start mode on [20ms] { task [1] weigh(load); actuator [1] shown := weigh.total; }
        }
        """;

    private const string Header = "time_us,kind,name,value\n";

    private static readonly Lazy<IReadOnlyList<ModuleDefinition>> Modules = new(() => new TestProject($$"""
        //// Scale.tdl
        {{Scale.Replace("safe -1;", "safe -1 uses show;")}}
        //// Scale.cs
        namespace App;
        public partial class Scale
        {
            static void Weigh(double mass, ref double total) => total += mass;
            static void Show(double value) { }
        }
        """).LoadModules());

    private readonly ToolFolder _folder = new ToolFolder(Scale.Replace(" safe -1", "")).With("in.csv", "time_us,Scale.load\n0,1.5\n");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void TheFileSaysWhatItHasAndHasNothingElse()
    {
        Assert.AreEqual((0, "Simulated 20 ms."), Simulate("--for=20ms --inputs @in.csv --trace @t.csv --trace-only *.total --trace-only Scale.sho?n"));
        Lines.AreEqual(
            $"""
            {Header}0,only,*.total,
            0,only,Scale.sho?n,
            0,actuator,Scale.shown,0
            20000,output,Scale.weigh.total,1.5
            20000,actuator,Scale.shown,1.5
            20000,safe,Scale.shown,-1
            """,
            File.ReadAllLines(_folder["t.csv"]));
    }

    [TestMethod]
    public void EachPartSaysSoToo()
    {
        Simulate("--for=2s --trace @t.csv --trace-size=1kB --trace-only Scale.load");
        var parts = Directory.GetFiles(_folder["."], "t*.csv");
        Assert.IsGreaterThan(2, parts.Length);
        Assert.IsTrue(parts.All(part => File.ReadAllText(part).StartsWith($"{Header}0,only,Scale.load,\n", StringComparison.Ordinal)));
        Assert.IsTrue(parts.All(part => new FileInfo(part).Length <= 1_000));
        Assert.AreEqual(101, parts.Sum(part => File.ReadLines(part).Count() - 2));
    }

    [TestMethod]
    [DataRow("--trace-only Scale.*", 2, "GIO6001: --trace-only needs --trace")]
    [DataRow("--trace @t.csv --trace-only Scael.*", 2, "GIO6040: The trace is limited to 'Scael.*', which can match no name. Did you mean 'Scale'?")]
    [DataRow("--trace @t.csv --trace-only Scale.load,Scale.shown", 2, "GIO6040")]
    [DataRow("--trace @t.csv --trace-only Scale.lode", 0, "warning: No row of the trace has a name that matches 'Scale.lode'.")]
    public void APatternThatFindsNothingIsReported(string flags, int exit, string says)
    {
        var result = Simulate($"--for=20ms {flags}");
        Assert.Contains(says, result.Text);
        Assert.AreEqual((exit, exit == 0), (result.Exit, File.Exists(_folder["t.csv"])));
    }

    [TestMethod]
    public void ATraceThatLacksAnInputIsNotReplayed()
    {
        Simulate("--for=60ms --inputs @in.csv --trace @t.csv --trace-only Scale.shown");
        var (exit, text) = Simulate("--for=60ms --inputs @t.csv");
        Assert.AreEqual(2, exit);
        Assert.Contains("GIO6041: This trace cannot be replayed. It has only the names that match 'Scale.shown', so it lacks the inputs of 'Scale.load'.", text);
    }

    [TestMethod]
    public void ATraceWithAllInputsIsReplayedAndComparedInItsNames()
    {
        Simulate("--for=60ms --inputs @in.csv --trace @t.csv --trace-only Scale.load --trace-only Scale.weigh --trace-only Scale.shown");
        var text = Simulate("--for=60ms --inputs @t.csv").Text;
        Assert.Contains("The replay may differ from the run if", text);
        Assert.EndsWith("equals its trace up to 60 ms, in the names that match 'Scale.load', 'Scale.weigh' or 'Scale.shown'.", text);

        File.WriteAllLines(_folder["t.csv"], File.ReadAllLines(_folder["t.csv"]).Where(row => !row.Contains("actuator", StringComparison.Ordinal)));
        Assert.Contains("the trace lacks the actuator row of 'Scale.shown'", Simulate("--for=60ms --inputs @t.csv").Text);
    }

    [TestMethod]
    public void ARunIsJudgedOnlyIfAllItsTasksWereTraced()
    {
        _folder.With("some.csv", $"{Header}0,only,Scale.load,\n0,sensor,Scale.load,1\n")
            .With("all.csv", $"{Header}0,only,Scale.weigh,\n0,release,Scale.weigh,\n20000,execution,Scale.weigh,[0 0 900]\n");
        var refused = _folder.Run("analyze --measured --trace @some.csv");
        Assert.AreEqual(2, refused.Exit);
        Assert.Contains("GIO6042: --measured cannot judge this run.", refused.Errors);
        Assert.Contains("overruns of 'Scale.weigh'.", refused.Errors);

        _folder.Succeeds("report --measured --trace @all.csv -o @r.html");
        var page = File.ReadAllText(_folder["r.html"]);
        Assert.Contains("all.csv has only the names that match", page);
        Assert.Contains("""{"name":"Scale.weigh","slots":{"starts":[0],"lengths":[20000]}""", page);
    }

    [TestMethod]
    public void TheToolLimitsTheTraceOfSeveralNodesAndDrawsNoLetThatItCannotKnow()
    {
        const string Counter = "{ port int n; task u() output (int n) { n++ } { when [2 time] react { release u()(n) } until [1] } }";
        using var folder = new ToolFolder($"program P {Counter}", $"program Q {Counter}").With("nodes", Placements.Text("P:a", "Q:b"));
        folder.Succeeds("run --simulate --for 3ms --nodes @nodes --trace @t.csv --trace-only P.u --trace-only Q.n");
        Lines.AreEqual($"{Header}0,only,P.u,\n0,only,Q.n,\n2000,release,P.u,\n3000,output,Q.n,1", File.ReadAllLines(folder["t.csv"]));
        folder.Succeeds("report --trace @t.csv -o @r.html");
        Assert.Contains("""{"name":"P.u","slots":{"starts":[2000],"lengths":[0]}""", File.ReadAllText(folder["r.html"]));
    }

    private (int Exit, string Text) Simulate(string flags)
    {
        using var errors = new StringWriter();
        var words = flags.Split(' ').Select(word => word[0] == '@' ? _folder[word[1..]] : word);
        var exit = new ConsoleRun(TextWriter.Null, errors).Run(["--simulate", .. words], Modules.Value, null);
        return (exit, errors.ToString().TrimEnd());
    }
}
