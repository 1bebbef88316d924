using Giotto.Compiler.Analysis;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>Verdicts on random task sets, against a scheduler that is simulated a microsecond at a time.</summary>
[TestClass]
public sealed class RandomScheduleTests
{
    private const int Horizon = 720;

    private static readonly int[] Periods = [12, 20, 24, 30, 60];

    [TestMethod]
    [DataRow("DeadlineMonotonic", 1)]
    [DataRow("DeadlineMonotonic", 2)]
    [DataRow("NonPreemptiveEdf", 1)]
    [DataRow("NonPreemptiveEdf", 2)]
    [DataRow("EDF", 1)]
    [DataRow("EDF", 3)]
    public void WhatIsCalledSafeNeverMisses(string policy, int cores)
    {
        var safe = 0;
        foreach (var random in Enumerable.Range(0, Mutations.Rounds(300)).Select(seed => new Random(seed)))
        {
            var (modules, text) = Generate(random, mostModules: 2 + (2 * cores), mostModes: 3);
            var delay = random.Next(3) / 2;
            if (Judge(modules, policy, cores, delay).Safety == Safety.Safe)
            {
                safe++;
                Assert.IsFalse(Enumerable.Range(0, 6).Any(run => Misses(modules, policy, cores, delay, random, isWorstCase: run < 4)), text);
            }
        }

        Assert.IsInRange(Mutations.Rounds(30), Mutations.Rounds(270), safe);
    }

    [TestMethod]
    [DataRow("EDF", 0)]
    [DataRow("EDF", 2)]
    [DataRow("DeadlineMonotonic", 0)]
    public void WithOneModeOnOneCoreTheVerdictIsExact(string policy, int delay)
    {
        var missed = Enumerable.Range(0, Mutations.Rounds(300)).Select(seed => new Random(seed)).Count(random =>
        {
            var (modules, text) = Generate(random, mostModules: 5, mostModes: 1);
            var misses = Misses(modules, policy, 1, delay, random, isWorstCase: true);
            Assert.AreEqual(misses ? Safety.Unsafe : Safety.Safe, Judge(modules, policy, 1, delay).Safety, text);
            return misses;
        });
        Assert.IsInRange(Mutations.Rounds(30), Mutations.Rounds(270), missed);
    }

    private static Verdict Judge(List<TimedModule> modules, string policy, int cores, int delay) =>
        new Schedulability(modules, _ => delay) is var tasks && policy == "EDF"
        ? tasks.UnderEdf(cores)
        : tasks.Under(Enum.Parse<Policy>(policy), cores);

    // A module that the compiler refuses, for asking more than a core, is left out.
    private static (List<TimedModule> Modules, string Text) Generate(Random random, int mostModules, int mostModes)
    {
        List<string> texts = [.. Enumerable.Range(0, random.Next(1, mostModules + 1)).Select(index =>
        {
            var (tasks, modes) = (Enumerable.Range(0, random.Next(1, 4)).ToList(), random.Next(1, mostModes + 1));
            string Mode(int mode, int period) => $"{(mode == 0 ? "start " : "")}mode m{mode} [{period}us] {{ task "
                + string.Concat(tasks.Where(task => task == 0 || random.Next(4) > 0)
                    .Select(task => $"[{random.GetItems([.. Enumerable.Range(1, 3).Where(f => period % f == 0)], 1)[0]}] t{task}(); "))
                + (modes > 1 ? $"mode [1] if g() then m{(mode + 1) % modes}; }} " : "} ");
            return $"module M{index} {{ {string.Concat(tasks.Select(task => $"task t{task} [wcet={random.Next(1, 5)}us] {{ uses f(); }} "))}"
                + $"{string.Concat(Enumerable.Range(0, modes).Select(mode => Mode(mode, Periods[random.Next(Periods.Length)])))}}}";
        })];
        var compiled = TdlCompiler.Compile(texts.Select((text, index) => TdlCompiler.Parse(new SourceFile($"M{index}.tdl", text))), []);
        return (new TimingModel(compiled.Modules, [], new Dictionary<string, long>()).Modules, string.Join('\n', texts));
    }

    private static bool Misses(List<TimedModule> modules, string policy, int cores, int delay, Random random, bool isWorstCase)
    {
        var (modes, jobs) = (modules.ConvertAll(module => (Mode: module.Modes[0], Since: 0L)), new List<Job>());
        for (var now = 0L; now <= Horizon; now++)
        {
            if (jobs.Exists(job => job.End - delay <= now))
            {
                return true;
            }

            for (var index = 0; index < modes.Count; index++)
            {
                var (mode, since) = modes[index];
                if (now > since && (now - since) % mode.Period == 0 && mode.Switches.Count > 0 && random.Next(2) == 0)
                {
                    (mode, since) = modes[index] = (modules[index].Modes.Single(other => other.Name == mode.Switches[0].Target), now);
                }

                jobs.AddRange(mode.Slots.Where(slot => (now - since) % slot.Let == 0).Select(slot =>
                    new Job(slot.Let, now + slot.Let, random.Next())
                    {
                        Left = isWorstCase
                        ? slot.Task.Wcet!.Value
                        : random.NextInt64(slot.Task.Wcet!.Value) + 1
                    }));
            }

            var running = jobs.OrderBy(job => policy == "NonPreemptiveEdf" && !job.HasBegun)
                .ThenBy(job => policy == "DeadlineMonotonic" ? job.Let : job.End).ThenBy(job => !job.HasBegun).ThenBy(job => job.Lot).Take(cores).ToList();
            running.ForEach(job => (job.Left, job.HasBegun) = (job.Left - 1, true));
            jobs.RemoveAll(job => job.Left == 0);
        }

        return false;
    }

    private sealed record Job(long Let, long End, int Lot)
    {
        public long Left { get; set; }

        public bool HasBegun { get; set; }
    }
}
