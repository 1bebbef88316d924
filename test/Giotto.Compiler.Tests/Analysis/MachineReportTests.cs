using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>What the reports show of instances, windows, aborts and background tasks.</summary>
[TestClass]
public sealed class MachineReportTests : IDisposable
{
    private const string Trace = """
        time_us,kind,name,value
        0,mode,Crane,on
        0,mode,Crane.hoist,lifting
        0,release,Crane.route,
        0,release,Crane.log,
        1000,release,Crane.hoist.drive,
        3000,output,Crane.hoist.drive.o,1
        4333,release,Crane.hoist.drive,
        4500,parameter,Crane.hoist.limit,7
        5000,abort,Crane.hoist.drive,
        5000,mode,Crane.hoist,held
        5000,release,Crane.hoist.watch,
        8333,release,Crane.hoist.watch,
        10000,completion,Crane.log,
        10000,release,Crane.log,
        11666,release,Crane.hoist.watch,
        20000,output,Crane.route.goal,3
        20000,state,Crane.route.tries,1
        20000,release,Crane.route,
        30000,abort,Crane.route,
        30000,abort,Crane.log,
        30000,mode,Crane,off

        """;

    private readonly ToolFolder _folder = new ToolFolder(
        """
        template Winch {
          parameter int limit = 5;
          input int goal;
          public task drive [wcet=100us] { input int i; output int o; uses f(i, o); }
          task watch [wcet=100us] { uses f(); }
          start mode lifting [10ms] {
            task [freq=3, offset=1ms, let=2ms] drive(goal);
            mode [freq=2, abort] if goal > limit || !ok(drive.o) then held;
          }
          mode held [10ms] { task [3] watch(); }
        }
        """,
        """
        module Crane {
          import Winch;
          actuator int lamp;
          task route { output int goal; state int tries; uses f(goal, tries); }
          task log { uses f(); }
          instance hoist = Winch(goal = route.goal); trolley = Winch(goal = 2);
          start mode on [10ms] {
            task [freq=1, background] route(); [freq=1, background] log();
            actuator [freq=1, offset=3ms] if hoist.drive.o != 0 then lamp := route.goal;
            mode [1] if g() then off;
          }
          mode off [1s] { }
        }
        """).With("t.csv", Trace);

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void TheTablesListEachKindOfModuleOnce() => Lines.AreEqual(
        """
        Schedule of|Mode|Slot|Offset|LET|Activity
        Crane|on|10 ms|background|task route
        |10 ms|background|task log
        |10 ms|3 ms|actuator lamp if hoist.drive.o != 0
        |10 ms|switch to off if g()
        Crane.hoist and Crane.trolley (Winch)|lifting|3.333 ms+|1 ms|2 ms|task drive
        |5 ms|abort to held if goal > limit || !ok(drive.o)
        |held|3.333 ms+|3.333 ms+|task watch
        """,
        Lines.Of(_folder.Succeeds("analyze").ReplaceLineEndings("\n").Split("\n\n")[^1])
            .Select(line => Regex.Replace(line, "  +", "|")));

    [TestMethod]
    public void TheJsonHasInstancesAndTheirWindows()
    {
        var kind = _folder.Analyze()["modules"]![1]!;
        Assert.AreEqual("Winch Crane.trolley", $"{kind["template"]} {kind["members"]![1]!["name"]}");
        var activities = kind["modes"]![0]!["activities"]!.AsArray().Select(item =>
            $"{item!["kind"]} {item["name"]} {item["frequency"]} {item["offsetUs"]} {item["letUs"]} {item["aborts"]}");
        Lines.AreEqual("task drive 3 1000 2000 false\nswitch held 2 0  true", activities);
    }

    [TestMethod]
    public void RunsEndAtTheirWindowsResultsAndAborts()
    {
        var events = JsonNode.Parse(Report("json"))!["traceEvents"]!.AsArray()
            .Where(item => $"{item!["ph"]}" != "M" && $"{item["name"]}" is not ("on" or "off" or "lifting" or "held"));
        Lines.AreEqual(
            """
            Crane.hoist.drive 1000 2000
            Crane.hoist.drive 4333 667
            abort 5000
            Crane.hoist.watch 5000 3333
            Crane.hoist.watch 8333 3333
            Crane.hoist.watch 11666 3334
            abort 30000
            Crane.log in the background 0 10000
            Crane.log in the background 10000 20000
            abort 30000
            Crane.route in the background 0 20000
            Crane.route in the background 20000 10000
            Crane.hoist.drive.o 3000 1
            Crane.hoist.limit 4500 7
            Crane.route.goal 20000 3
            Crane.route.tries 20000 1
            """,
            events.Select(item => $"{item!["name"]} {item["ts"]} {item["dur"] ?? item["args"]?["value"]}".TrimEnd()));
    }

    [TestMethod]
    public void TheWaveformHasAbortsAndBackgroundRuns()
    {
        var text = Report("vcd");
        string IdOf(string name) => Lines.Of(text)
            .Select(line => line.Split(' '))
            .Last(words => words.Contains(name))[3];

        var last = Lines.Of(text.Split("#30000\n")[1]).ToList();
        Assert.Contains($"1{IdOf("abort@")}", last);
        Assert.Contains($"0{IdOf("background@")}", last);
    }

    [TestMethod]
    public async Task ThePageDrawsThemAll()
    {
        Report("html");
        await using var tab = await BrowserTab.Open(new Uri(_folder["r.html"]).AbsoluteUri);
        var page = await tab.Markup();
        string[] parts =
        [
            "3 modules · 6 tasks", "3 aborted runs", "data-lanes=\"6\"", "Crane.hoist and Crane.trolley (Winch)",
            "LET 2 ms, wcet 100 µs, offset 1 ms", "background, wcet unknown",
            "abort if goal &gt; limit || !ok(drive.o)",
        ];
        Array.ForEach(parts, part => Assert.Contains(part, page));
        Assert.DoesNotContain("NaN", page);

        // A guard reads through a template's input, and an instance's frame lies within its parent's.
        const string Abort = "Crane.hoist lifting → held abort if goal > limit || !ok(drive.o)";
        const string Guard = "Crane if hoist.drive.o != 0";
        Lines.AreEqual(
            [$"{Guard} > Crane.lamp", $"Crane.hoist.drive > {Guard}", $"Crane.hoist.drive > {Abort}", $"Crane.route > {Abort}"],
            (await Arrows(tab, "control")).Where(arrow => !arrow.Contains("trolley", StringComparison.Ordinal)).Order(StringComparer.Ordinal));
        Lines.AreEqual("▾ Crane\n▾ hoist (Winch)\n▾ trolley (Winch)", await tab.Texts("#dataflow .title"));
        Assert.IsTrue(await tab.Page.EvaluateFunctionAsync<bool>("""
            () => {
              const [crane, hoist] = [...document.querySelectorAll('#dataflow .frame')].map(frame => frame.getBoundingClientRect());
              const drive = document.querySelector('[data-id="Crane.hoist.drive"]').getBoundingClientRect();
              const holds = (a, b) => a.left < b.left && a.right > b.right && a.top < b.top && a.bottom > b.bottom;
              return holds(crane, hoist) && holds(hoist, drive);
            }
            """));

        await tab.Click("#dataflow .title[data-id='Crane.hoist']");
        Lines.AreEqual("Crane.route > Crane.lamp\nCrane.route > Crane.hoist", await Arrows(tab, "data"));
        await tab.Click("#dataflow .box[data-id='Crane.hoist']");
        Lines.AreEqual("Crane.route > Crane.lamp\nCrane.route > Crane.hoist.drive", await Arrows(tab, "data"));
    }

    private static Task<string[]> Arrows(BrowserTab tab, string kind) => tab.Page.EvaluateFunctionAsync<string[]>(
        "kind => [...document.querySelectorAll(`#dataflow .${kind}`)].map(arrow => `${arrow.dataset.from} > ${arrow.dataset.to}`)",
        kind);

    private string Report(string extension)
    {
        _folder.Succeeds($"report --trace @t.csv -o @r.{extension}");
        return File.ReadAllText(_folder[$"r.{extension}"]);
    }
}
