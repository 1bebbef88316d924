using System.Text.Json.Nodes;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>Perfetto drops a slice that begins within another of its thread and ends after it.</summary>
[TestClass]
public sealed class OverlapTests : IDisposable
{
    private readonly ToolFolder _folder = new ToolFolder(
        """
        module M {
          task t { output int o; uses f(o); }
          start mode m [10ms] { task [1] t(); mode [1] if g() then idle; }
          mode idle [10ms] { task [freq=1, background] t(); }
        }
        """,
        "PROGRAM P { PORT INTEGER a; INTEGER b; TASK T() OUTPUT (INTEGER x) { x++ } { T()(a)[2]; T()(b)[3] } }")
        .With("E.easm", "internal int x; internal int y; function ask copies x to y\npsh(5); cal(clk)(ask); pop; ret");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow(
        "0,release,E.ask,|10,release,E.ask,|20,completion,E.ask,completed|20,release,E.ask,|30,completion,E.ask,terminated|40,completion,E.ask,completed",
        "E.ask LET: 0-20 20-40|E.ask LET 2: 10-30",
        DisplayName = "E machine calls")]
    [DataRow(
        "0,release,P.T,|1000,release,P.T,|1500,release,P.T,|2000,output,P.a,1|4000,output,P.b,1|5000,output,P.a,2",
        "P.T LET: 0-2000|P.T LET 2: 1000-4000|P.T LET 3: 1500-5000",
        DisplayName = "xGiotto tasks")]
    [DataRow(
        "0,mode,M,m|0,release,M.t,|2000,abort,M.t,|2000,release,M.t,|9000,execution,M.t,[2000 2010 3000]|9000,execution,M.t,[0 10 4000]",
        "M.t LET: 0-2000 2000-12000|M.t running: 10-4010|M.t running 2: 2010-5010",
        DisplayName = "A cancelled run that goes on")]
    [DataRow(
        "0,mode,M,m|0,release,M.t,|10000,overrun,M.t,|10000,mode,M,idle|10000,release,M.t,|12000,execution,M.t,[0 10 11000]|20000,output,M.t.o,1",
        "M.t LET: 0-10000|M.t running: 10-11010|M.t running 2: 10000-20000",
        DisplayName = "An overrun that meets a background run")]
    [DataRow(
        "100,execution,M.t,[0 -30 40]|100,execution,M.t,[0 10 40]",
        "M.t running: 0-10 10-50",
        DisplayName = "A run that began before time 0")]
    public void SlicesThatOverlapGetThreadsOfTheirOwn(string rows, string threads)
    {
        var slices = Slices(rows.Split('|')).Where(slice => slice.Thread != "M").GroupBy(slice => slice.Thread);
        Lines.AreEqual(
            threads.Split('|'),
            slices.Select(thread => $"{thread.Key}: {string.Join(' ', thread.Select(slice => $"{slice.Start}-{slice.End}"))}"));
    }

    [TestMethod]
    public void RandomRunsAllAppearAndNoneOverlapsAnotherOfItsThread()
    {
        var random = new Random(1);
        var runs = Enumerable.Range(0, 500).Select(_ => (Start: random.Next(2000), Length: random.Next(40))).ToList();
        var slices = Slices(runs.Select(run => $"3000,execution,M.t,[0 {run.Start} {run.Length}]"));
        CollectionAssert.AreEquivalent(runs, slices.ConvertAll(slice => (slice.Start, slice.End - slice.Start)));
        foreach (var thread in slices.GroupBy(slice => slice.Thread))
        {
            var ordered = thread.OrderBy(slice => slice.Start).ThenBy(slice => slice.End).ToList();
            Assert.IsEmpty(ordered.Zip(ordered.Skip(1)).Where(pair => pair.First.End > pair.Second.Start), thread.Key);
        }
    }

    private List<(string Thread, int Start, int End)> Slices(IEnumerable<string> rows)
    {
        _folder.With("t.csv", $"time_us,kind,name,value\n{string.Join('\n', rows)}\n");
        _folder.Succeeds("report --trace @t.csv -o @r.json @E.easm");
        var events = JsonNode.Parse(File.ReadAllText(_folder["r.json"]))!["traceEvents"]!.AsArray();
        var names = events.Where(item => $"{item!["name"]}" == "thread_name")
            .ToDictionary(item => (int)item!["tid"]!, item => $"{item!["args"]!["name"]}");
        return
        [
            .. from item in events
               where $"{item["ph"]}" == "X"
               let start = (int)item["ts"]!
               select (names[(int)item["tid"]!], start, start + (int)item["dur"]!),
        ];
    }
}
