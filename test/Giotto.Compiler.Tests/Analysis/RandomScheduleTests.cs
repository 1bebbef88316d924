using Giotto.Compiler.Analysis;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>Verdicts on random task sets, against a scheduler that is simulated a microsecond at a time.</summary>
[TestClass]
public sealed class RandomScheduleTests
{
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
        foreach (var random in Enumerable.Range(0, Mutations.Rounds(150)).Select(seed => new Random(seed)))
        {
            var modules = PeriodicModule.Generate(random, mostModules: 1 + (2 * cores), mostModes: 3, mostWcet: 1);
            var system = new ScheduledSystem(policy, cores, Delay: random.Next(3) / 2);
            if (Judge(modules.Select(Compiled), system) == Safety.Safe)
            {
                safe++;
                FillUp(modules, system, random);
                var misses = Enumerable.Range(0, 8).Any(run => system.Misses(modules, random, isWorstCase: run < 6));
                Assert.IsFalse(misses, $"{system}\n{string.Join('\n', modules)}");
            }
        }

        Assert.IsGreaterThan(Mutations.Rounds(75), safe);
    }

    [TestMethod]
    [DataRow("EDF", 0)]
    [DataRow("EDF", 2)]
    [DataRow("DeadlineMonotonic", 0)]
    public void WithOneModeOnOneCoreTheVerdictIsExact(string policy, int delay)
    {
        var system = new ScheduledSystem(policy, Cores: 1, delay);
        var missed = Enumerable.Range(0, Mutations.Rounds(300)).Select(seed => new Random(seed)).Count(random =>
        {
            var modules = PeriodicModule.Generate(random, mostModules: 5, mostModes: 1, mostWcet: 4);
            var misses = system.Misses(modules, random, isWorstCase: true);
            var verdict = Judge(modules.Select(Compiled), system);
            Assert.AreEqual(misses ? Safety.Unsafe : Safety.Safe, verdict, string.Join('\n', modules));
            return misses;
        });
        Assert.IsInRange(Mutations.Rounds(30), Mutations.Rounds(270), missed);
    }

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
        var tasks = new Schedulability(model.Modules, _ => system.Delay);
        var verdict = system.Policy == "EDF"
            ? tasks.UnderEdf(system.Cores)
            : tasks.Under(Enum.Parse<Policy>(system.Policy), system.Cores);
        return verdict.Safety;
    }
}
