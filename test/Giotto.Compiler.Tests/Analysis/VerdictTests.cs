using System.Text.Json.Nodes;

namespace Giotto.Compiler.Tests.Analysis;

[TestClass]
public sealed class VerdictTests
{
    private const string Bursts = """
        program P {
          port int n; int m;
          event int ring;
          task answer [wcet=3ms] () output (int n) { n++ }
          task poll [wcet=6ms] () output (int m) { m++ }
          { begin
              react { whenever [ring] react { release answer()(n); } until [4 time]; } until [40]
              || react { loop react { release poll()(m); } until [10]; end } until [40];
            end }
        }
        """;

    [TestMethod]
    [DataRow("", "unsafe 1000 B.t | safe 0 ")]
    [DataRow("--cores 2", "safe 0  | safe 0 ")]
    [DataRow("--scheduling inline --cores 2", "unproven 1000 A.t | safe 0 ")]
    public void TheDispatcherCanFailWhereEdfDoesNot(string flags, string verdicts)
    {
        using var folder = new ToolFolder(Module("A", "2ms", "5ms"), Module("B", "4ms", "7ms"));
        Assert.AreEqual(verdicts, Verdicts(folder.Analyze($"{flags} {ToolFolder.FreeMachine}")["nodes"]![0]!));
    }

    [TestMethod]
    public void ModesOfOneModuleDoNotAddUp()
    {
        using var folder = new ToolFolder("""
            module M {
              task a [wcet=4500us] { uses f(); } task b [wcet=9ms] { uses f(); } task c [wcet=13ms] { uses f(); } task never { uses f(); }
              start mode one [20ms] { task [2] a(); [1] b(); mode [1] if g() then two; }
              mode two [20ms] { task [1] c(); mode [1] if g() then one; }
              mode unreachable [1ms] { task [1] never(); }
            }
            """);
        Assert.AreEqual("safe 0  | safe 0 ", Verdicts(folder.Analyze()["nodes"]![0]!));
    }

    [TestMethod]
    public void AMissingWcetMakesItUnknownUnlessItFailsAnyway()
    {
        using var light = new ToolFolder(Module("A", null, "5ms"), Module("B", "4ms", "7ms"));
        Assert.AreEqual("unknown 0 A.t | unknown 0 A.t", Verdicts(light.Analyze()["nodes"]![0]!));
        using var heavy = new ToolFolder(Module("A", null, "5ms"), Module("B", "4ms", "5ms"), Module("C", "3ms", "5ms"));
        Assert.StartsWith("unsafe 2000 B.t C.t", Verdicts(heavy.Analyze()["nodes"]![0]!));
    }

    [TestMethod]
    [DataRow("3ms", "safe 0  | safe 0 ")]
    [DataRow("3500us", "unsafe 500 A.t | unsafe 500 A.t")]
    public void OnlyARemoteTaskLeavesRoomForItsMessage(string delay, string verdicts)
    {
        using var folder = new ToolFolder(Module("A", "2ms", "5ms"), Module("B", "7ms", "7ms", reads: "A")).With("nodes", Placements.Text("A:a", "B:b"));
        var nodes = folder.Analyze($"--nodes @nodes --delay {delay} {ToolFolder.FreeMachine}")["nodes"]!;
        Assert.AreEqual((verdicts, "safe 0  | safe 0 "), (Verdicts(nodes[0]!), Verdicts(nodes[1]!)));
    }

    [TestMethod]
    [DataRow("a", "unknown")]
    [DataRow("b", "safe")]
    public void AProgramGivenAsECodeStillTakesItsNode(string node, string verdict)
    {
        using var library = new ToolFolder(Bursts);
        using var folder = new ToolFolder(Module("A", "1ms", "5ms")).With("nodes", Placements.Text("A:a", $"P:{node}"));
        library.Succeeds("compile -o @.");
        File.Copy(library["P.ecode"], folder["P.ecode"]);
        Assert.StartsWith(verdict, Verdicts(folder.Analyze("@P.ecode --nodes @nodes")["nodes"]![0]!));
    }

    [TestMethod]
    public void MeasuredTimesStandInForWcets()
    {
        using var folder = new ToolFolder(Module("A", null, "5ms"))
            .With("t.csv", "time_us,kind,name,value\n5000,execution,A.t,[0 3 900]\n10000,execution,A.t,[5000 5002 5250]\n");
        Assert.AreEqual("unsafe 250 A.t | unsafe 250 A.t", Verdicts(folder.Analyze("--trace @t.csv --measured")["nodes"]![0]!));
    }

    [TestMethod]
    [DataRow("", "unsafe: After the start, 3 ticks, 'ring' 2 times, 8 ticks, 'P.answer' is terminated with 1 ms of work left.")]
    [DataRow("--gap P.ring=6ms", "unsafe: After the start")]
    [DataRow("--gap P.ring=10ms", "safe: ")]
    public void TheGameShowsHowTheEnvironmentWins(string flags, string says)
    {
        using var folder = new ToolFolder(Bursts);
        Assert.StartsWith(says, Game(folder, flags));
    }

    [TestMethod]
    [DataRow("A()(a)[4]; B()(b)[5]", "safe: ")]
    [DataRow("A()(a)[4]; B()(b)[4]", "unsafe: After the start, 4 ticks, 'P.B' is terminated with 1 ms of work left.")]
    [DataRow("A()(a)[E]", "unsafe: After the start, 'E', 'P.A' is terminated with 2 ms of work left.")]
    [DataRow("C()(a)[1]; C()(b)[1]", "safe: ")]
    [DataRow("C()(a)[E]", "unproven: After the start, 'E'")]
    [DataRow("D()(a)[1]", "unknown: There is no wcet for 'P.D'.")]
    [DataRow("C()(a)[300000]; [1]Watch()", "unknown: The search ended undecided")]
    public void TheGameCoversTheOlderDialect(string statements, string says)
    {
        using var folder = new ToolFolder($$"""
            PROGRAM P {
              PORT INTEGER a; INTEGER b;
              EVENT INTEGER E;
              TASK A [wcet=2ms] () OUTPUT (INTEGER n) { n++ }
              TASK B [wcet=3ms] () OUTPUT (INTEGER n) { n++ }
              TASK C [wcet=500us] () OUTPUT (INTEGER n) { n++ }
              TASK D () OUTPUT (INTEGER n) { n++ }
              TIMING Watch() { [E]Watch() }
              { {{statements}} }
            }
            """);
        Assert.StartsWith(says, Game(folder, "--allow-races"));
    }

    // The first guess runs the task whose own scope ends first, although only the other is ever in danger.
    [TestMethod]
    public void TheSchedulerFindsAStrategyThatItsFirstGuessMisses()
    {
        using var folder = new ToolFolder("""
            program P {
              port int a; int b;
              task lazy [wcet=2ms] () output (int n) { n++ }
              task urgent [wcet=2ms] () output (int n) { n++ }
              { begin
                  react { release lazy()(a); when [now] react { } until [5]; } until remember [1] || react { release urgent()(b); } until [2];
                end }
            }
            """);
        Assert.AreEqual("safe: ", Game(folder, ""));
    }

    private static string Game(ToolFolder folder, string flags)
    {
        var game = folder.Analyze(flags)["programs"]![0]!["game"]!;
        return $"{game["verdict"]}: {game["reason"]}";
    }

    private static string Verdicts(JsonNode node) => string.Join(" | ", new[] { node["dispatcher"]!, node["edf"]! }
        .Select(item => $"{item["verdict"]} {item["missingUs"]} {string.Join(' ', item["tasks"]!.AsArray())}"));

    private static string Module(string name, string? wcet, string period, string? reads = null) => $$"""
        module {{name}} {
          {{(reads is null ? "" : $"import {reads};")}}
          public task t {{(wcet is null ? "" : $"[wcet={wcet}]")}} { input int i; output int o; uses f(i, o); }
          start mode m [{{period}}] { task [1] t({{(reads is null ? "" : $"{reads}.")}}t.o); }
        }
        """;
}
