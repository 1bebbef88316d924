using Giotto.Compiler.Tests.Analysis;

namespace Giotto.Compiler.Tests.Tuning;

/// <summary>The LETs that tuning chooses, on different platforms and with different knowledge of the tasks.</summary>
[TestClass]
public sealed class TimeSafetyTests
{
    private const string Free = ToolFolder.FreeMachine;
    private const string Trace = "time_us,kind,name,value\n";

    private static readonly string Pair = TunedProgram.Chain(10_000, ["1", "1"], "1ms", "actuator [1] a := t1.o;");

    [TestMethod]
    [DataRow("", 1_200)]
    [DataRow("--margin 0", 1_000)]
    [DataRow("--margin 1.5ms", 2_500)]
    [DataRow("--scheduling Inline", 1_200)]
    [DataRow("--scheduling NonPreemptiveEdf --cores 2", 1_200)]
    public void ALetIsTheResponseTimeAndTheMargin(string flags, int let)
    {
        using var program = new TunedProgram(Pair).Tune($"{Free} {flags}");
        Assert.AreEqual(let, program.Written("t0", "letUs"));
        Assert.AreEqual(10_000 + (2 * let), program.Printed[0]);
    }

    [TestMethod]
    public void ALargerMarginLengthensALetThatIsWritten()
    {
        using var program = new TunedProgram(TunedProgram.Chain(10_000, ["1, let=1100us"], "1ms", "actuator [1] a := t0.o;"));
        Assert.AreEqual(3_000, program.Tune($"{Free} --margin 2ms").Written("t0", "letUs"));
    }

    [TestMethod]
    public void ALetWithNoRoomForTheMarginStays()
    {
        using var program = new TunedProgram(Pair).Tune($"{Free} --margin 9500us");
        Assert.AreEqual(Pair, program.Text("M"));
        Assert.Contains("There is no room for the margin in the LET of 'M.t0' and 'M.t1'.", program.Output);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("--scheduling NonPreemptiveEdf")]
    public void TwoHeavyChainsTakeTurns(string policy)
    {
        var heavy = TunedProgram.Chain(10_000, ["1", "1"], "2ms", "actuator [1] a := t1.o;");
        using var program = new TunedProgram(heavy, heavy.Replace("module M", "module N")).Tune($"{Free} {policy}");
        Assert.AreEqual("14400 14400", string.Join(' ', program.Printed));
        Assert.AreEqual("safe", program.Verdicts($"{Free} {policy}"));
    }

    [TestMethod]
    public void ATaskOutsideTheChainsKeepsItsWindowAndItsTime()
    {
        const string Fast = "module Fast { task t [wcet=2ms] { uses f(); } start mode m [2500us] { task [1] t(); } }";
        var slow = TunedProgram.Chain(50_000, ["1"], "1ms", "actuator [1] a := t0.o;");
        using var program = new TunedProgram(slow, Fast).Tune(Free);
        Assert.AreEqual(Fast, program.Text("Fast"));

        // Above the other task it would make that late. Below, it begins in one gap of 500 us and ends in the next.
        Assert.IsInRange(3_200, 5_200, program.Written("t0", "letUs")!.Value);
        Assert.AreEqual("safe", program.Verdicts(Free));
    }

    [TestMethod]
    public void OffsetsMendWindowsThatCollide()
    {
        var first = TunedProgram.Chain(10_000, ["1, let=2ms"], "1500us", "actuator [1] a := t0.o;");
        using var program = new TunedProgram(first, first.Replace("module M", "module N"));
        Assert.AreEqual("unsafe", program.Verdicts(files: "@in"));
        Assert.AreEqual("safe", program.Tune("--keep-let").Verdicts());
    }

    [TestMethod]
    public void AnOverloadIsRefused()
    {
        var heavy = TunedProgram.Chain(10_000, ["1"], "6ms", "actuator [1] a := t0.o;");
        using var program = new TunedProgram(heavy, heavy.Replace("module M", "module N")).Call("tune @in -o @out");
        Assert.AreEqual(1, program.Exit);
        Assert.Contains("error GIO7041", program.Errors);
        Assert.IsFalse(Directory.Exists(program["out"]));
        Assert.AreEqual("safe", program.Tune("--cores 2").Verdicts("--cores 2"));
    }

    [TestMethod]
    [DataRow("", 1_200)]
    [DataRow("--scheduling Inline", 10_000)]
    public void ATaskWithNoWcetKeepsItsLetAndOthersShrinkOnlyAboveIt(string policy, int let)
    {
        using var program = new TunedProgram(Pair.Replace("t1 [wcet=1ms]", "t1")).Tune($"{Free} {policy}");
        Assert.AreEqual(let, program.Written("t0", "letUs"));
        Assert.AreEqual(10_000, program.Written("t1", "letUs"));
        Assert.Contains("There is no wcet for 'M.t1'", program.Output);
        Assert.DoesNotContain("It is time-safe", program.Output);
    }

    [TestMethod]
    public void NoLetShrinksBelowATaskOfUnknownLength()
    {
        const string Fast = "module Fast { task t { uses f(); } start mode m [1ms] { task [1] t(); } }";
        using var program = new TunedProgram(Pair, Fast).Tune(Free);
        Assert.AreEqual(Pair, program.Text("M"));
    }

    [TestMethod]
    public void NoLetShrinksBesideAnotherLanguage()
    {
        const string Other = "program P { port int o; task t() output (int o) { o = 1; } { whenever [10] react { release t()(o); } until [10]; } }";
        using var program = new TunedProgram(Pair).With("in/P.xg", Other).Tune();
        Assert.AreEqual(Pair, program.Text("M"));
        Assert.Contains("No other LET can be proven for 'M.t0' and 'M.t1'", program.Output);
        Assert.IsTrue(File.Exists(program["out/P.xg"]));
    }

    [TestMethod]
    public void AResultForAnotherNodeGetsTheNetworkDelay()
    {
        const string Reader = """
            module N {
              import M;
              actuator int a;
              task u [wcet=1ms] { input int i; output int o; uses f(i, o); }
              start mode m [10ms] { task [1] u(M.t0.o); actuator [1] a := u.o; }
            }
            """;
        const string Platform = $"{Free} --nodes @nodes.properties --delay 3ms";
        using var program = new TunedProgram(TunedProgram.Chain(10_000, ["1"], "1ms"), Reader)
            .With("nodes.properties", Placements.Text("M:one", "N:two"))
            .Tune(Platform);
        Assert.AreEqual(4_200, program.Written("t0", "letUs"));
        Assert.AreEqual(1_200, program.Written("u", "letUs"));
        Assert.AreEqual("safe safe", program.Verdicts(Platform));
    }

    [TestMethod]
    public void MeasuredTimesStandInForWcets()
    {
        const string Measured = $"{Free} --trace @t.csv --measured";
        using var program = new TunedProgram(Pair.Replace("t1 [wcet=1ms]", "t1"))
            .With("t.csv", $"{Trace}10000,execution,M.t0,[0 0 50]\n20000,execution,M.t1,[0 0 700]\n")
            .Tune(Measured);

        // The compiler refuses a LET below the declared wcet.
        Assert.AreEqual(1_000, program.Written("t0", "letUs"));
        Assert.AreEqual(900, program.Written("t1", "letUs"));
        Assert.AreEqual("safe", program.Verdicts(Measured));
    }

    [TestMethod]
    public void WhatMeasuredTimesLeaveOutIsWarnedOf()
    {
        using var program = new TunedProgram(Pair)
            .With("t.csv", $"{Trace}10000,execution,M.t0,[0 0 50]\n20000,execution,M.t1,[0 0 70]\n30000,overrun,M.t0,\n")
            .Tune("--trace @t.csv --measured");
        Assert.Contains("warning GIO7044: 'M.t0' missed its LET in the measured run", program.Errors);
        Assert.Contains("warning GIO7045", program.Errors);
    }

    [TestMethod]
    public void RandomProgramsWithSwitchesCompileAndAreSafe()
    {
        const string Margin = "--margin 1us";
        var tuned = Enumerable.Range(0, Mutations.Rounds(40)).Select(seed => new Random(seed)).Count(random =>
        {
            var modules = PeriodicModule.Generate(random, mostModules: 2, mostModes: 2, mostWcet: 2, hasWindows: true);
            var platform = $"{Free} --cores {random.Next(1, 3)} --scheduling {(Policy)random.Next(3)}";
            var chains = string.Concat(modules.SelectMany(module => module.Modes.SelectMany(mode => mode.Invocations)
                .Select(item => $" --chain {module.Name}.t{item.Task}").Distinct()));
            using var program = new TunedProgram([.. modules.Select(module => $"{module}")]);
            if (modules.Count == 0 || program.Call($"tune @in -o @out --effort 1 {Margin} {platform}{chains}").Exit != 0)
            {
                Assert.IsTrue(modules.Count == 0 || program.Verdicts(platform, "@in") != "safe", program.Errors);
                return false;
            }

            var analysis = program.Analyze(platform + chains);
            Assert.AreEqual("safe", program.Verdicts(platform), string.Join('\n', modules));
            Lines.AreEqual(
                analysis["chains"]!.AsArray().Select(chain => $"{chain!["maxReactionUs"]}").Where(text => text.Length > 0),
                program.Printed.Select(time => $"{time}"));
            var tight = analysis["modules"]!.AsArray()
                .SelectMany(module => module!["modes"]!.AsArray())
                .SelectMany(mode => mode!["activities"]!.AsArray())
                .Where(item => (long?)item!["letUs"] <= (long?)item["wcetUs"]);
            Assert.IsTrue(!tight.Any() || program.Output.Contains("no room for the margin"), program.Output);
            return true;
        });
        Assert.IsGreaterThan(Mutations.Rounds(20), tuned);
    }
}
