using System.Text.Json.Nodes;
using Giotto.Compiler.Tests.Analysis;

namespace Giotto.Compiler.Tests;

/// <summary>What <c>giotto report</c> makes of built-in guards, and of <c>safe</c> and <c>skip</c> rows.</summary>
[TestClass]
public sealed class FaultReportTests : IDisposable
{
    private const string Trace = """
        time_us,kind,name,value
        0,actuator,M.a,0
        0,mode,M,on
        0,release,M.t,
        1000,overrun,M.t,
        1000,skip,M.t,late
        2000,skip,M.t,busy
        3000,release,M.t,
        4000,skip,M.t,exception
        4000,safe,M.a,-1

        """;

    private readonly ToolFolder _folder = new ToolFolder("""
        module M {
          actuator int a safe -1;
          task t [overrun=skip, exception=skip] { output int o; uses f(o); }
          start mode on [4ms] { task [4] t(); mode [1] if exception(t) then off; }
          mode off [1ms] { }
        }
        """).With("t.csv", Trace);

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void ThePageHasTheSkipsTheSafeValueAndTheWatchedTask()
    {
        var data = JsonNode.Parse(Report("html").Split("id=\"data\">")[1].Split("</script>")[0])!;
        var task = data["runs"]![0]!["tasks"]![0]!;
        Assert.AreEqual("[1000,1000,2000]", task["skips"]?.ToJsonString());
        Assert.AreEqual("""["late","busy","exception"]""", task["reasons"]?.ToJsonString());
        Assert.AreEqual(
            """{"name":"M.a","kind":"actuator","times":[0,4000],"fields":[{"name":"M.a","numbers":"0 -1"}]}""",
            data["runs"]![0]!["tracks"]![1]!.ToJsonString());
        Assert.Contains("\"exception(t)\"", data["program"]!["modules"]![0]!["graph"]!.ToJsonString());
    }

    [TestMethod]
    public void PerfettoGetsAMarkWithItsReason()
    {
        var events = JsonNode.Parse(Report("json"))!["traceEvents"]!.AsArray()
            .Where(item => $"{item!["ph"]}" is "i" or "C");
        Lines.AreEqual(
            """
            overrun 1000
            skip 1000 late
            skip 2000 busy
            skip 4000 exception
            M.a 0 0
            M.a 4000 -1
            """,
            events.Select(item =>
                $"{item!["name"]} {item["ts"]} {item["args"]?["reason"] ?? item["args"]?["value"]}".TrimEnd()));
    }

    [TestMethod]
    public void TheWaveformGetsAnEventAndItsReason()
    {
        var text = Report("vcd");
        string IdOf(string name) => Lines.Of(text).Select(line => line.Split(' ')).Single(words => words.Contains(name))[3];
        var last = Lines.Of(text.Split("#4000\n")[1]).ToList();
        Assert.Contains($"r-1 {IdOf("a")}", last);
        Assert.Contains($"1{IdOf("skip@")}", last);
        Assert.Contains($"sexception {IdOf("skipReason@")}", last);
    }

    [TestMethod]
    public void ASkipOfAnUnknownTaskIsRefused()
    {
        _folder.With("t.csv", Trace.Replace("M.t,busy", "M.x,busy", StringComparison.Ordinal));
        var result = _folder.Run("report --trace @t.csv -o @r.html");
        Assert.Contains("t.csv(7): error GIO6003: There is no task 'M.x'.", result.Errors);
    }

    private string Report(string extension)
    {
        _folder.Succeeds($"report --trace @t.csv -o @r.{extension}");
        return File.ReadAllText(_folder[$"r.{extension}"]);
    }
}
