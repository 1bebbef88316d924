using System.Text.Json.Nodes;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Chains;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>The latencies of chains with windows, aborting switches, background tasks and instances.</summary>
[TestClass]
public sealed class WindowChainTests
{
    private const string Axis = """
        template Axis {
          parameter int lag = 300us;
          input double wanted; boolean stop;
          actuator double force;
          task filter { input double i; output double o; uses f(i, o); }
          task control { input double i; output double o; uses f(i, o); }
          start mode on [1ms] {
            task [freq=1, let=100us] filter(wanted); [freq=1, offset=100us, let=200us] control(filter.o);
            actuator [freq=1, offset=lag] force := control.o;
          }
          mode off [5ms] { mode [1] if !stop then on; }
        }
        """;

    private const string Arm = """
        module Arm {
          import Axis;
          sensor double lever; boolean stop;
          instance x = Axis(wanted = lever, stop = stop); y = Axis(lag = 450us, wanted = lever, stop = stop);
        }
        """;

    [TestMethod]
    public void RandomWindowsAgreeWithAWalkOverTheirJobs()
    {
        foreach (var random in Enumerable.Range(0, Mutations.Rounds(400)).Select(seed => new Random(seed)))
        {
            var beats = random.GetItems([6, 10, 12, 15, 20, 30], random.Next(1, 6))
                .Select(period => Beat.Random(random, period, random.Next(1, 5)))
                .ToList();
            var windows = beats.Select(beat => new Window(beat.Period, beat.Frequency, beat.Offset, beat.Let));
            var jobs = beats.ConvertAll(beat => Enumerable.Range(0, 700 * beat.Frequency / beat.Period)
                .Select(job => (beat.Release(job), beat.End(job)))
                .ToList());
            Assert.AreEqual(Walk(jobs, until: 120), Latency.Of(windows), string.Join('\n', beats));
        }
    }

    [TestMethod]
    public void NoSequenceOfSwitchesLeavesTheBounds()
    {
        var bounded = Enumerable.Range(0, Mutations.Rounds(150)).Select(seed => new Random(seed)).Count(random =>
        {
            var modules = Enumerable.Range(0, random.Next(1, 3)).Select(_ => Modes(random)).ToList();
            var sources = modules.Select(Source).ToArray();
            using var folder = new ToolFolder(sources);
            var names = modules.SelectMany((_, index) => new[] { $"M{index}.t0", $"M{index}.t1" });
            var chain = folder.Analyze($"--chain {string.Join(',', names)}")["chains"]![0]!;
            for (var run = 0; run < 4 && chain["maxReactionUs"] is { } most; run++)
            {
                var seen = Walk([.. modules.SelectMany(modes => CompletedJobs(modes, random))], until: 600);
                Assert.IsLessThanOrEqualTo((long)most, seen.Max, string.Join('\n', sources));
                Assert.IsGreaterThanOrEqualTo((long)chain["minReactionUs"]!, seen.Min, string.Join('\n', sources));
            }

            return chain["maxReactionUs"] is not null;
        });
        Assert.IsInRange(Mutations.Rounds(40), Mutations.Rounds(149), bounded);
    }

    [TestMethod]
    public void EachInstanceHasItsChainAndItsUpdate()
    {
        using var folder = new ToolFolder(Axis, Arm);
        Lines.AreEqual(
            """
            Max reaction  Min reaction  Max data age  Chain
            1.3 ms        300 us        1.3 ms        Arm.x.filter -> Arm.x.control
            1.3 ms        300 us        1.3 ms        Arm.y.filter -> Arm.y.control
            1.45 ms       450 us        1.45 ms         to the actuator Arm.y.force
            """,
            Lines.Of(folder.Succeeds("analyze").ReplaceLineEndings("\n").Split("\n\n")[1]));
        Assert.AreEqual("""["Arm.lever"]""", folder.Analyze()["chains"]![1]!["sensors"]!.ToJsonString());
    }

    [TestMethod]
    public void OffsetsStillCountInAModuleThatCanHalt()
    {
        const string Halt = "mode [freq=7, abort] if stop then off;";
        var halting = Axis.Replace("control.o;", $"control.o; {Halt}", StringComparison.Ordinal);
        using var folder = new ToolFolder(halting, Arm);
        var chain = folder.Analyze()["chains"]![0]!;
        Assert.AreEqual("1300 300 false", Figures(chain));
        Assert.EndsWith("mode 'off' leaves out 'Arm.x.filter'", $"{chain["caveat"]}");
    }

    [TestMethod]
    public void AParameterIsNoSensor()
    {
        using var folder = new ToolFolder("""
            module M {
              parameter int gain = 2;
              actuator int a;
              task t { input int i, j; output int o; uses f(i, j, o); }
              start mode m [1ms] { task [1] t(gain, 7); actuator [1] a := t.o; }
            }
            """);
        Assert.IsEmpty(folder.Analyze()["chains"]!.AsArray());
    }

    [TestMethod]
    public void PeriodsOfHoursAreExact()
    {
        using var folder = new ToolFolder("""
            module M {
              sensor int s;
              task fast { input int i; output int o; uses f(i, o); }
              task slow { input int i; output int o; uses f(i, o); }
              start mode m [86400s] { task [86400000] fast(s); [freq=24, offset=500us, let=2s] slow(fast.o); }
            }
            """);

        // The slow task reads a sample of 1.5 ms before, and the next one an hour later.
        Assert.AreEqual("3602001500 2001500 true", Figures(folder.Analyze("--chain M.fast,M.slow")["chains"]![0]!));
    }

    [TestMethod]
    [DataRow("[freq=1, background]", "'M.t' runs in the background")]
    [DataRow("[1]", "switches can come before 'M.t' has its turn")]
    public void AChainWithNoGuaranteeKeepsNoBudget(string attributes, string reason)
    {
        using var folder = new ToolFolder($$"""
            module M {
              task t [wcet=1ms] { uses f(); }
              start mode one [10ms] { task {{attributes}} t(); mode [freq=2, abort] if g() then two; }
              mode two [10ms] { task {{attributes}} t(); mode [freq=2, abort] if g() then one; }
            }
            """);
        var (exit, output, errors) = folder.Run("analyze --chain M.t=3600s --json");
        Assert.AreEqual(1, exit);
        Assert.Contains($"error GIO7006: The chain M.t has no guaranteed latency, since {reason}", errors);
        Assert.AreEqual(" 10000 false", Figures(JsonNode.Parse(output)!["chains"]![0]!));
        Assert.Contains($"none          M.t  (no guarantee, since {reason}", folder.Succeeds("analyze --chain M.t"));
    }

    [TestMethod]
    public void ATemplateIsInNoChain()
    {
        using var folder = new ToolFolder(Axis, Arm);
        Assert.Contains("A template runs only as an instance.", folder.Run("analyze --chain Axis.filter").Errors);
    }

    private static string Figures(JsonNode chain) =>
        $"{chain["maxReactionUs"]} {chain["minReactionUs"]} {chain["exact"]}";

    // A change is seen by the first job that begins at or after it, and shows when that one ends.
    private static Latency Walk(List<List<(int Release, int End)>> tasks, int until)
    {
        int Shown(int change) => tasks.Aggregate(change, (time, jobs) => jobs.First(job => job.Release >= time).End);

        var changes = Enumerable.Range(0, until).ToList();
        return new Latency(changes.Max(time => Shown(time + 1) - time), changes.Min(time => Shown(time) - time));
    }

    // Two tasks in each mode. Half of the modules keep their windows from mode to mode.
    private static List<PeriodicMode> Modes(Random random)
    {
        PeriodicMode Mode() => Enumerable.Repeat(0, 100)
            .Select(_ => PeriodicMode.WithWindows(random, 2))
            .First(mode => mode.Invocations.Count == 2 && mode.Switch.Beat.Frequency < 3);

        var first = Mode();
        var atPeriod = first with { Switch = new PeriodicSwitch(new Beat(first.Period, 1), Aborts: true) };
        return random.Next(4) switch
        {
            0 => [first],
            1 => [atPeriod, atPeriod],
            2 => [first, atPeriod],
            _ => [first, Mode()],
        };
    }

    private static string Source(List<PeriodicMode> modes, int index)
    {
        string Mode(PeriodicMode mode, int id)
        {
            var change = $"mode [{mode.Switch.Beat.Attributes}, abort] if g() then m{1 - id};";
            return $$"""
                mode m{{id}} [{{mode.Period}}us] {
                  task [{{mode.Invocations[0].Beat.Attributes}}] t0({{(index == 0 ? "0" : $"M{index - 1}.t1.o")}});
                    [{{mode.Invocations[1].Beat.Attributes}}] t1(t0.o);
                  {{(modes.Count > 1 ? change : "")}}
                }
                """;
        }

        return $$"""
            module M{{index}} {
              {{(index == 0 ? "" : $"import M{index - 1};")}}
              task t0 { input int i; output int o; uses f(i, o); }
              public task t1 { input int i; output int o; uses f(i, o); }
              start {{string.Join('\n', modes.Select(Mode))}}
            }
            """;
    }

    // For each of the two tasks, the jobs that no switch cancels in one run.
    private static List<(int Release, int End)>[] CompletedJobs(List<PeriodicMode> modes, Random random)
    {
        List<(int Release, int End)>[] jobs = [[], []];
        var odds = random.Next(1, 4);
        var mode = 0;
        var entry = 0;
        for (var now = 0; now < 2_500; now++)
        {
            var maySwitch = modes.Count > 1 && now > entry && modes[mode].Switch.Beat.JobAt(now - entry) is not null;
            if (maySwitch && random.Next(odds) == 0)
            {
                Array.ForEach(jobs, list => list.RemoveAll(job => job.End > now));
                mode = 1 - mode;
                entry = now;
            }

            foreach (var (task, beat) in modes[mode].Invocations)
            {
                jobs[task].AddRange(beat.JobAt(now - entry) is { } job ? [(now, entry + beat.End(job))] : []);
            }
        }

        return jobs;
    }
}
