using System.Text.Json.Nodes;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>Cases in which the wcets and the rates alone would pass, and that still must not.</summary>
[TestClass]
public sealed class TrueVerdictTests
{
    private const string Header = "time_us,kind,name,value\n";

    private const string Mixer = """
        module Mixer {
          sensor int s;
          public task weigh [wcet=100us] { input int i; output int o; uses f(i, o); }
          task pour [wcet=100us] { input int i; output int o; uses f(i, o); }
          start mode one [4ms] { task [1] weigh(s); [1] pour(weigh.o); mode [1] if g() then two; }
          mode two [4ms] { task [1] weigh(s); [2] pour(weigh.o); }
        }
        """;

    [TestMethod]
    [DataRow("130us", "200us", "", "unproven 40")]
    [DataRow("90us", "200us", "", "safe 0")]
    [DataRow("130us", "200us", "--spin 50us", "safe 0")]
    [DataRow("130us", "200us", "--cores 2", "safe 0")]
    [DataRow("130us", "200us", "--scheduling Inline", "safe 0")]
    [DataRow("190us", "200us", "--cores 2", "unproven 10")]
    [DataRow("190us", "200us", "--cores 2 --instant-cost 10us", "safe 0")]
    [DataRow("860us", "1ms", "", "safe 0")]
    [DataRow("861us", "1ms", "", "unproven 1")]
    [DataRow("861us", "1ms", "--scheduling NonPreemptiveEdf", "unproven 1")]
    public void TheMachinesOwnTimeCounts(string wcet, string period, string flags, string verdict)
    {
        // An instant takes 20 us, and the spin 120 us or half of what is then left of the period.
        using var folder = new ToolFolder(
            $"module M {{ task t [wcet={wcet}] {{ uses f(); }} start mode m [{period}] {{ task [1] t(); }} }}");
        var node = folder.Analyze(flags)["nodes"]![0]!;
        Assert.AreEqual(verdict, $"{node["dispatcher"]!["verdict"]} {node["dispatcher"]!["missingUs"]}");
        Assert.AreEqual(verdict != "safe 0", Says(node["dispatcher"]).Contains("own time", StringComparison.Ordinal));
        Assert.AreEqual("safe: ", Says(node["edf"]));
    }

    [TestMethod]
    [DataRow(10, "safe")]
    [DataRow(30, "unproven")]
    public void InstancesOutOfStepEachWakeTheMachine(int count, string verdict)
    {
        // Each has 15 to 20 instants in 10 ms, so ten take at most 40% of a core, and thirty with the spin all of it.
        var instances = Enumerable.Range(0, count).Select(index => $"f{index} = Fan();");
        using var folder = new ToolFolder(
            """
            template Fan {
              task t [wcet=20us] { uses f(); }
              start mode on [10ms] {
                task [freq=3, offset=100us, let=2500us] t();
                mode [freq=10, abort] if g() then off;
              }
              mode off [10ms] { mode [1] if g() then on; }
            }
            """,
            $"module Hall {{ import Fan; instance {string.Join(' ', instances)} }}");
        Assert.StartsWith(verdict, Says(folder.Analyze()["nodes"]![0]!["dispatcher"]));
    }

    [TestMethod]
    public void AModuleWithoutTasksStillWakesTheMachine()
    {
        using var folder = new ToolFolder(
            "module M { task t [wcet=6ms] { uses f(); } start mode m [10ms] { task [1] t(); } }",
            "module Relay { sensor int s; actuator int a; start mode m [200us] { actuator [1] a := s; } }");
        Assert.StartsWith("unproven", Says(folder.Analyze()["nodes"]![0]!["dispatcher"]));
    }

    [TestMethod]
    [DataRow("", "safe: ", "safe: ", 0)]
    [DataRow("8000,overrun,Mixer.pour,", "unsafe: 'Mixer.pour' missed its LET in the measured run", "unknown", 1)]
    [DataRow("8000,skip,Mixer.pour,late\n12000,skip,Mixer.pour,busy", "run, 2 times from 8 ms on.", "unknown", 1)]
    [DataRow("8000,miss,Mixer.weigh,", "unsafe: 'Mixer.weigh' was late on another node", "unknown", 1)]
    [DataRow("8000,skip,Mixer.pour,exception", "safe: ", "safe: ", 1)]
    public void AMeasuredRunIsJudgedByWhatHappened(string rows, string dispatcher, string edf, int exitWithBudget)
    {
        var trace = $"{Header}4000,execution,Mixer.pour,[0 30 90]\n{rows}".TrimEnd() + "\n";
        using var folder = new ToolFolder(Mixer).With("t.csv", trace);
        var node = folder.Analyze("--trace @t.csv --measured")["nodes"]![0]!;
        Assert.Contains(dispatcher, Says(node["dispatcher"]));
        Assert.AreEqual(dispatcher == "safe: ", Says(node["dispatcher"]) == "safe: ");
        Assert.StartsWith(edf, Says(node["edf"]));
        var result = folder.Run("analyze --trace @t.csv --measured --chain Mixer.weigh,Mixer.pour=1s");
        Assert.AreEqual(exitWithBudget, result.Exit, result.Errors);
    }

    [TestMethod]
    public void AnOverrunOfAnXGiottoTaskCountsToo()
    {
        using var folder = new ToolFolder(Periodic("1ms", 5, "1ms", 7)).With("t.csv", $"{Header}5000,overrun,P.A,\n");
        var program = folder.Analyze("--trace @t.csv --measured")["programs"]![0]!;
        Assert.StartsWith("unsafe: 'P.A' missed its LET", Says(program["dispatcher"]));
        Assert.StartsWith("unknown", Says(program["game"]));
    }

    [TestMethod]
    [DataRow("[2] pour", "[2] if s > 3 then pour", "'Mixer.pour' has the guard s > 3")]
    [DataRow("[2] pour(weigh.o);", "", "mode 'two' leaves out 'Mixer.pour'")]
    [DataRow("[2] pour(weigh.o)", "[2] pour(s)", "in mode 'two', 'Mixer.pour' does not read 'Mixer.weigh'")]
    [DataRow("then two;", "then two { weigh.o := s; }", "a switch in mode 'one' assigns an output of 'Mixer.weigh'")]
    public void ABudgetDoesNotPassIfTheChainMayNotRun(string from, string to, string reason)
    {
        using var folder = new ToolFolder(Mixer.Replace(from, to, StringComparison.Ordinal));
        var (exit, output, errors) = folder.Run("analyze --chain Mixer.weigh,Mixer.pour=1s --json");
        Assert.AreEqual(1, exit, errors);
        Assert.Contains("warning GIO7007: The chain Mixer.weigh -> Mixer.pour is not proven", errors);
        Assert.Contains($"since {reason}.", errors);
        Assert.IsFalse((bool)JsonNode.Parse(output)!["chains"]![0]!["keepsBudget"]!);
    }

    [TestMethod]
    public void AVerdictIsUnknownWhileATemplateIsMissing()
    {
        using var library = new ToolFolder(
            "template T { task t [wcet=9ms] { uses f(); } start mode m [10ms] { task [1] t(); } }",
            "module Plant { import T; instance one = T(); }");
        library.Succeeds("compile -o @.");
        using var folder = new ToolFolder(Mixer);
        File.Copy(library["Plant.ecode"], folder["Plant.ecode"]);
        var verdict = folder.Analyze("@Plant.ecode")["nodes"]![0]!["dispatcher"];
        Assert.AreEqual("unknown: The template of 'Plant.one' was not given.", Says(verdict));
    }

    [TestMethod]
    [DataRow("2ms", "4ms", "", "unsafe: After the start, 7 ticks, 'P.B' is terminated with 1 ms of work left.")]
    [DataRow("2ms", "4ms", "--cores 2", "safe: ")]
    [DataRow("2ms", "2ms", "", "safe: ")]
    [DataRow("2ms", "3ms", "", "unproven: After the start, 7 ticks, 'P.B' is terminated with 140 us of work left.")]
    [DataRow("2ms", "3ms", "--spin 0 --instant-cost 0", "safe: ")]
    public void AnXGiottoProgramIsJudgedUnderTheDispatcher(string first, string second, string flags, string says)
    {
        // Within its 7 ms, the second task makes way for two runs of the first.
        using var folder = new ToolFolder(Periodic(first, 5, second, 7));
        var program = folder.Analyze(flags)["programs"]![0]!;
        Assert.StartsWith(says, Says(program["dispatcher"]));
        Assert.AreEqual("safe: ", Says(program["game"]));
    }

    [TestMethod]
    [DataRow(2, "unproven", "That counts that an event can come just before a tick.")]
    [DataRow(3, "safe", "")]
    public void AnEventMayLeaveNothingOfItsTick(int ticks, string verdict, string ending)
    {
        using var folder = new ToolFolder($$"""
            program P {
              port int n;
              event int go;
              task t [wcet=1500us] () output (int n) { n++ }
              { whenever forget [go] react { release t()(n); } until [{{ticks}} time]; }
            }
            """);
        var says = Says(folder.Analyze()["programs"]![0]!["dispatcher"]);
        Assert.StartsWith(verdict, says);
        Assert.EndsWith(ending, says);
    }

    private static string Says(JsonNode? verdict) => $"{verdict!["verdict"]}: {verdict["reason"]}";

    private static string Periodic(string firstWcet, int firstTicks, string secondWcet, int secondTicks) => $$"""
        PROGRAM P {
          PORT INTEGER a; INTEGER b;
          TASK A [wcet={{firstWcet}}] () OUTPUT (INTEGER n) { n++ }
          TASK B [wcet={{secondWcet}}] () OUTPUT (INTEGER n) { n++ }
          TIMING First() { A()(a)[{{firstTicks}}]; [{{firstTicks}}]First() }
          TIMING Second() { B()(b)[{{secondTicks}}]; [{{secondTicks}}]Second() }
          { [0]First(); [0]Second() }
        }
        """;
}
