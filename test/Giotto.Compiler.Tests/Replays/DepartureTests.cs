using Giotto.App;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Replays;

[TestClass]
public sealed class DepartureTests
{
    private const string Program = """
        //// Scale.tdl
        module Scale {
          sensor double load;
          actuator double shown;
          task weigh { input double mass; output double total; uses weigh(mass, total); }
          start mode on [20ms] { task [1] weigh(load); actuator [1] shown := weigh.total; }
        }
        //// Scale.cs
        namespace App;
        public partial class Scale { static void Weigh(double mass, ref double total) => total += mass; }
        """;

    private const string Trace = """
        time_us,kind,name,value
        0,actuator,Scale.shown,0
        0,mode,Scale,on
        0,sensor,Scale.load,1.5
        0,release,Scale.weigh,
        20000,output,Scale.weigh.total,1.5
        20000,actuator,Scale.shown,1.5
        20000,sensor,Scale.load,2
        20000,release,Scale.weigh,
        40000,output,Scale.weigh.total,3.5
        40000,actuator,Scale.shown,3.5

        """;

    private static readonly Lazy<IReadOnlyList<ModuleDefinition>> Modules = new(() => new TestProject(Program).LoadModules());

    [TestMethod]
    [DataRow("", "")]
    [DataRow("total,1.5", "total,1.50")]
    [DataRow("0,actuator,Scale.shown,0\n0,mode,Scale,on", "0,mode,Scale,on\n0,actuator,Scale.shown,0")]
    [DataRow("20000,release", "20000,overrun,Scale.weigh,\n20000,later,Scale.weigh,\n20000,release")]
    public async Task TheSameRowsInAnotherFormAreNoDeparture(string written, string edited)
    {
        var replay = await Replay(written.Length == 0 ? Trace : Trace.Replace(written, edited));
        Assert.AreEqual("", string.Concat(replay.Warnings));
        Assert.AreEqual(40_000, replay.Run.InputFile!.Comparison!.EqualUntil);
    }

    [TestMethod]
    [DataRow("load,2", "load,3", 10, "40 ms: the output row of 'Scale.weigh.total' has '4.5' in the replay, and '3.5' in the trace")]
    [DataRow("20000,release,Scale.weigh,\n", "", 9, "20 ms: the trace lacks the release row of 'Scale.weigh'")]
    [DataRow("40000,output", "30000,mode,Scale,off\n40000,output", 10, "30 ms: the replay lacks the mode row of 'Scale' with 'off'")]
    [DataRow("shown,3.5\n", "shown,3.5\n40000,mode,Scale,off\n", 12, "40 ms: the replay lacks the mode row of 'Scale' with 'off'")]
    public async Task OnlyTheFirstDepartureIsReported(string written, string edited, int line, string difference)
    {
        var replay = await Replay(Trace.Replace(written, edited));
        Assert.EndsWith($"({line}): The replay first departs from this trace at {difference}.", replay.Warnings.Single());
        Assert.IsNull(replay.Run.InputFile!.Comparison!.EqualUntil);
    }

    [TestMethod]
    public async Task ATraceThatWasCutDownIsComparedInWhatItHas()
    {
        var rows = Lines.Of(Trace).Where(row => row.Split(',') is [_, "kind" or "sensor" or "actuator", ..]);
        var cutDown = string.Join('\n', rows) + "\n";
        Assert.IsEmpty((await Replay(cutDown)).Warnings);
        Assert.Contains("'Scale.shown' has '4.5'", (await Replay(cutDown.Replace("load,2", "load,3"))).Warnings.Single());
    }

    [TestMethod]
    public async Task InputsAloneAreNotCompared()
    {
        var replay = await Replay("time_us,kind,name,value\n0,sensor,Scale.load,1\n20000,skip,Scale.weigh,late\n");
        Assert.IsNull(replay.Run.InputFile!.Comparison);
    }

    private static async Task<ObservedRun> Replay(string trace)
    {
        using var folder = new TempFolder();
        var file = folder.Write("trace.csv", trace);
        return await new ObservedRun(Modules.Value, RunKind.Simulated, options => options.InputsFile = file).Complete();
    }
}
