using Giotto.Easm;
using static Giotto.Compiler.Tests.Easm.Machines;

namespace Giotto.Compiler.Tests.Easm;

[TestClass]
public sealed class CompositionTests
{
    [TestMethod]
    public void MachinesShareTheirEnvironmentAndOneOrderOfTriggers() => Assert.AreEqual("1.5:N.first 1.5:second", Trace(
        Assemble(
            true,
            "environment signal hall.bell; psh(1); tmp(Later:); pop; ret; Later: psh(1); emp(hall.bell)(B:); pop; ret; B: com(second); ret",
            "environment signal hall.bell; psh(1); emp(hall.bell)(B:); pop; ret; B: com(first); ret"),
        "1.5:hall.bell").Brief());

    [TestMethod]
    public void OneMachineReadsWhatAnotherWrites() => Assert.AreEqual("0:frame=7 0:N.seen=7", Trace(Assemble(
        true,
        "internal int x = 7; output int frame; function put copies x to frame; wrt(put); ret",
        "output int M.frame; internal int y; output int seen; function get copies M.frame to y; function put copies y to seen; red(get); wrt(put); ret"))
        .Brief("actuator"));

    [TestMethod]
    public void MachinesOfSeveralProjectsAreCheckedAtLoad() => Assert.StartsWith(
        "error GIO4008: 'M' and 'N' cannot be composed", Trace(Assemble(true, "internal int x; ret", "output int M.x; ret")).Single());

    [TestMethod]
    [DataRow("wrt(put)", "", "'wrt' takes zero time")]
    [DataRow("psh(3); snd(clk)(put); trm(clk)(put); pop", "", "cannot be called back")]
    [DataRow("psh(3); snd(bell)(put); pop", "", "knows no signal of this one but 'clk'")]
    [DataRow("psh(1); snd(clk)(put); pop", "", "takes 2 ticks at least")]
    [DataRow("nop", "environment signal M.bell;", "shares the environment port 'bell'")]
    public void WhatCouldNotTravelIsRefused(string code, string more, string reason)
    {
        var machines = Assemble(
            true, $"environment signal bell; internal int x; output int w.x; function put copies x to w.x; {code}; ret", $"output int w.x; {more} ret");
        using var cluster = new Cluster([.. machines.Select(machine => new InterpretedMachine(machine))], "M:a", "N:b");
        var error = Assert.ThrowsExactly<GiottoException>(() => cluster.Start("b"));
        Assert.AreEqual("GIO6007", error.Code);
        Assert.Contains(reason, error.Message);
    }

    [TestMethod]
    public async Task EveryPlacementGivesTheTraceOfOneProcess()
    {
        var (random, frames) = (new Random(7), 0);
        for (var round = 0; round < Mutations.Rounds(4); round++)
        {
            using var folder = new TempFolder();
            var machines = Assemble(true, [.. Enumerable.Range(0, 3).Select(index => Talker(index, random))]);
            var inputs =
                string.Join(' ', Enumerable.Range(0, 12).Select(step => $"{(step * 7) + random.Next(6)}.{random.Next(2) * 5}:{"MNO"[random.Next(3)]}.bell"));
            var file = Inputs(folder, inputs);
            using var cluster = new Cluster([.. machines.Select(machine => new InterpretedMachine(machine))], "M:a", "N:b", $"O:{"abc"[round % 3]}")
            {
                IsSimulated = true,
                Bus = new EmbeddedBus { Loss = 0.03, Duplication = 0.05, Jitter = TimeSpan.FromMilliseconds(round % 2) },
                Configure = options => (options.Duration, options.InputsFile) = (TimeSpan.FromMilliseconds(100), file),
            };
            cluster.StartAll();
            var alone = Placements.Sorted(Trace(machines, inputs));
            Lines.AreEqual(alone, await cluster.Finish());
            frames += alone.Count(row => row.Contains(",signal,", StringComparison.Ordinal));
        }

        Assert.IsGreaterThan(100, frames);
    }

    [TestMethod]
    public async Task NodesThatHoldReplayToTheSameRows()
    {
        static void Limit(MachineOptions options) => options.Duration = TimeSpan.FromMilliseconds(200);

        var random = new Random(8);
        List<string> rows = [];
        for (var round = 0; round < Mutations.Rounds(4); round++)
        {
            using var folder = new TempFolder();
            var machines = Assemble(true, [.. Enumerable.Range(0, 3).Select(index => Talker(index, random))]);
            var modules = machines.ConvertAll(ModuleDefinition (machine) => new InterpretedMachine(machine));
            var bells = Enumerable.Range(0, 25)
                .Select(step => $"{(step * 7) + random.Next(6)}.{random.Next(2) * 5}:{"MNO"[random.Next(3)]}.bell");
            var file = Inputs(folder, string.Join(' ', bells));
            string[] placement = ["M:a", "N:b", $"O:{"cabc"[round % 4]}"];
            using var cluster = new Cluster(modules, placement)
            {
                Bus = new EmbeddedBus { Loss = 0.1, Duplication = 0.05, Jitter = TimeSpan.FromMilliseconds(1 + (round % 3)) },
                Configure = options =>
                {
                    Limit(options);
                    NodeTraces.Record(options, folder);
                    options.InputsFile = file;
                },
            };
            cluster.StartAll();
            await cluster.Finish();
            rows.AddRange(NodeTraces.CheckReplays(modules, placement, folder, Limit));
        }

        Assert.IsGreaterThan(20, rows.Count(row => row.Contains(",miss,", StringComparison.Ordinal)));
        Assert.IsGreaterThan(20, rows.Count(row => row.Contains(",received,", StringComparison.Ordinal)));
    }

    // All write one port and listen to the next, on a period, on a bell and in answer to each other.
    private static string Talker(int index, Random random) => $"""
        environment signal bell
        output long w.word; output signal w.s{index}; output signal w.s{(index + 1) % 3}
        internal long time; internal long heard; output long echo
        function stamp copies w.s{index} to time; function say copies time to w.word
        function hear copies w.word to heard; function show copies heard to echo
        psh(1); emp(bell)(Rung:); emp(w.s{(index + 1) % 3})(Heard:); pop
        Beat:  psh({random.Next(9, 40)}); tmp(Beat:); pop
        Say:   red(stamp); psh({random.Next(2, 9)}); snd(clk)(say)(w.s{index}); pop; ret
        Rung:  psh({random.Next(1, 3)}); emp(bell)(Rung:); pop; jmp(Say:)
        Heard: red(hear); wrt(show); psh({random.Next(1, 4)}); emp(w.s{(index + 1) % 3})(Heard:); pop; jmp(Say:)
        """;
}
