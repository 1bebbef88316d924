using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>The compiler refuses a plain switch exactly if trying all its times finds one inside a window.</summary>
[TestClass]
public sealed class RandomSwitchTests
{
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void ASwitchIsRefusedExactlyIfItCutsAWindow(bool isInstance)
    {
        var rounds = Mutations.Rounds(3_000);
        var refused = 0;
        for (var seed = 1; seed <= rounds; seed++)
        {
            var dice = new Dice(isInstance ? -seed - rounds : seed);
            var period = dice.Pick(12, 60, dice.Between(2, 100), dice.Between(100, 100_000), int.MaxValue - seed);
            var change = Activity(dice, period, dice.Between(1, dice.Pick(1, 4, 12)));
            var invocation = Invocation(dice, change);
            var isExempt = dice.Chance(10);
            var texts = Texts(invocation, change, isExempt ? dice.Pick("abort", "background") : "", isInstance);

            var cuts = !isExempt && change.Cuts(invocation);
            var diagnostics = Compile.Tdl(texts).Diagnostics;
            var context = string.Join('\n', [.. texts, .. diagnostics]);
            Assert.AreEqual(cuts, diagnostics.Any(), context);
            Assert.IsTrue(diagnostics.All(item => item.Problem.Code is "GIO2008" or "GIO2046"), context);
            refused += cuts ? 1 : 0;
        }

        Assert.IsInRange(rounds / 4, rounds * 3 / 4, refused);
    }

    private static Beat Activity(Dice dice, int period, int wanted)
    {
        var frequency = Math.Min(wanted, period);
        var latest = (period / frequency) - 1;
        return new Beat(period, frequency, dice.Pick(0, latest, dice.Between(0, latest)), null);
    }

    // Half of the windows end at most 1 us from the longest that the switch allows.
    private static Beat Invocation(Dice dice, Beat change)
    {
        var frequency = dice.Chance(50) ? dice.Between(1, 40) : (int)change.Frequency * dice.Between(1, 4);
        var beat = Activity(dice, (int)change.Period, frequency);
        var slot = beat.Period / beat.Frequency;
        var room = Enumerable.Range(0, frequency).Min(k => change.NextStart(beat.Start(k)) - beat.Start(k));
        return dice.Between(0, 3) switch
        {
            0 => beat,
            1 => beat with { Let = dice.Between(1, (int)slot) },
            _ => beat with { Let = Math.Clamp(room + dice.Between(-1, 1), 1, slot) },
        };
    }

    private static string[] Texts(Beat invocation, Beat change, string exemption, bool isInstance)
    {
        var values = new Dictionary<string, long>
        {
            ["p"] = change.Period,
            ["f"] = invocation.Frequency,
            ["o"] = invocation.Offset,
            ["l"] = invocation.Let ?? 0,
            ["g"] = change.Frequency,
            ["q"] = change.Offset,
        };
        var length = exemption == "background" ? ", background" : invocation.Let is null ? "" : ", let=l";
        var body = $$"""
            task t { output int n; uses run(n); }
            start mode a [period=p] {
              task [freq=f, offset=o{{length}}] t();
              mode [freq=g, offset=q{{(exemption == "abort" ? ", abort" : "")}}] b;
            }
            mode b [period=1ms] { }
            """;
        var settings = values.Select(item => $"{item.Key} = {item.Value}");
        return isInstance
            ?
            [
                $"template T {{ parameter int {string.Join(", ", values.Keys)};\n{body} }}",
                $"module M {{ import T; instance i = T({string.Join(", ", settings)}); }}",
            ]
            : [$"module M {{ const {string.Join("; ", settings)};\n{body} }}"];
    }
}
