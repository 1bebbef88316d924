using Giotto.Compiler.Tests.Analysis;

namespace Giotto.Compiler.Tests.Tuning;

/// <summary>Tuning against published figures, and against a search through every offset.</summary>
[TestClass]
public sealed class OptimalityTests
{
    // Günzel and Becker, RTAS 2025.
    [TestMethod]
    [DataRow(new[] { 10, 1, 10 }, 40, 31)]
    [DataRow(new[] { 20, 50, 5, 20 }, 160, 155)]
    [DataRow(new[] { 10, 50, 10, 50 }, 210, 170)]
    public void OffsetsAloneGiveThePublishedFigures(int[] periods, int before, int after)
    {
        var chain = TunedProgram.ChainFlag(periods.Length);
        using var program = new TunedProgram(TunedProgram.Chain(100_000, periods.Select(period => $"{100 / period}"), "10us"));
        program.Tune($"--keep-let {chain}");
        Assert.MatchesRegex($"{before} ms +{after} ms +M.t0", program.Output);
        Assert.AreEqual(after * 1_000, (long)program.Analyze(chain)["chains"]![0]!["maxReactionUs"]!);
        Assert.IsTrue(program.IsCalledOptimal);
        Assert.DoesNotContain("let", program.Text("M"));
    }

    [TestMethod]
    public void FourTasksReactWithinTwelveMilliseconds()
    {
        using var program = new TunedProgram(TunedProgram.Chain(10_000, ["1", "1", "1", "1"], "10us", "actuator [1] a := t3.o;"));
        program.Tune();

        // Each LET is 10 us of work, 20 us for the instant, 10 us of spin and the margin.
        Assert.MatchesRegex("50 ms +10.96 ms +M.t0", program.Output);
        Assert.AreEqual(10_960, (long)program.Analyze()["chains"]![0]!["updates"]![0]!["maxReactionUs"]!);
        Assert.AreEqual("safe", program.Verdicts());
        Assert.IsTrue(program.IsCalledOptimal);
    }

    [TestMethod]
    [DataRow("even")]
    [DataRow("with LETs")]
    [DataRow("uneven")]
    [DataRow("with fixed offsets")]
    public void NoOffsetsBeatThoseOfARandomChain(string kind)
    {
        foreach (var random in Enumerable.Range(0, Mutations.Rounds(15)).Select(seed => new Random(seed)))
        {
            int[] frequencies = kind == "uneven" ? [7, 9, 10, 12, 14, 15, 18] : [4, 5, 6, 10, 12, 15, 20, 30];
            var beats = random.GetItems(frequencies, random.Next(2, 5))
                .Select(frequency => Beat.Random(random, 60, frequency))
                .Select(beat => kind == "even" ? beat with { Offset = 0, Let = null } : beat)
                .ToList();
            var isFixed = beats.ConvertAll(_ => kind == "with fixed offsets" && random.Next(2) == 0);
            var attributes = beats.Select((beat, index) =>
                isFixed[index] ? beat.Attributes.Replace($"offset={beat.Offset}us", $"offset=c{beat.Offset}") : beat.Attributes);
            var constants = string.Concat(Enumerable.Range(0, 15).Select(time => $"c{time} = {time}us; "));
            var source = TunedProgram.Chain(60, attributes, wcet: null).Replace("sensor", $"const {constants} sensor");

            using var program = new TunedProgram(source);
            program.Tune($"--keep-let {TunedProgram.ChainFlag(beats.Count)}");
            var written = beats.Select((beat, index) => beat with { Offset = (int)program.Written($"t{index}", "offsetUs")! });
            var best = AllOffsets(beats, isFixed).Min(MaxReaction);
            Assert.AreEqual(best, MaxReaction([.. written]), source);
            Assert.AreEqual(best, program.Printed[0], source);
            Assert.IsTrue(program.IsCalledOptimal, source);
        }
    }

    [TestMethod]
    public void SeveralChainsAreCalledOptimalOnlyIfTheyAre()
    {
        int[][] chains = [[0, 1, 3], [0, 2, 3], [1, 2]];
        var results = Enumerable.Range(0, Mutations.Rounds(30)).Select(seed => new Random(seed)).Select(random =>
        {
            var beats = random.GetItems([5, 6, 10, 12, 15, 20], 4).Select(frequency => new Beat(60, frequency)).ToList();
            using var program = new TunedProgram($$"""
                module M {
                  task t0 { output int o; uses f(o); }
                  task t1 { input int i; output int o; uses f(o); }
                  task t2 { input int i, j; output int o; uses f(o); }
                  task t3 { input int i, j; output int o; uses f(o); }
                  start mode m [60us] {
                    task [{{beats[0].Frequency}}] t0(); [{{beats[1].Frequency}}] t1(t0.o);
                      [{{beats[2].Frequency}}] t2(t0.o, t1.o); [{{beats[3].Frequency}}] t3(t1.o, t2.o);
                  }
                }
                """);
            program.Tune("--chain M.t0,M.t1,M.t3 --chain M.t0,M.t2,M.t3 --chain M.t1,M.t2");
            var best = AllOffsets(beats, [true, false, false, false])
                .Min(all => chains.Max(chain => MaxReaction([.. chain.Select(task => all[task])])));
            Assert.IsTrue(program.Printed.Max() == best || (program.Printed.Max() > best && !program.IsCalledOptimal), program.Output);
            return program.Printed.Max() == best;
        });
        Assert.IsGreaterThanOrEqualTo(Mutations.Rounds(27), results.Count(isBest => isBest));
    }

    [TestMethod]
    public void ARateOfThirtyHertzComesWithinMicrosecondsOfItsBest()
    {
        using var program = new TunedProgram(TunedProgram.Chain(1_000_000, ["100", "30", "30"], "10us"));
        program.Tune($"--margin 0 {ToolFolder.FreeMachine} {TunedProgram.ChainFlag(3)} --effort 10");

        // One of any three slots of 33.3 ms spans four samples of 10 ms. The three LETs add 30 us.
        Assert.IsInRange(40_028, 40_032, program.Printed[0]);
    }

    // It knows only that a change is seen by the first job that begins after it, and shows when that one ends.
    private static long MaxReaction(List<Beat> chain)
    {
        static int Shown(int time, Beat beat)
        {
            var job = Math.Max(0, (time / beat.Period) - 1) * beat.Frequency;
            while (beat.Release(job) < time)
            {
                job++;
            }

            return beat.End(job);
        }

        return Enumerable.Range(chain[0].Frequency, chain[0].Frequency)
            .Select(chain[0].Release)
            .Max(sample => chain.Aggregate(sample + 1, Shown) - sample);
    }

    private static IEnumerable<List<Beat>> AllOffsets(List<Beat> beats, List<bool> isFixed)
    {
        IEnumerable<Beat> Choices(Beat beat, int index) => isFixed[index]
            ? [beat]
            : Enumerable.Range(0, (beat.Period + beat.Frequency - 1) / beat.Frequency).Select(offset => beat with { Offset = offset });

        return beats.Select(Choices).Aggregate(
            (IEnumerable<List<Beat>>)[[]],
            (all, choices) => all.SelectMany(_ => choices, (chosen, next) => (List<Beat>)[.. chosen, next]));
    }
}
