using Giotto.App;

namespace Giotto.Runtime.Tests.Distribution;

/// <summary>The replay of a node that has run under the policy to hold. Random programs are with the compiler's tests.</summary>
[TestClass]
public sealed class HeldReplayTests : IDisposable
{
    private const string Joined = "time_us,kind,name,value\n0,joined,node vale,\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task ANodeThatCameBackReplaysFromWhereItBeganWithItsMisses()
    {
        List<Miss> missed = [];
        using var pair = Pair.Create(null, policy: LatePolicy.Hold);
        pair.Start("left");
        var kill = pair.StartMortal("right", out var first);
        first.Reach(20);
        await kill();
        var again = pair.Start("right", options =>
        {
            options.TraceFile = _folder["live.csv"];
            options.Node.OnMiss = missed.Add;
        });
        Eventually(() => again.Values("Receiver.count").Count > 5);
        pair.Bus.Loss = 0.4;
        Eventually(() => again.Statistics.LateValues > 5);
        pair.Bus.Loss = 0;
        again.Run.RequestEnd();
        await again.Completion;

        List<Miss> replayed = [];
        string[] flags = ["--node", "right", "--for", $"{again.Machine.Now}us"];
        var (exit, errors) = Simulate(Pair.Modules, ["Sender:left", "Receiver:right"], flags, replayed.Add);
        Assert.AreEqual(0, exit, errors);
        Lines.AreEqual(NodeTraces.Comparable(_folder["live.csv"]), NodeTraces.Comparable(_folder["replay.csv"]));
        CollectionAssert.AreEqual(missed, replayed);
        Assert.DoesNotStartWith("0,", File.ReadLines(_folder["replay.csv"]).ElementAt(1));
    }

    [TestMethod]
    public void TheConstructorsOfANodeThatCameBackGetTheirParameters()
    {
        const string Row = "8000,parameter,Gantry.x.channel,4";
        _folder.Write("live.csv", $"time_us,kind,name,value\n8000,joined,node vale,\n{Row}\n");
        string[] flags = ["--node", "vale", "--for", "20ms", "--set", "Gantry.reach=1"];
        var (exit, errors) = Simulate([Definition<Gantry>()], ["Gantry:vale"], flags);
        Assert.AreEqual(0, exit, errors);
        Assert.Contains(Row, File.ReadLines(_folder["replay.csv"]));
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void ARecordedNodeReadsOnlyItsRowsAndTheOthersReadIt(bool isAlone)
    {
        _folder.Write("live.csv", Joined + """
            0,received,Spring.flow@vale,"{count=7 label=""a""}"
            4000,miss,Spring.flow,
            8000,received,Spring.flow@vale,{count=9 label=null}
            8000,received,Spring.flow@town,{count=1 label=null}
            0,received,Mill.grind@vale,{turns=500}

            """);
        string[] flags = ["--for", "12ms", .. isAlone ? ["--node", "vale"] : Array.Empty<string>()];
        var (exit, errors) = Simulate(Valley.Modules, Valley.ThreeNodes, flags);
        Assert.AreEqual(0, exit, errors);
        var rows = File.ReadLines(_folder["replay.csv"]).Skip(1).Where(row => !row.Contains(",safe,", StringComparison.Ordinal));
        Assert.AreEqual("0:0 4:7 8:9 12:9", rows.Of("Canal.flow"));
        Assert.AreEqual("4:Spring.flow", rows.Of("miss"));
        Assert.AreEqual(isAlone ? "" : "0:0 4:401 8:402 12:403", rows.Of("Mill.level"));
    }

    [TestMethod]
    [DataRow("time_us,kind,name,value\n0,joined,node town,\n", "error GIO6014: Without a bus")]
    [DataRow(Joined + "0,received,Spring.flow@vale,{count=x label=null}\n", "live.csv(3): error GIO6")]
    public void AFileThatCannotBeReplayedIsRefused(string trace, string says)
    {
        _folder.Write("live.csv", trace);
        var (exit, errors) = Simulate(Valley.Modules, Valley.ThreeNodes, ["--node", "vale", "--for", "8ms"]);
        Assert.AreEqual(2, exit);
        Assert.Contains(says, errors);
    }

    [TestMethod]
    public void OnOneMachineThereIsAWarning()
    {
        _folder.Write("live.csv", Joined);
        var (exit, errors) = Simulate(Valley.Modules, [], ["--for", "8ms"]);
        Assert.AreEqual(0, exit);
        Assert.Contains("live.csv(2): This trace is of a node under 'hold'.", errors);
    }

    private (int Exit, string Errors) Simulate(
        IReadOnlyList<ModuleDefinition> modules, string[] placement, string[] flags, Action<Miss>? onMiss = null)
    {
        using var errors = new StringWriter();
        string[] nodes = placement is [] ? [] : ["--nodes", _folder.Write("nodes", Placements.Text(placement))];
        var exit = new ConsoleRun(TextWriter.Null, errors).Run(
            ["--simulate", "--inputs", _folder["live.csv"], "--trace", _folder["replay.csv"], .. nodes, .. flags],
            modules,
            options => options.Use(Pair.Notes).Use(new Mishaps()).Node.OnMiss = onMiss);
        return (exit, errors.ToString());
    }
}
