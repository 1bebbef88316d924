namespace Giotto.Compiler.Tests.Analysis;

/// <summary>Verdicts on random xGiotto programs, against a dispatcher that is simulated in steps of 20 us.</summary>
[TestClass]
public sealed class RandomDispatchTests
{
    private const int Step = 20;
    private const int StepsInTick = 1_000 / Step;

    [TestMethod]
    [DataRow("DeadlineMonotonic")]
    [DataRow("NonPreemptiveEdf")]
    public void WhatIsCalledSafeNeverMisses(string policy)
    {
        var safe = Enumerable.Range(0, Mutations.Rounds(40)).Select(seed => new Random(seed)).Count(random =>
        {
            var loops = Enumerable.Range(0, random.Next(1, 4))
                .Select(id => new Loop(id, random.Next(2, 7), Steps: 1, WaitsForEvent: random.Next(2) == 0))
                .ToList();
            if (Judge(loops, policy) != "safe")
            {
                return false;
            }

            // A verdict that is too generous shows only where nothing is to spare.
            for (var more = 64; more > 0; more /= 2)
            {
                var heavier = loops.ConvertAll(loop => loop with { Steps = loop.Steps + random.Next(more + 1) });
                loops = Judge(heavier, policy) == "safe" ? heavier : loops;
            }

            Assert.IsFalse(Enumerable.Range(0, 6).Any(_ => Misses(loops, policy, random)), string.Join('\n', loops));
            return true;
        });
        Assert.IsGreaterThan(Mutations.Rounds(20), safe);
    }

    private static string Judge(List<Loop> loops, string policy)
    {
        string All(Func<Loop, string> text) => string.Join('\n', loops.Select(text));

        using var folder = new ToolFolder($$"""
            PROGRAM P {
              PORT {{All(loop => $"INTEGER p{loop.Id};")}}
              EVENT {{All(loop => $"INTEGER e{loop.Id};")}}
              {{All(loop => $"TASK T{loop.Id} [wcet={loop.Steps * Step}us] () OUTPUT (INTEGER n) {{ n++ }}")}}
              {{All(loop => $"TIMING Run{loop.Id}() {{ T{loop.Id}()(p{loop.Id})[{loop.Ticks}]; {loop.Again} }}")}}
              {{All(loop => $"TIMING Wait{loop.Id}() {{ [e{loop.Id}]Run{loop.Id}() }}")}}
              { {{string.Join("; ", loops.Select(loop => $"[0]{loop.Beginning}()"))}} }
            }
            """);
        return $"{folder.Analyze($"--scheduling {policy}")["programs"]![0]!["dispatcher"]!["verdict"]}";
    }

    private static bool Misses(List<Loop> loops, string policy, Random random)
    {
        var machine = new MachineThread(spin: 120 / Step, cost: 1);
        var jobs = new Job?[loops.Count];
        for (var now = 0; now < 150 * StepsInTick; now++)
        {
            var isInstant = false;
            foreach (var loop in loops)
            {
                if (jobs[loop.Id] is { } ended && ended.End == now)
                {
                    if (ended.Left > 0)
                    {
                        return true;
                    }

                    jobs[loop.Id] = null;
                    isInstant = true;
                }

                // Events like the two ends of a tick.
                var odds = (now + 1) % StepsInTick < 2 ? 3 : 200;
                if (jobs[loop.Id] is null && (!loop.WaitsForEvent || random.Next(odds) == 0))
                {
                    var end = ((now / StepsInTick) + loop.Ticks) * StepsInTick;
                    jobs[loop.Id] = new Job(loop.Ticks, now, end, random.Next()) { Left = loop.Steps };
                    isInstant = true;
                }
            }

            if (isInstant)
            {
                machine.CarryOut(now, jobs.Min(job => job?.End) ?? int.MaxValue);
            }

            var first = jobs.Where(job => job?.Left > 0).MinBy(job => policy == "DeadlineMonotonic"
                ? (false, job!.Ticks, job.Release, job.Lot)
                : (!job!.HasBegun, job.Release + (job.Ticks * StepsInTick), 0, job.Lot));
            if (first is not null && !machine.RunsAt(now))
            {
                first.Left--;
                first.HasBegun = true;
            }
        }

        return false;
    }

    /// <summary>A task that is released again when its LET ends, or at the first event after that.</summary>
    private sealed record Loop(int Id, int Ticks, int Steps, bool WaitsForEvent)
    {
        public string Beginning => WaitsForEvent ? $"Wait{Id}" : $"Run{Id}";

        public string Again => $"[{Ticks}]{Beginning}()";
    }

    private sealed record Job(int Ticks, int Release, int End, int Lot)
    {
        public int Left { get; set; }

        public bool HasBegun { get; set; }
    }
}
