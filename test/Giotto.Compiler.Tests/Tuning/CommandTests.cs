using System.Text;
using Giotto.Compiler.Tests.Analysis;

namespace Giotto.Compiler.Tests.Tuning;

/// <summary>What <c>giotto tune</c> changes, what it leaves, and what it says.</summary>
[TestClass]
public sealed class CommandTests
{
    private const string Free = ToolFolder.FreeMachine;

    private const string Commented = """
        // Café: let=5ms, offset=1ms
        module M {
        	sensor int s;
        	actuator int a;
          task t0 [100us] { input int i; output int o; uses f(i, o); }
          task t1 [100us] { input int i; output int o; uses f(i, o); }
          task t2 [100us] { input int i; output int o; uses f(i, o); }
          start mode m [10ms] {
            actuator [ 1 /* once */ ] a := t2.o;   // last
            task [1] t0(s);
              [let = 4000 /* long */, freq=1]   t1(t0.o);
              [freq=1, // why
               offset=7ms] t2(t1.o);
          }
        }
        """;

    private static readonly string CommentedAndTuned = Commented
        .Replace("[ 1 /*", "[ 1, offset=900us /*")
        .Replace("[1] t0", "[1, let=300us] t0")
        .Replace("[let = 4000 /*", "[offset=300us, let = 300us /*")
        .Replace("offset=7ms]", "offset=600us, let=300us]");

    private static readonly string Pair = TunedProgram.Chain(10_000, ["1", "1"], "100us", "actuator [1] a := t1.o;");

    public static IEnumerable<string> Forms => SavedForms.All.Append("utf-8");

    [TestMethod]
    [DynamicData(nameof(Forms))]
    public void OnlyTheTwoAttributesChange(string form)
    {
        using var program = new TunedProgram(Commented[Commented.IndexOf("module", StringComparison.Ordinal)..]);
        File.WriteAllBytes(program["in/M.tdl"], SavedForms.Save(Commented, form));
        program.Tune(Free);

        // These forms have other spaces than the ones that are inserted.
        string Plain(byte[] bytes) => Encoding.Latin1.GetString(bytes).Replace("\u00C2\u00A0", " ").Replace('\u00A0', ' ');
        Assert.AreEqual(Plain(SavedForms.Save(CommentedAndTuned, form)), Plain(File.ReadAllBytes(program["out/M.tdl"])));
    }

    [TestMethod]
    public void TheSourcesChangeOnlyWhenAsked()
    {
        using var program = new TunedProgram(Pair).Call("tune @in");
        Assert.Contains("Nothing is written", program.Output);
        var tuned = program.Tune().Text("M");
        Assert.AreEqual(Pair, File.ReadAllText(program["in/M.tdl"]));
        Assert.AreNotEqual(Pair, tuned);

        Assert.AreEqual(0, program.Call("tune @in --in-place").Exit);
        Assert.AreEqual(tuned, File.ReadAllText(program["in/M.tdl"]));
        Assert.Contains("The sources need no change.", program.Call("tune @in -o @in").Output);
        Assert.HasCount(1, Directory.GetFiles(program["in"]));
    }

    [TestMethod]
    public void FilesOfOneNameKeepTheirFolders()
    {
        const string Library = "module L { public const c = 1; }";
        using var program = new TunedProgram().With("in/a/M.tdl", Pair).With("in/b/M.tdl", Library);
        Assert.AreEqual(0, program.Call("tune @in/a/M.tdl @in/b/M.tdl -o @out").Exit);
        Assert.Contains("let=", program.Text("a/M"));
        Assert.AreEqual(Library, program.Text("b/M"));
    }

    [TestMethod]
    public void NoCopyTakesThePlaceOfAnotherSource()
    {
        using var program = new TunedProgram(Pair).With("in/sub/M.tdl", "module L { }").Call("tune @in -o @in/sub");
        Assert.AreEqual(2, program.Exit);
        Assert.AreEqual("module L { }", File.ReadAllText(program["in/sub/M.tdl"]));
    }

    [TestMethod]
    [DataRow("--margin soon", "GIO7004: The margin needs a time")]
    [DataRow("--margin 99999h", "GIO7004: The margin can be at most")]
    [DataRow("--effort 0", "GIO7004: The effort needs a whole number")]
    [DataRow("--in-place -o @out", "GIO7004: Give -o or --in-place")]
    [DataRow("-o @in/M.tdl", "GIO7004: -o needs a folder")]
    [DataRow("-o @in/M.tdl/below", "GIO0002")]
    [DataRow("--chain M.t1,M.t0", "GIO7004: 'M.t0' reads no output")]
    [DataRow("--measured", "GIO7004: There are no measured times")]
    public void AWrongCallIsRefused(string flags, string message)
    {
        using var program = new TunedProgram(Pair).Call($"tune @in {flags}");
        Assert.AreEqual(2, program.Exit);
        Assert.Contains(message, program.Errors);
    }

    [TestMethod]
    public void AProgramWithNoChainNeedsOneNamed()
    {
        using var program = new TunedProgram(TunedProgram.Chain(10_000, ["1"], "1ms")).Call("tune @in");
        Assert.AreEqual(2, program.Exit);
        Assert.Contains("error GIO7040", program.Errors);
    }

    [TestMethod]
    public void AResultThatDoesNotCompileIsNotWritten()
    {
        using var program = new TunedProgram(Pair.PadRight(Limits.FileSize)).Call("tune @in -o @out");
        Assert.AreEqual(1, program.Exit);
        Assert.Contains("error GIO7043", program.Errors);
        Assert.IsFalse(Directory.Exists(program["out"]));
    }

    [TestMethod]
    [DataRow("DeadlineMonotonic")]
    [DataRow("NonPreemptiveEdf")]
    public void ABudgetComesBeforeTheWorstReaction(string policy)
    {
        // Whichever of the two readers runs second waits for the other.
        using var program = new TunedProgram("""
            module M {
              task s [wcet=1ms] { output int o; uses f(o); }
              task heavy [wcet=3ms] { input int i; uses f(i); }
              task light [wcet=1ms] { input int i; uses f(i); }
              start mode m [10ms] { task [1] s(); [1] heavy(s.o); [1] light(s.o); }
            }
            """);
        program.Tune($"{Free} --margin 0 --scheduling {policy} --chain M.s,M.heavy=14ms --chain M.s,M.light");
        Assert.AreEqual("14000 15000", string.Join(' ', program.Printed));
        program.Tune($"{Free} --margin 0 --scheduling {policy} --chain M.s,M.heavy --chain M.s,M.light=12ms");
        Assert.AreEqual("15000 12000", string.Join(' ', program.Printed));
    }

    [TestMethod]
    public void ABudgetThatCannotBeMetIsNamedWithItsExcess()
    {
        using var program = new TunedProgram(Pair).Call($"tune @in --in-place {Free} --chain M.t0,M.t1=10ms --chain M.t1=11ms");
        Assert.AreEqual(1, program.Exit);
        Assert.Contains(
            "error GIO7042: The chain M.t0 -> M.t1 takes up to 10.6 ms to react after tuning, which is 600 us above "
            + "its budget of 10 ms. The budget cannot be met",
            program.Errors);
        Assert.DoesNotContain("11 ms", program.Errors);
        Assert.AreEqual(Pair, File.ReadAllText(program["in/M.tdl"]));
    }

    [TestMethod]
    public void AMissedBudgetPointsToTheCommand()
    {
        using var program = new TunedProgram(Pair).Call("analyze @in --chain M.t0,M.t1=12ms");
        Assert.MatchesRegex("GIO7003.*'giotto tune'", program.Errors);
    }

    [TestMethod]
    public void AProjectBringsItsPlatformAndItsBudgets()
    {
        using var program = new TunedProgram(Pair).With("in/App.csproj", """
            <Project>
              <PropertyGroup><GiottoSpin>0</GiottoSpin><GiottoInstantCost>0</GiottoInstantCost></PropertyGroup>
              <ItemGroup><GiottoLatencyBudget Include="M.t0,M.t1" Max="11ms" /></ItemGroup>
            </Project>
            """);
        Assert.AreEqual("10300 10600", string.Join(' ', program.Tune("--chain M.t1").Printed));
        Assert.Contains("warning GIO7046", program.Call("tune @in -o @in/tuned").Errors);
    }

    [TestMethod]
    public void AReferenceStaysAndTheSourcesFitInWithIt()
    {
        const string Client = """
            module N {
              import M;
              actuator int a;
              task u [wcet=100us] { input int i; output int o; uses f(i, o); }
              start mode m [10ms] { task [1] u(M.t0.o); actuator [1] a := u.o; }
            }
            """;
        using var program = new TunedProgram(Client).With("lib/M.tdl", TunedProgram.Chain(10_000, ["1, offset=2ms, let=1ms"], "100us"));
        program.Call("compile @lib -o @lib").Tune($"@lib/M.ecode {Free}");
        Assert.Contains("[1, offset=3ms, let=300us] u", program.Text("in/N"));
        Assert.Contains("The windows of 'M.t0' stay", program.Output);
        Assert.AreEqual(11_300, program.Printed[0]);
    }

    [TestMethod]
    public void InstancesShareOneTimingAndNamesStay()
    {
        const string Template = """
            template Loop {
              parameter int cycle; int lag;
              sensor int s;
              actuator int a;
              task t [wcet=100us] { input int i; output int o; uses f(i, o); }
              task u [wcet=100us] { input int i; output int o; uses f(i, o); }
              start mode m [cycle] { task [1, offset=lag] t(s); [1] u(t.o); actuator [1] a := u.o; }
            }
            """;
        const string Parent = "module P { import Loop; instance x = Loop(cycle = 2ms, lag = 0); y = Loop(cycle = 4ms, lag = 100us); }";
        using var program = new TunedProgram(Template, Parent).Tune(Free);
        Assert.AreEqual(Parent, program.Text("P"));

        // The two runs of t follow each other, and those of u meet.
        Assert.Contains("[1, offset=lag, let=300us] t(s); [1, offset=400us, let=400us] u(t.o); actuator [1, offset=800us]", program.Text("Loop"));
        Assert.AreEqual("2800 4700", string.Join(' ', program.Printed));
        Assert.Contains("What a constant or a parameter gives to 'Loop.t' stays.", program.Output);
    }

    [TestMethod]
    [DataRow("", 10_900)]
    [DataRow("--keep-let", 40_000)]
    public void ModesGetTheSameWindowsAndNoneHoldsASwitch(string flags, int reaction)
    {
        const string Body = "task [1] t0(s); [1] t1(t0.o); [1] t2(t1.o); actuator [1] a := t2.o;";
        var tasks = Enumerable.Range(0, 3).Select(index => $"task t{index} [100us] {{ input int i; output int o; uses f(i, o); }}");
        using var program = new TunedProgram($$"""
            module M {
              sensor int s;
              actuator int a;
              {{string.Join('\n', tasks)}}
              start mode one [10ms] { {{Body}} mode [1] if s > 0 then two; }
              mode two [10ms] { {{Body}} mode [1] if s < 0 then one; }
            }
            """).Tune($"{Free} {flags}");
        var chain = program.Analyze()["chains"]![0]!;
        Assert.AreEqual($"{reaction} true", $"{chain["maxReactionUs"]} {chain["exact"]}");
        Assert.IsTrue(program.IsCalledOptimal);
    }

    [TestMethod]
    public void AShortWindowGivesAGuaranteeThatAbortsTookAway()
    {
        using var program = new TunedProgram("""
            module M {
              task t [wcet=1ms] { uses f(); }
              start mode one [10ms] { task [1] t(); mode [freq=2, abort] if g() then two; }
              mode two [10ms] { task [1] t(); mode [freq=2, abort] if g() then one; }
            }
            """).Tune($"{Free} --chain M.t");
        Assert.MatchesRegex("none +11.2 ms +M.t", program.Output);
    }

    [TestMethod]
    public void AChainThroughABackgroundTaskIsLeftAlone()
    {
        var source = Pair.Replace("[1] t1", "[1, background] t1");
        using var program = new TunedProgram(source).Tune();
        Assert.AreEqual(source, program.Text("M"));
        Assert.IsFalse(program.IsCalledOptimal);
    }

    [TestMethod]
    public void LittleEffortGivesTheSameSafeResultEachTime()
    {
        var large = new ChainedProgram(tasks: 40, chains: 10, periods: [5, 10, 20, 50]);
        using var program = new TunedProgram([.. large.Sources]);
        var flags = string.Join(' ', large.ChainFlags);
        string Result() => program.Tune($"--effort 5 {flags}").Output + program.Text("M0");

        Assert.AreEqual(Result(), Result());
        Assert.Contains("More --effort may find a better one.", program.Output);
        Assert.AreEqual("safe", program.Verdicts());
        var before = program.Analyze(flags, "@in")["chains"]!.AsArray().Max(chain => (long)chain!["maxReactionUs"]!);
        Assert.IsLessThan(before * 3 / 4, program.Printed.Max());
    }

    [TestMethod]
    public void TheRoverGetsTwiceAsQuick()
    {
        string Sample(string name) => File.ReadAllText(Repository.PathOf("samples", "Rover", name));

        using var program = new TunedProgram().With("in/Rover.tdl", Sample("Rover.tdl")).With("in/Wheel.tdl", Sample("Wheel.tdl"));
        program.Tune("--effort 8");

        // Steering at 30 Hz behind odometry at 100 Hz waits up to 40 ms, and a wheel up to 1 ms.
        Assert.IsInRange(41_000, 43_000, program.Printed[0]);
        Assert.AreEqual("safe", program.Verdicts());
    }
}
