using System.Text.Json.Nodes;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Source;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>Time safety with windows, aborting switches, background tasks and instances.</summary>
[TestClass]
public sealed class WindowVerdictTests
{
    // Its task fills its window, and may halt at the end of any period.
    private const string Valve = """
        template Valve {
          parameter int at = 0;
          public task t [wcet=200us] { output int o; uses f(o); }
          start mode on [400ms] { task [freq=1, offset=at, let=200us] t(); mode [1] if g() then off; }
          mode off [800ms] { mode [1] if g() then on; }
        }
        """;

    [TestMethod]
    [DataRow("2ms", "safe 0 | safe 0")]
    [DataRow("7ms", "safe 0 | safe 0")]
    [DataRow("1ms", "safe 0 | safe 0")]
    [DataRow("0", "unsafe 1000 | unsafe 1000")]
    [DataRow("9ms", "unsafe 1000 | unsafe 1000")]
    public void WindowsInterfereOnlyWhereTheyOverlap(string offset, string verdicts)
    {
        // They need 4 ms. From the offset 1 ms their windows cover that much, and from 0 or 9 ms only 3 ms.
        using var folder = new ToolFolder(
            Module("A", "2ms", "10ms", "let=2ms"), Module("B", "2ms", "10ms", $"offset={offset}, let=3ms"));
        Assert.AreEqual(verdicts, Verdicts(folder));
    }

    [TestMethod]
    [DataRow("20ms", "safe 0 | safe 0")]
    [DataRow("25ms", "unproven 1000 | unproven 1000")]
    public void AModuleThatSwitchesKeepsItsPhaseOnlyOnItsGrid(string pause, string verdicts)
    {
        using var folder = new ToolFolder(Module("A", "2ms", "10ms", "let=2ms"), $$"""
            module B {
              task t [wcet=2ms] { uses f(); }
              start mode on [10ms] { task [freq=1, offset=5ms, let=3ms] t(); mode [1] if g() then off; }
              mode off [{{pause}}] { mode [1] if g() then on; }
            }
            """);
        Assert.AreEqual(verdicts, Verdicts(folder));
    }

    [TestMethod]
    [DataRow("", "safe")]
    [DataRow("mode [freq=5, abort] if g() then off;", "unproven")]
    [DataRow("mode [freq=1, offset=9ms, abort] if g() then off;", "safe")]
    public void AnAbortBringsTheNextReleaseEarly(string change, string verdict)
    {
        // Restarted every 5 ms, the first takes 80% of the core. Restarted every 10 ms, it takes 40% as before.
        using var folder = new ToolFolder(Module("B", "50ms", "100ms", ""), $$"""
            module A {
              task t [wcet=4ms] { uses f(); }
              start mode on [10ms] { task [1] t(); {{change}} }
              mode off [1ms] { mode [1] if g() then on; }
            }
            """);
        Assert.StartsWith(verdict, Verdicts(folder));
    }

    [TestMethod]
    [DataRow("DeadlineMonotonic", "safe")]
    [DataRow("Inline", "unproven")]
    public void ACancelledRunDoesNotCountUnlessItHoldsTheMachine(string policy, string verdict)
    {
        using var folder = new ToolFolder("""
            module M {
              task press [wcet=80ms] { uses f(); } task brake [wcet=4ms] { uses f(); }
              start mode on [100ms] { task [1] press(); mode [freq=50, abort] if g() then off; }
              mode off [5ms] { task [1] brake(); mode [1] if g() then on; }
            }
            """);
        Assert.StartsWith(verdict, Verdicts(folder, $"--scheduling {policy}"));
    }

    [TestMethod]
    [DataRow("2ms", "safe 0 | safe 0")]
    [DataRow("1800us", "unsafe 400 | unsafe 200")]
    public void AnHourlyWindowFitsBetweenQuickOnes(string offset, string verdicts)
    {
        using var folder = new ToolFolder(
            Module("A", "500us", "1ms", "offset=500us, let=500us"),
            Module("B", "400us", "7200s", $"offset={offset}, let=400us"));
        Assert.AreEqual(verdicts, Verdicts(folder));
    }

    [TestMethod]
    public void ABackgroundTaskTakesNoPart()
    {
        using var folder = new ToolFolder(
            Module("A", "9ms", "10ms", ""),
            Module("B", "5s", "1ms", "background"),
            Module("C", null, "1ms", "background"));
        Assert.AreEqual("safe 0 | safe 0", Verdicts(folder));
        Assert.AreEqual(0.9, (double)folder.Analyze()["nodes"]![0]!["utilization"]!);
    }

    [TestMethod]
    [DataRow("2ms", "safe 0 | safe 0")]
    [DataRow("2500us", "unsafe 500 | unsafe 500")]
    public void TheDelayCountsFromTheLastAbort(string delay, string verdicts)
    {
        using var folder = new ToolFolder(
            """
            module A {
              public task t [wcet=1ms] { output int o; uses f(o); }
              start mode on [10ms] { task [1] t(); mode [freq=5, abort] if g() then off; }
              mode off [1s] { }
            }
            """,
            "module B { import A; start mode m [10ms] { mode [1] if true && !(A.t.o == 0) then n; } mode n [1s] { } }")
            .With("nodes", Placements.Text("A:a", "B:b"));
        Assert.AreEqual(verdicts, Verdicts(folder, $"--nodes @nodes --delay {delay}"));
    }

    [TestMethod]
    [DataRow("b", "4ms", "safe")]
    [DataRow("b", "4500us", "unproven")]
    [DataRow("a", "4500us", "safe")]
    public void ARemoteReaderWaitsForABackgroundTask(string node, string delay, string verdict)
    {
        using var folder = new ToolFolder(
            Module("A", null, "100ms", "background"),
            """
            module B {
              import A;
              task t [wcet=6ms] { input int i; uses f(i); }
              start mode m [10ms] { task [1] t(A.t.o); }
            }
            """)
            .With("nodes", Placements.Text("A:a", $"B:{node}"));
        var result = Analyze(folder, $"--nodes @nodes --delay {delay}")["nodes"]![0]!["dispatcher"]!;
        Assert.AreEqual(verdict, $"{result["verdict"]}");
        Assert.EndsWith(verdict == "safe" ? "" : "for the network at each slot of 'A.t'.", $"{result["reason"]}");
    }

    [TestMethod]
    [DataRow(200, 1, "safe safe")]
    [DataRow(199, 1, "unsafe unsafe")]
    [DataRow(100, 3, "safe safe")]
    public void AThousandInstancesTakeTurns(int step, int cores, string verdicts)
    {
        using var folder = new ToolFolder(Valve, Plant(1_000, step));
        var node = Analyze(folder, $"--cores {cores}")["nodes"]![0]!;
        Assert.AreEqual(verdicts, $"{node["dispatcher"]!["verdict"]} {node["edf"]!["verdict"]}");
    }

    [TestMethod]
    public void AnInstanceIsOnItsParentsNodeUnlessItIsPlaced()
    {
        using var folder = new ToolFolder(Valve, Plant(3, step: 0))
            .With("nodes", Placements.Text("Plant:a", "Plant.v1:b"));
        var nodes =
            from node in Analyze(folder, "--nodes @nodes")["nodes"]!.AsArray()
            let verdict = node["dispatcher"]!
            select $"{node["name"]} {verdict["verdict"]} {string.Join(' ', verdict["tasks"]!.AsArray())}".Trim();
        Lines.AreEqual("a unsafe Plant.v0.t Plant.v2.t\nb safe", nodes);
    }

    [TestMethod]
    public void NodesThatFailAlikeShareAWarningAtTheTemplate()
    {
        var places = Enumerable.Range(0, 6).Select(index => $"Plant.v{index}:n{index / 2}");
        using var folder = new ToolFolder().With("nodes", Placements.Text(["Plant:n0", .. places]));
        var compiler = new FileCompiler();
        compiler.Add(new SourceFile("Valve.tdl", Valve));
        compiler.Add(new SourceFile("Plant.tdl", Plant(6, step: 0)));
        compiler.Compile();
        var analysis = TimingAnalysis.Run(compiler, new AnalysisRequest("project") { Placement = folder["nodes"] });
        var warning = analysis.Diagnostics.Single().ToString();
        Assert.StartsWith("Valve.tdl(3,", warning);
        Assert.Contains("of 'n0', and likewise on 'n1' and 'n2'.", warning);
    }

    private static string Plant(int count, int step)
    {
        var instances = Enumerable.Range(0, count).Select(index => $"v{index} = Valve(at = {index * step}us);");
        return $"module Plant {{ import Valve; instance {string.Join('\n', instances)} }}";
    }

    // Most cases here leave nothing to spare.
    private static JsonNode Analyze(ToolFolder folder, string flags) =>
        folder.Analyze($"{flags} {ToolFolder.FreeMachine}");

    private static string Verdicts(ToolFolder folder, string flags = "")
    {
        static string Of(JsonNode verdict) => $"{verdict["verdict"]} {verdict["missingUs"]}";

        var node = Analyze(folder, flags)["nodes"]![0]!;
        return $"{Of(node["dispatcher"]!)} | {Of(node["edf"]!)}";
    }

    private static string Module(string name, string? wcet, string period, string attributes) => $$"""
        module {{name}} {
          public task t {{(wcet is null ? "" : $"[wcet={wcet}]")}} { output int o; uses f(o); }
          start mode m [{{period}}] { task [freq=1{{(attributes.Length > 0 ? ", " : "")}}{{attributes}}] t(); }
        }
        """;
}
