namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>Whether preemptive EDF would finish all tasks in time. None is too long for its own LET.</summary>
/// <param name="loads">The modules of a node.</param>
/// <param name="cores">How many tasks can run at once.</param>
/// <param name="holdup">What else takes time.</param>
internal sealed class EdfTest(List<Load> loads, int cores, Holdup holdup)
{
    private const int MostSteps = 100_000;

    private readonly List<Demand> _demands = [.. loads.SelectMany(load => load.Demands)];
    private readonly Effort _effort = new();

    public Verdict Run()
    {
        // The density bound of Goossens, Funk and Baruah. On one core, with whole slots as deadlines, it is exact.
        // It does not cover a job that is cancelled after it has had more than its share.
        var densest = _demands.Select(Density).Append(0).Max();
        var excess = loads.Sum(load => load.Modes.Max(mode => mode.Sum(Density))) + ((cores - 1) * densest) - cores;
        var isThin = excess <= Arithmetic.Rounding && !_demands.Exists(item => item.IsCancellable);
        var haveOwnCores = loads.Sum(load => load.Modes.Max(mode => mode.Count)) <= cores;
        if (_demands.Count == 0 || (holdup.IsNone && (isThin || haveOwnCores)))
        {
            return Verdict.Safe;
        }

        var verdict = !holdup.IsNone || !loads.TrueForAll(load => load.IsPlain) ? WithPhases()
            : cores == 1 && loads.TrueForAll(load => load.Modes.Count == 1) ? ReleasedTogether()
            : null;
        var span = _demands.Max(item => item.Let);
        var heaviest = loads.SelectMany(load => load.Heaviest).OrderByDescending(item => item.Share);
        return verdict ?? Shortage.Of(isCertain: false, heaviest, Arithmetic.Ceiling(excess * span), span);
    }

    private static decimal Density(Demand item) => item.Wcet == 0 ? 0 : (decimal)item.Wcet / item.Deadline;

    /// <summary>Zhang and Burns' quick form of the processor-demand test, from the busy period downwards.</summary>
    /// <returns>Null if it takes too long.</returns>
    private static Verdict? ByDemand(
        long busy, Func<long, long?> dueWithin, Func<long, long> shorter, Func<long, long, Verdict> failure)
    {
        if (busy == BusyPeriod.Unbounded)
        {
            return null;
        }

        var span = shorter(busy + 1);
        for (var steps = 0; span > 0 && steps < MostSteps && dueWithin(span) is { } work; steps++)
        {
            if (work > span)
            {
                return failure(work, span);
            }

            span = work < span ? work : shorter(span);
        }

        return span <= 0 ? Verdict.Safe : null;
    }

    /// <summary>The same test where the deadlines are too many to list.</summary>
    private static Verdict? ByDemand(
        long busy, Func<long, long?> dueWithin, IEnumerable<Demand> tasks, bool isCertain) => ByDemand(
            busy,
            dueWithin,
            span => span - 1,
            (work, span) => Excess(isCertain, tasks, work, ShortestWith(work, span, dueWithin)));

    private static Verdict Excess(bool isCertain, IEnumerable<Demand> tasks, long work, long span)
    {
        var due = tasks.Where(item => item.Deadline <= span).OrderByDescending(item => item.Share);
        return Shortage.Of(isCertain, due, work - span, span);
    }

    /// <summary>The shortest span in which as much work is due as in this one.</summary>
    private static long ShortestWith(long work, long span, Func<long, long?> dueWithin)
    {
        for (var tooShort = 0L; tooShort + 1 < span;)
        {
            var middle = (tooShort + span) / 2;
            var isEnough = dueWithin(middle) >= work;
            span = isEnough ? middle : span;
            tooShort = isEnough ? tooShort : middle;
        }

        return span;
    }

    private Verdict? ReleasedTogether()
    {
        long LastDeadlineBefore(long time) =>
            _demands.Max(item => Arithmetic.RoundDown(time - 1 - item.Deadline, item.Let) + item.Deadline);
        long? DueBy(long time) => _demands.Sum(item => (time + item.Lead) / item.Let * item.Wcet);

        var busy = BusyPeriod.Of(span => loads.Sum(load => load.ReleasedWithin(span)), BusyPeriod.Longest);
        return ByDemand(busy, DueBy, LastDeadlineBefore, (work, span) => Excess(true, _demands, work, span));
    }

    // What one core finishes in time, several do too.
    private Verdict? WithPhases()
    {
        var load = new PhasedLoad(loads, holdup, stopsCancelled: true, _effort);
        var alone = load.Groups.SelectMany(group => group.Modes).Select(InOneMode);
        var verdict = !load.MayFitOneCore ? null
            : load.IsOneGroup ? alone.Where(item => item?.Safety != Safety.Safe).DefaultIfEmpty(Verdict.Safe).First()
            : Together(load);
        if (verdict?.Safety == Safety.Safe)
        {
            return verdict;
        }

        return cores > 1
            ? new Interference(cores, holdup).Proves(load, Pool.Everything) ? Verdict.Safe : null
            : verdict?.Safety == Safety.Unsafe ? verdict
            : alone.FirstOrDefault(item => item?.Safety == Safety.Unsafe) ?? verdict;
    }

    private Verdict? InOneMode(Pattern mode)
    {
        var rates = mode.Trains.Select(train => (train.Shape, Work: train.Tasks.Sum(item => item.Wcet))).ToList();
        long Work(long span) => rates.Sum(rate => rate.Shape.MostWithin(span) * rate.Work);

        var busy = BusyPeriod.Of(Work, BusyPeriod.Longest);
        return ByDemand(busy, span => mode.Most(mode.Due, span), mode.Tasks, isCertain: true);
    }

    private Verdict? Together(PhasedLoad load)
    {
        var shortest = _demands.Min(item => item.Deadline);
        long? DueWithin(long span) => span < shortest ? 0
            : !_effort.Spend(load.Groups.Count) ? null
            : load.Groups.Sum(group => group.Copies * group.DueWithin(span)) + holdup.Within(span);

        return ByDemand(load.LongestBusy, DueWithin, _demands, isCertain: false);
    }
}
