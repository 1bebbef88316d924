namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>Whether the runtime's dispatcher finishes all tasks in time. None is too long for its own LET.</summary>
/// <param name="loads">The modules of a node.</param>
/// <param name="policy">The dispatcher's policy.</param>
/// <param name="cores">How many tasks can run at once.</param>
/// <param name="holdup">What else takes time.</param>
/// <param name="effort">What it may take.</param>
internal sealed class DispatcherTest(List<Load> loads, Policy policy, int cores, Holdup holdup, Effort effort)
{
    private readonly List<Demand> _demands = [.. loads.SelectMany(load => load.Demands)];

    // Where every LET is a whole slot, all tasks can be released together, and phases tell nothing.
    private readonly bool _usesPhases = !loads.TrueForAll(load => load.IsPlain);

    /// <param name="lets">All that the dispatcher prepares for, in rising order.</param>
    public Verdict Run(List<long> lets)
    {
        if (policy == Policy.NonPreemptiveEdf && cores == 1 && FitsDespiteBlocking())
        {
            return Verdict.Safe;
        }

        var count = Math.Min(lets.Count, policy == Policy.DeadlineMonotonic ? PoolLayout.MostPools : 1);
        for (var index = 0; index < count; index++)
        {
            var (first, end) = PoolLayout.LetsOf(index, count, lets.Count);
            if (Failure(new Pool(lets[first], lets[end - 1], HasOneQueue: end - first == 1)) is { } failure)
            {
                return failure;
            }
        }

        return Verdict.Safe;
    }

    private bool FitsDespiteBlocking()
    {
        if (_demands.Count == 0)
        {
            return true;
        }

        var density = loads.Sum(load => load.Modes.Max(mode => mode.Sum(item => (decimal)item.Wcet / item.Let)));
        var shortest = _demands.Min(item => item.Let);

        // A longer span has at most twice the share of holdups that the shortest LET has.
        var blocking = _demands.Max(item => item.Wcet) + _demands.Max(item => item.Lead)
            + (2 * holdup.Within(shortest));
        return !_demands.Exists(item => item.IsCancellable) && density + ((decimal)blocking / shortest) <= 1;
    }

    private Verdict? Failure(Pool pool)
    {
        var level = loads.ConvertAll(load => load.Only(item => item.Let <= pool.LongestLet));
        var failure = FailureWithoutPhases(level, pool);
        if (failure is not { Safety: Safety.Unproven } || !_usesPhases)
        {
            return failure;
        }

        // What one core finishes in time, several do too.
        var phased = new PhasedLoad(level, holdup, stopsCancelled: policy != Policy.Inline, effort);
        var test = new PhasedPoolTest(phased, pool);
        var verdict = phased.MayFitOneCore ? test.Prove() : null;
        if (verdict?.Safety == Safety.Safe)
        {
            return null;
        }

        return cores > 1
            ? new Interference(cores, holdup).Proves(phased, pool) ? null : failure
            : test.FindCertainMiss() ?? verdict ?? failure;
    }

    // A pool is delayed by those above it and, since its order is not known, by all of its own tasks.
    private Verdict? FailureWithoutPhases(List<Load> level, Pool pool)
    {
        long Work(long span) => level.Sum(load => load.ReleasedWithin(span)) + holdup.Within(span);

        var own = _demands.FindAll(pool.Holds);
        var busy = own.Count == 0 ? 0 : BusyPeriod.Of(Work, own.Max(item => item.Deadline));
        var late = own.FindAll(item => item.Deadline < busy);
        if (late.Count == 0)
        {
            return null;
        }

        if (cores > 1)
        {
            return new Interference(cores, holdup).Failure(level, [.. late]);
        }

        var deadline = late.Min(item => item.Deadline);
        var startTogether = loads.TrueForAll(load => load.Modes.Count == 1 && (load.IsPlain || !load.Switches))
            && level.SelectMany(load => load.Demands).All(item => item.Window.Offset == 0);
        var isCertain = startTogether
            && holdup.IsNone
            && own.TrueForAll(item => item.Deadline == deadline && item.Let == pool.ShortestLet);
        var first = late.Where(item => item.Deadline == deadline);
        return Shortage.Of(isCertain, first, Work(deadline) - deadline, deadline);
    }
}
