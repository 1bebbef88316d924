using Giotto.App;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Replays;

/// <summary>What becomes of inputs that come before time 0, or that logical time cannot place.</summary>
[TestClass]
public sealed class OtherThreadTests
{
    // The constructor raises some pulses. The setter has another thread act, and waits for it, at 10 ms.
    private const string Program = """
        //// Encoder.xg
        program Encoder {
          port bool armed; int bias;
          event bool pulse; bool index;
          task arm(int offset) output (bool up) { up = true; }
          { begin react { release arm(bias)(armed); } until [10 time]; end }
        }
        //// Encoder.cs
        namespace App;
        public partial class Encoder
        {
            readonly System.Threading.Thread _other;

            public Encoder(ModuleView<Encoder> inputs, Func<int> pulses, string act)
            {
                for (var left = pulses(); left > 0; left--) inputs.Module.RaisePulse();
                _other = new(() =>
                {
                    if (act == "raise") { inputs.Module.RaiseIndex(); inputs.Module.RaiseIndex(); }
                    if (act == "feed") inputs.Module.Bias = 1;
                });
            }

            void SetArmed(bool armed) { if (armed) { _other.Start(); _other.Join(); } }
        }
        """;

    private static readonly Lazy<IReadOnlyList<ModuleDefinition>> Modules = new(() => new TestProject(Program).LoadModules());

    [TestMethod]
    public async Task EventsBeforeTimeZeroAreAllKeptAndLeaveRoomForLaterOnes()
    {
        var run = await Run(RunKind.RealTime, 70_000, "raise", new VirtualClock().Configure);
        Assert.AreEqual(70_000, run.Rows.Count(row => row == "0,event,Encoder.pulse,true"));
        Assert.AreEqual(2, run.Rows.Count(row => row == "10000,event,Encoder.index,true"));
        Assert.StartsWith("70,000 events were raised before time 0", run.Warnings.Single());
    }

    [TestMethod]
    [DataRow("raise", "Another thread raised 'Encoder.index' while the simulation was at 10 ms.")]
    [DataRow("feed", "Another thread set an input of 'Encoder' while the simulation was at 10 ms.")]
    public async Task ASimulationSaysOnceThatItCannotBeRepeated(string act, string warning)
    {
        var run = await Run(RunKind.Simulated, 1, act, _ => { });
        Assert.StartsWith(warning, run.Warnings.Single());
    }

    [TestMethod]
    public async Task AnEventThatAWholeTraceLacksDoesNotOccurInItsReplay()
    {
        using var folder = new TempFolder();
        var recorded = await Run(RunKind.Simulated, 1, "rest", options => options.TraceFile = folder["trace.csv"]);
        var replay = await Run(RunKind.Simulated, 1, "raise", options => options.InputsFile = folder["trace.csv"]);
        Lines.AreEqual(recorded.Rows, replay.Rows);
        Assert.IsEmpty(recorded.Warnings.Concat(replay.Warnings));
    }

    private static Task<ObservedRun> Run(RunKind kind, int pulses, string act, Action<MachineOptions> configure) =>
        new ObservedRun(Modules.Value, kind, configure + (options => options.Use<Func<int>>(() => pulses).Use(act))).Complete();
}
