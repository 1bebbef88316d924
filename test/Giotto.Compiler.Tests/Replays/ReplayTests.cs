using Giotto.App;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Replays;

/// <summary>Whatever enters a real run from outside is in its trace once, where it took effect.</summary>
[TestClass]
public sealed class ReplayTests
{
    private const string Programs = """
        //// Gong.xg
        program Gong {
          port int strokes; bool raised;
          event bool struck; bool echo; bool visitor;
          task tally() output (int n) { n++; }
          task lift() output (bool up) { up = true; }
          {
            whenever remember [struck] react { release tally()(strokes); } until [5 time];
            begin react { release lift()(raised); } until [10 time]; end
          }
        }
        //// Probe.easm
        internal int depth = 7
        function sound writes depth
        psh(5)
        cal(clk)(sound)
        pop
        ret
        //// Dice.tdl
        module Dice {
          task roll { output int sum init seed; state int step init seed; uses roll(sum, step); }
          start mode on [10ms] { task [1] roll(); }
        }
        //// Functions.cs
        namespace App;
        public partial class Gong
        {
            readonly ModuleView<Gong> _inputs;
            readonly Action<double> _compute;

            public Gong(ModuleView<Gong> inputs, Action<double> compute)
            {
                _inputs = inputs;
                _compute = compute;
                inputs.Module.RaiseStruck();
            }

            void SetRaised(bool raised)
            {
                if (raised)
                {
                    _compute(8);
                    System.Threading.Tasks.Task.Factory
                        .StartNew(() => _inputs.Module.RaiseVisitor(), System.Threading.Tasks.TaskCreationOptions.LongRunning)
                        .Wait();
                    _inputs.Module.RaiseEcho();
                }
            }
        }

        public partial class Probe(Action<double> compute)
        {
            void Sound(ref int depth) => compute(500);
        }

        public partial class Dice
        {
            static int _seeds;
            static int Seed() => 100 * ++_seeds;
            static void Roll(ref int sum, ref int step) => sum += step;
        }
        """;

    [TestMethod]
    public async Task EarlyEventsLateCallsAndInitialValuesReplay()
    {
        using var folder = new TempFolder();
        var modules = new TestProject(Programs).LoadModules();
        var clock = new VirtualClock();
        var live = await Run(modules, RunKind.RealTime, options =>
        {
            clock.Configure(options);
            options.Use<Action<double>>(clock.Compute).TraceFile = folder["live.csv"];
        });
        string[] expected =
        [
            "0,event,Gong.struck,true",
            "5000,completion,Probe.sound,discarded",
            "10000,event,Gong.echo,true",
            "18000,event,Gong.visitor,true",
        ];
        Lines.AreEqual(expected, live.Where(row => row.Split(',')[1] is "event" or "completion"));
        Assert.Contains("10000,output,Dice.roll.sum,300", live);

        var replay = await Run(modules, RunKind.Simulated, options =>
            options.Use<Action<double>>(_ => { }).InputsFile = folder["live.csv"]);
        Lines.AreEqual(live, replay);
    }

    private static async Task<List<string>> Run(
        IReadOnlyList<ModuleDefinition> modules, RunKind kind, Action<MachineOptions> configure)
    {
        var run = await new ObservedRun(modules, kind, configure).Complete();
        return Placements.Sorted(run.Rows);
    }
}
