using Giotto.Compiler.Tests.Support;
using Giotto.ECode;

namespace Giotto.Compiler.Tests;

/// <summary>Templates, windows and guards must leave the programs of the 2004 language as they were.</summary>
[TestClass]
public sealed class MachineSyntaxTests
{
    [TestMethod]
    public void NoNewWordIsReserved()
    {
        var module = Compile.Module("""
            module template {
              const abort = 2; background = 1; offset = 3; instance = 4;
              type parameter; template = int;
              sensor
                parameter min;
                template h;
              actuator
                template let;
                parameter safe;
              task t [0] { input template parameter; output int instance := offset; uses f(parameter, instance); }
              start mode m [12] {
                task [abort] t(h);
                actuator [offset] let := t.instance;
                mode [background] n;
              }
              mode n [12] { mode [abort] m; }
            }
            """);
        Assert.AreEqual("EC02", System.Text.Encoding.ASCII.GetString(module.Bytes, 0, 4));
        Assert.AreEqual("2 3 1", string.Join(' ', module.Code.Modes[0].Activities().Select(item => item.Frequency)));
        Assert.AreEqual(new ModeSwitch(2, -1, 0, 6), module.Code.Modes[1].Switches.Single());
    }

    [TestMethod]
    public void PortsInOneDeclarationAreThoseOfSeveral()
    {
        static byte[] With(string comma) => Compile.Module("""
            module M {
              sensor int a uses f, b;
              actuator int c := 1 uses g, d;
              task t { input int i, j; output int o := 1, p; state int q, r init h; uses k(); }
            }
            """.Replace(",", comma, StringComparison.Ordinal)).Bytes;

        CollectionAssert.AreEqual(With("; int"), With(","));
    }

    [TestMethod]
    [DataRow("[1]", "motor := s", PortKind.Output)]
    [DataRow("[1]", "motor := 0", PortKind.Actuator)]
    [DataRow("[1, abort]", "motor := s", PortKind.Actuator)]
    [DataRow("[1, abort]", "t.motor := s", PortKind.Output)]
    public void ABareNameIsTheActuatorExceptInASwitchOf2004(string attributes, string assignment, object kind)
    {
        var code = Compile.Module($$"""
            module M {
              sensor int s;
              actuator int motor;
              task t { output int motor; uses f(motor); }
              start mode a [10ms] { mode {{attributes}} b { {{assignment}}; } }
              mode b [10ms] { task [1] t(); }
            }
            """).Code;
        Assert.AreEqual(kind, code.Ports[code.Drivers.OfType<SwitchDriver>().Single().Targets.Single()].Kind);
    }

    [TestMethod]
    [DataRow(2, 40, "GIO2049")]
    [DataRow(1, 17, "GIO2049")]
    [DataRow(1, 16, "")]
    [DataRow(100, 8, "GIO2048")]
    [DataRow(100, 2, "GIO2048")]
    [DataRow(99, 2, "")]
    public void TooManyOrTooDeepInstancesAreRefused(int width, int depth, string expected)
    {
        string Level(int level) => level == depth
            ? $"template T{level} {{ }}"
            : $"{(level == 0 ? "module" : "template")} T{level} {{ import T{level + 1}; instance "
                + string.Concat(Enumerable.Range(0, width).Select(index => $"i{index} = T{level + 1}(); "))
                + "}";

        var result = Compile.Tdl([.. Enumerable.Range(0, depth + 1).Select(Level)]);
        Assert.AreEqual(expected, string.Join(' ', result.Diagnostics.Select(item => item.Problem.Code).Distinct()));
    }

    [TestMethod]
    public void SwitchesThatRepeatTooSeldomAreRefused()
    {
        var modes = Enumerable.Range(0, 500).Select(index =>
            $"mode m{index} [10000h] {{ task [1999999973, offset=5us, let=1us] t(); mode [1999999973] a; }}");
        var result = Compile.Tdl($"module M {{ task t {{ uses f(); }} start mode a [1s] {{ }} {string.Concat(modes)} }}");
        Assert.AreEqual("GIO2047", result.Diagnostics[0].Problem.Code);
    }

    [TestMethod]
    public void SlotsAreThoseOfExactArithmetic()
    {
        var random = new Random(15);
        for (var round = 0; round < 5_000; round++)
        {
            var period = random.NextInt64(1, round % 2 == 0 ? 100 : 36_000_000_000_000);
            var frequency = (int)random.NextInt64(1, Math.Min(period, int.MaxValue) + 1);
            var slot = random.NextInt64(0, 3L * frequency);
            var begin = 7 + (long)((Int128)slot * period / frequency);
            var rhythm = new Rhythm(period, frequency, Offset: 7);
            Assert.AreEqual((begin, slot, slot - 1), (rhythm.At(slot), rhythm.SlotAt(begin), rhythm.SlotAt(begin - 1)));
        }
    }

    [TestMethod]
    public void AGetterMayFillAStructInItsPlace()
    {
        var project = new TestProject("""
            //// Scope.tdl
            module Scope {
              type Sweep = System.Numerics.Vector2;
              sensor Sweep probe uses read;
              actuator Sweep screen;
              start mode on [10ms] { actuator [1] screen := probe; }
            }
            //// Scope.cs
            namespace App;
            public partial class Scope
            {
                void Read(ref System.Numerics.Vector2 sweep, TaskTime time) =>
                    sweep += new System.Numerics.Vector2(1, time.Release.Milliseconds);
            }
            //// Probe.cs
            public static class Probe
            {
                public static string Run()
                {
                    using var run = Simulation.Start<App.Scope>();
                    run.Advance(TimeSpan.FromMilliseconds(30));
                    return $"{run.Module.Screen.X} {run.Module.Screen.Y}";
                }
            }
            """);
        Assert.AreEqual("3 60", project.Probe());
    }

    [TestMethod]
    public void ATemplateOfAnotherProjectHasInstancesWithTheirOwnTiming()
    {
        var library = new TestProject(
            """
            //// Blinker.tdl
            template lamps.Blinker {
              parameter int cycle; Tint tint = Tint.Red;
              input int step;
              public type Tint;
              public task count { input int step; output int n; uses count(step, n); }
              start mode on [period=cycle] { task [1] count(step); }
            }
            //// Blinker.cs
            namespace lamps;
            public enum Tint { Red, Green }
            public partial class Blinker { static void Count(int step, ref int n) => n += step; }
            """);
        const string App = """
            //// Panel.tdl
            module Panel {
              import lamps.Blinker;
              instance
                quick = Blinker(cycle = 10ms, step = 1);
                slow = Blinker(cycle = 25ms, tint = Blinker.Tint.Green, step = quick.count.n);
            }
            //// Probe.cs
            public static class Probe
            {
                public static string Run()
                {
                    using var run = Simulation.Start<App.Panel>();
                    run.Advance(TimeSpan.FromMilliseconds(75));
                    var panel = run.Module;
                    return $"{panel.Quick.Count.N} {panel.Slow.Count.N} {panel.Slow.Tint} {GiottoApp.Modules.Count}";
                }
            }
            """;

        // The slow one adds what the quick one had counted at 0, 25 and 50 ms.
        Assert.AreEqual("7 7 Green 1", new TestProject(App, "App", library).Probe());
        var wrong = new TestProject(App.Replace("10ms", "0", StringComparison.Ordinal), "App", library).CompileTdl();
        Assert.StartsWith(
            "In 'Panel.quick', an instance of 'lamps.Blinker': The period", wrong.Diagnostics.Single().Problem.Message);
    }
}
