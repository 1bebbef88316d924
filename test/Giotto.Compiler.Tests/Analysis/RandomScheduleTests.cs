using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Scheduling;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>Verdicts on random task sets, against a scheduler that is simulated a microsecond at a time.</summary>
[TestClass]
public sealed class RandomScheduleTests
{
    [TestMethod]
    [DataRow("DeadlineMonotonic", 1, false)]
    [DataRow("DeadlineMonotonic", 2, false)]
    [DataRow("NonPreemptiveEdf", 1, false)]
    [DataRow("NonPreemptiveEdf", 2, false)]
    [DataRow("EDF", 1, false)]
    [DataRow("EDF", 3, false)]
    [DataRow("DeadlineMonotonic", 1, true)]
    [DataRow("DeadlineMonotonic", 2, true)]
    [DataRow("NonPreemptiveEdf", 1, true)]
    [DataRow("NonPreemptiveEdf", 2, true)]
    [DataRow("Inline", 1, true)]
    [DataRow("EDF", 1, true)]
    [DataRow("EDF", 2, true)]
    public void WhatIsCalledSafeNeverMisses(string policy, int cores, bool hasWindows)
    {
        var safe = 0;
        foreach (var random in Seeds(hasWindows ? 100 : 150))
        {
            var modules = PeriodicModule.Generate(random, 1 + (2 * cores), mostModes: 3, mostWcet: 1, hasWindows);
            var system = new ScheduledSystem(policy, cores, Delay: random.Next(3) / 2);
            if (policy != "EDF" && random.Next(3) == 0)
            {
                system = system with { Spin = random.Next(4), InstantCost = random.Next(2) };
            }

            if (Judge(modules.Select(Compiled), system) == Safety.Safe)
            {
                safe++;
                FillUp(modules, system, random);
                var misses = Enumerable.Range(0, 8).Any(run => system.Misses(modules, random, isWorstCase: run < 6));
                Assert.IsFalse(misses, $"{system}\n{string.Join('\n', modules)}");
            }
        }

        Assert.IsGreaterThan(Mutations.Rounds(hasWindows ? 15 : 60), safe);
    }

    [TestMethod]
    [DataRow("EDF", 0, false)]
    [DataRow("EDF", 2, false)]
    [DataRow("DeadlineMonotonic", 0, false)]
    [DataRow("EDF", 0, true)]
    [DataRow("EDF", 1, true)]
    [DataRow("DeadlineMonotonic", 0, true)]
    public void WithOneModeOnOneCoreTheVerdictIsExact(string policy, int delay, bool hasWindows)
    {
        var system = new ScheduledSystem(policy, Cores: 1, delay);
        var missed = Seeds(300).Count(random =>
        {
            var modules = PeriodicModule.Generate(random, 5, mostModes: 1, hasWindows ? 3 : 4, hasWindows);
            var misses = system.Misses(modules, random, isWorstCase: true);
            var verdict = Judge(modules.Select(Compiled), system);

            // The order of jobs that are released together is open, and matters if their LETs differ by a microsecond.
            var beats = modules.SelectMany(module => module.Modes[0].Invocations).Select(item => item.Beat).ToList();
            var orderMatters = policy != "EDF" && beats.Exists(beat => beat is { IsEven: false, Let: null }
                && beats.Count(other => other.ShortestLet == beat.ShortestLet) > 1);
            if (verdict != Safety.Unproven || !orderMatters)
            {
                Assert.AreEqual(misses ? Safety.Unsafe : Safety.Safe, verdict, string.Join('\n', modules));
            }

            return misses;
        });
        Assert.IsInRange(Mutations.Rounds(30), Mutations.Rounds(270), missed);
    }

    private static IEnumerable<Random> Seeds(int count) =>
        Enumerable.Range(0, Mutations.Rounds(count)).Select(seed => new Random(seed));

    // A verdict that is too generous shows only where nothing is to spare, so wcets grow while the verdict allows.
    private static void FillUp(List<PeriodicModule> modules, ScheduledSystem system, Random random)
    {
        var compiled = modules.ConvertAll(Compiled);
        var tasks = modules.SelectMany((module, index) => module.Wcets.Select((_, task) => (index, task)));
        foreach (var (index, task) in tasks.OrderBy(_ => random.Next()).ToList())
        {
            for (var step = 1 << random.Next(6); step > 0; step /= 2)
            {
                var heavier = modules[index].WithMoreWork(task, step);
                List<CompiledModule> trial = [.. compiled];
                if (heavier.FitsOneCore)
                {
                    trial[index] = Compiled(heavier);
                    if (Judge(trial, system) == Safety.Safe)
                    {
                        modules[index] = heavier;
                        compiled = trial;
                    }
                }
            }
        }
    }

    private static CompiledModule Compiled(PeriodicModule module) => Compile.Module(module.ToString());

    private static Safety Judge(IEnumerable<CompiledModule> modules, ScheduledSystem system)
    {
        var model = new TimingModel([.. modules], [], new Dictionary<string, long>());
        var tasks = new Schedulability(model.Modules, _ => system.Delay)
        {
            Cost = new MachineCost(system.Spin, system.InstantCost),
        };
        var verdict = system.Policy == "EDF"
            ? tasks.UnderEdf(system.Cores)
            : tasks.Under(Enum.Parse<Policy>(system.Policy), system.Cores);
        return verdict.Safety;
    }
}
