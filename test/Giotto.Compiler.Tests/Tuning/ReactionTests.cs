using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Tuning;

/// <summary>Runs tuned programs on the real machine, and changes their sensor just after each sample.</summary>
[TestClass]
public sealed class ReactionTests
{
    // The sensor changes every microsecond, to the time. So the actuator shows which sample it comes from,
    // and a change just after that sample has arrived when the actuator gets its next value.
    private const string Probe = """
        using System; using System.Collections.Generic; using System.Linq; using Giotto;
        namespace App
        {
            public partial class M { public static void F(int i, ref int o) => o = i; }
            public partial class Stage { public static void F(int i, ref int o) => o = i; }
        }
        public static class Probe
        {
            public static string Run()
            {
                using var run = Simulation.Start<App.M>();
                var shown = new List<(int Time, int Sample)>();
                for (var time = 1; time < LENGTH; time++)
                {
                    run.Module.S = time;
                    SWITCH
                    run.Advance(TimeSpan.FromMicroseconds(1));
                    if (run.Module.A != shown.LastOrDefault().Sample) shown.Add((time, run.Module.A));
                }

                return shown.Zip(shown.Skip(1), (old, next) => next.Time - old.Sample).Skip(1).Max().ToString();
            }
        }
        """;

    private const string Stage = """
        template Stage {
          input int x;
          public task t [wcet=30us] { input int i; output int o; uses f(i, o); }
          start mode m [4ms] { task [1] t(x); }
        }
        """;

    [TestMethod]
    [DataRow(10_000, "1 1 1 1", 1, "")]
    [DataRow(100_000, "5 2 20 5", 5, "--keep-let")]
    [DataRow(60_000, "10 6 12", 4, "")]
    [DataRow(100_000, "10 3 7", 7, "")]
    public void TheWorstChangeTakesThePrintedTime(int period, string frequencies, int updates, string flags)
    {
        var tasks = frequencies.Split(' ');
        var update = $"actuator [{updates}] a := t{tasks.Length - 1}.o;";
        using var program = new TunedProgram(TunedProgram.Chain(period, tasks, "10us", update));
        program.Tune($"{flags} --effort 10");
        var toActuator = (long)program.Analyze()["chains"]![0]!["updates"]![0]!["maxReactionUs"]!;
        Assert.AreEqual(toActuator, program.Printed[^1]);
        Assert.AreEqual(toActuator, Simulate(program, 6 * period, "", "M"));
    }

    [TestMethod]
    public void SoDoesOneThroughInstances()
    {
        using var program = new TunedProgram(Stage, """
            module M {
              import Stage;
              sensor int s;
              actuator int a;
              task t [wcet=10us] { input int i; output int o; uses f(i, o); }
              instance first = Stage(x = s); second = Stage(x = t.o);
              start mode m [6ms] { task [3] t(first.t.o); actuator [2] a := second.t.o; }
            }
            """);
        program.Tune("--effort 10");
        Assert.AreEqual(program.Printed[^1], Simulate(program, 80_000, "", "M", "Stage"));
    }

    [TestMethod]
    public void NoSwitchOfModesMakesAChainSlowerThanPrinted()
    {
        using var program = new TunedProgram(Stage, """
            module M {
              import Stage;
              sensor int s; boolean other;
              actuator int a;
              task t [wcet=10us] { input int i; output int o; uses f(i, o); }
              task u [wcet=10us] { input int i; output int o; uses f(i, o); }
              instance first = Stage(x = s);
              start mode one [3ms] { task [1] t(first.t.o); [1] u(t.o); actuator [1] a := u.o; mode [1] if other then two; }
              mode two [5ms] { task [1] t(first.t.o); [2] u(t.o); actuator [2] a := u.o; mode [1] if !other then one; }
            }
            """);
        program.Tune("--effort 10");
        Assert.Contains("A mode switch can shift 'M' against the other modules", program.Output);
        var seen = Simulate(program, 600_000, "run.Module.Other = time / 3_100 * 7 % 11 < 5;", "M", "Stage");

        // The instance alone can take 4 ms to its next sample, and mode two 5 ms to its next release.
        Assert.IsInRange(8_000, program.Printed[^1], seen);
    }

    private static long Simulate(TunedProgram program, int length, string switching, params string[] modules)
    {
        var probe = Probe.Replace("LENGTH", $"{length}").Replace("SWITCH", switching);
        var files = modules.Select(name => new SourceFile($"{name}.tdl", program.Text(name)));
        var seen = new TestProject([.. files, new SourceFile("Probe.cs", probe)]).Probe();
        return long.Parse(seen, System.Globalization.CultureInfo.InvariantCulture);
    }
}
