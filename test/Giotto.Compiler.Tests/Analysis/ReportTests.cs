using System.Text.Json.Nodes;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Analysis;

[TestClass]
public sealed class ReportTests : IDisposable
{
    private const string Markup = "</script><img src=x onerror=alert(1)> $end é";

    private const string Trace = $"""
        time_us,kind,name,value
        0,mode,M,slow
        0,sensor,M.note,{Markup}
        0,release,M.t,
        10000,overrun,M.t,
        10000,execution,M.t,[0 20 10500]
        10000,output,M.t.o,1.5
        10000,mode,M,fast
        10000,sensor,M.note,"'=1"
        10000,release,M.t,
        12000,output,M.t.o,NaN
        12000,future,M.t,
        12000,cut off
        """;

    private readonly ToolFolder _folder = new ToolFolder(
        """
        module M {
          sensor string note;
          actuator double a;
          task t [wcet=1ms] { input string i; output double o; uses f(i, o); }
          start mode slow [10ms] { task [1] t(note); actuator [1] a := t.o; mode [1] if hurry() then fast; }
          mode fast [2ms] { task [1] t(note); }
        }
        """,
        "program P { port int n; event int go; task u() output (int n) { n++ } { whenever [go] react { release u()(n) } until [3] } }")
        .With("a.csv", Trace)
        .With("b.csv", "time_us,kind,name,value\n500,event,P.go,7\n500,release,P.u,\n3000,output,P.n,1\n4000,miss,M.t,\n");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task ThePageDrawsInABrowserAndKeepsTextAsText()
    {
        _folder.Succeeds("report --trace @a.csv --trace @b.csv -o @r.html");
        Assert.DoesNotContain("<img", File.ReadAllText(_folder["r.html"]));
        await using var tab = await BrowserTab.Open(new Uri(_folder["r.html"]).AbsoluteUri + "#2000-11000");
        var page = await tab.Markup();
        string[] parts =
        [
            "2 modules · 2 tasks · a run of 12 ms in 15 rows · 1 overrun", "data-from=\"2000\" data-to=\"11000\"", "data-lanes=\"5\"",
            "bound, since modes change its rates", ">hurry()<", "Mode fast, period 2 ms", ">whenever go<", "LET 10 ms, wcet 1 ms",
        ];
        Array.ForEach(parts, part => Assert.Contains(part, page));
        Assert.DoesNotContain("NaN", page);

        await tab.Type("input[type=search]", "NOTE");
        await tab.Point(".lanes .u-over", 0.1);
        Assert.EndsWith($"M.note: {Markup}", (await tab.Texts("output")).Single());
    }

    [TestMethod]
    public void ThePageCarriesTheLicencesOfItsLibraries()
    {
        _folder.Succeeds("report --trace @a.csv -o @r.html");
        var page = File.ReadAllText(_folder["r.html"]);
        Assert.Contains("Leon Sorokin\n\nPermission is hereby granted", page);
        Assert.Contains("Chris Pettitt\n\nPermission is hereby granted", page);
    }

    [TestMethod]
    public void GtkWaveReadsTheWaveform()
    {
        _folder.Succeeds("report --trace @a.csv --trace @b.csv -o @r.vcd");
        var wave = new Waveform(_folder["r.vcd"]);
        Assert.AreEqual("#0=0 #20=1 #10520=0", wave.Changes("running@"));
        Assert.AreEqual("#0=sslow #10000=sfast", wave.Changes("mode@"));
        Assert.Contains("#10000=r1.5 #12000=r", wave.Changes("o"));
        Assert.EndsWith("$end\\040\\303\\251 #10000=s=1", wave.Changes("note"));
    }

    [TestMethod]
    public void PerfettoGetsSlotsRunsAndValues()
    {
        _folder.Succeeds("report --trace @a.csv --trace @b.csv -o @r.json");
        var events = JsonNode.Parse(File.ReadAllText(_folder["r.json"]))!["traceEvents"]!.AsArray().Where(item => $"{item!["ph"]}" != "M");
        Lines.AreEqual(
            $"""
            X M.t 0 10000
            X M.t 10000 2000
            i overrun 10000
            i miss 4000
            X M.t 20 10500
            X P.u 500 2500
            X slow 0 10000
            X fast 10000 2000
            i M.note 0 {Markup}
            i M.note 10000 =1
            C M.t.o 10000 1.5
            i M.t.o 12000 NaN
            i P.go 500 7
            C P.n 3000 1
            """,
            events.Select(item => $"{item!["ph"]} {item["name"]} {item["ts"]} {item["dur"] ?? item["args"]?["value"]}".TrimEnd()));
    }

    [TestMethod]
    public void InstancesThatEndTogetherEachGetTheirSlot()
    {
        using var folder = new ToolFolder("""
            PROGRAM P {
              PORT INTEGER a; INTEGER b; INTEGER c; INTEGER d;
              TASK T() OUTPUT (INTEGER x, INTEGER y) { x++; y++ }
              TIMING Again() { T()(a, b)[3]; [9]Again() }
              { T()(a, b)[2]; T()(c, d)[2]; [4]Again() }
            }
            """);
        folder.Succeeds("run --simulate --for 10ms --trace @t.csv");
        folder.Succeeds("report --trace @t.csv -o @r.json");
        var slices = JsonNode.Parse(File.ReadAllText(folder["r.json"]))!["traceEvents"]!.AsArray().Where(item => $"{item!["ph"]}" == "X");
        Assert.AreEqual("0+2000 0+2000 4000+3000", string.Join(' ', slices.Select(item => $"{item!["ts"]}+{item["dur"]}")));
    }

    [TestMethod]
    [DataRow("time_us,", "time,", "a.csv(1): error GIO6003: A row at the top must name the columns")]
    [DataRow("10000,output", "9,output", "a.csv(7): error GIO6003: The time is no whole number, or is before")]
    [DataRow("overrun,M.t", "overrun,M.x", "a.csv(5): error GIO6003: There is no task 'M.x'.")]
    [DataRow("10500]", "-1]", "a.csv(6): error GIO6003: An execution is written as")]
    [DataRow("M.t.o", "P.n", "b.csv(4): error GIO6003: 'P.n' is in")]
    public void ABadTraceIsRefusedAndLeavesTheOutputAsItWas(string from, string to, string says)
    {
        var result = _folder.With("a.csv", Trace.Replace(from, to, StringComparison.Ordinal))
            .With("r.html", "old").Run("report --trace @a.csv --trace @b.csv -o @r.html");
        Assert.AreEqual((2, "old"), (result.Exit, File.ReadAllText(_folder["r.html"])));
        Assert.Contains(says, result.Errors);
    }

    [TestMethod]
    [DataRow("-o @r.vcd", "GIO7004: The output must end in")]
    [DataRow("--trace @a.csv -o @r.pdf", "GIO7004: The output must end in")]
    [DataRow("-o @r.csv", "GIO7004: The output must end in")]
    [DataRow("--trace @a.csv -o @a.csv", "GIO0002: The file cannot be written: it is also a trace")]
    [DataRow("--compare @a.csv -o @r.html", "GIO7004: --compare needs --trace")]
    [DataRow("--trace @a.csv --compare @a.csv -o @r.vcd", "GIO7004: --compare needs --trace")]
    [DataRow("--trace @none.csv -o @r.html", "GIO6002")]
    [DataRow("-o @a.csv/r.html", "GIO0002")]
    public void AWrongCallIsRefused(string flags, string says)
    {
        var result = _folder.Run($"report {flags}");
        Assert.AreEqual(2, result.Exit);
        Assert.Contains(says, result.Errors);
    }

    [TestMethod]
    public void AMutatedTraceIsDrawnOrRefused()
    {
        var random = new Random(1);
        var exits = Enumerable.Range(0, Mutations.Rounds(90)).Select(round =>
        {
            File.WriteAllBytes(_folder["a.csv"], System.Text.Encoding.UTF8.GetBytes(Mutations.Mutate(Trace, random)));
            var result = _folder.Run($"report --trace @a.csv -o @r.{(round % 4) switch { 0 => "html", 1 => "vcd", 2 => "csv", _ => "json" }}");
            Assert.AreEqual(result.Exit != 0, result.Errors.Contains(": error GIO", StringComparison.Ordinal), result.Errors);
            return result.Exit;
        });
        Assert.AreEqual("0 2", string.Join(' ', exits.Distinct().Order()));
    }
}
