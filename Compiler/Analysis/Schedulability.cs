using Giotto.Text;

namespace Giotto.Compiler.Analysis;

/// <summary>Whether the TDL tasks of one node finish in time, whatever modes their modules are in. docs/analysis.md names the tests.</summary>
internal sealed class Schedulability
{
    private const int MostSteps = 100_000;

    private readonly List<Load> _loads;
    private readonly List<Demand> _demands;
    private readonly List<long> _lets;
    private readonly bool _hasOneMode;

    /// <param name="modules">Those of the node.</param>
    /// <param name="delayOf">The time that a task's message needs.</param>
    public Schedulability(IReadOnlyList<TimedModule> modules, Func<TimedTask, long> delayOf)
    {
        _loads = [.. modules.Where(module => module.Modes.Count > 0).Select(module => new Load(
            module.Modes.ConvertAll(mode =>
                mode.Slots.Select(slot => new Demand(slot.Task, slot.Task.Wcet ?? 0, slot.Let, slot.Let - delayOf(slot.Task))).ToList()),
            module.Modes.SelectMany(mode => mode.Switches).Select(item => item.Period).Append(long.MaxValue).Min()))];
        _demands = [.. _loads.SelectMany(load => load.Modes).SelectMany(mode => mode)];
        _lets = [.. modules.SelectMany(module => module.AllLets).Distinct().OrderBy(let => let)];
        _hasOneMode = _loads.TrueForAll(load => load.Modes.Count == 1);
    }

    /// <summary>The cores that the heaviest combination of modes keeps busy.</summary>
    public decimal Share => _loads.Sum(load => load.Share);

    public Verdict Under(Policy policy, int cores) => Obvious(policy == Policy.Inline ? 1 : cores) ?? policy switch
    {
        Policy.DeadlineMonotonic => Pools(Math.Min(_lets.Count, PoolLayout.MostPools), cores),
        Policy.NonPreemptiveEdf when cores == 1 && FitsDespiteBlocking() => Verdict.Safe,
        _ => Pools(Math.Min(_lets.Count, 1), policy == Policy.Inline ? 1 : cores),
    };

    public Verdict UnderEdf(int cores)
    {
        if (Obvious(cores) is { } verdict)
        {
            return verdict;
        }

        // The density bound of Goossens, Funk and Baruah. On one core, and with deadlines at the ends of LETs, it is exact.
        static decimal Density(Demand item) => item.Wcet == 0 ? 0 : (decimal)item.Wcet / item.Deadline;
        var excess = _loads.Sum(load => load.Modes.Max(mode => mode.Sum(Density))) + ((cores - 1) * _demands.Select(Density).Append(0).Max()) - cores;
        var span = _demands.Select(item => item.Let).Append(0).Max();
        return excess <= Arithmetic.Rounding || _loads.Sum(load => load.Modes.Max(mode => mode.Count)) <= cores ? Verdict.Safe
            : (cores == 1 && _hasOneMode ? ByDemand() : null) ?? Short(false, Heaviest(), Arithmetic.Ceiling(excess * span), span);
    }

    /// <summary>Some tasks lack processor time within a span.</summary>
    private static Verdict Short(bool isCertain, IEnumerable<TimedTask> tasks, long missing, long span)
    {
        List<string> names = [.. tasks.Select(task => task.Name).Distinct()];
        var reason =
            $"{Verdict.List(names)} may lack {Wording.Time(missing)} of processor time within {Wording.Time(span)}.";
        return new Verdict(isCertain ? Safety.Unsafe : Safety.Unproven, reason) { Tasks = names, Missing = missing };
    }

    private IEnumerable<TimedTask> Heaviest() => _loads.SelectMany(load => load.Heaviest).OrderByDescending(item => item.Share).Select(item => item.Task);

    // What holds under any policy. An unknown wcet counts as 0 here, so a failure stands without it.
    private Verdict? Obvious(int cores)
    {
        if (_demands.Find(item => item.Wcet > item.Deadline) is { } cramped)
        {
            var message = cramped.Deadline < cramped.Let ? $" and its message {Wording.Time(cramped.Let - cramped.Deadline)}" : "";
            var reason = $"'{cramped.Task.Name}' takes {Wording.Time(cramped.Wcet)}{message}, "
                + $"which is {Wording.Time(cramped.Wcet - cramped.Deadline)} more than its LET.";
            return new Verdict(Safety.Unsafe, reason) { Tasks = [cramped.Task.Name], Missing = cramped.Wcet - cramped.Deadline };
        }

        if (Share > cores + Arithmetic.Rounding)
        {
            List<long> lets = [.. _loads.SelectMany(load => load.Heaviest).Select(item => item.Let)];
            var span = Arithmetic.Multiple(lets) is { } common and <= 3_600_000_000 ? common : lets.Max();
            return Short(true, Heaviest(), Math.Max(1, Arithmetic.Ceiling((Share - cores) * span)), span);
        }

        List<string> unknown = [.. _demands.Where(item => item.Task.Wcet is null).Select(item => item.Task.Name).Distinct()];
        return unknown.Count > 0 ? Verdict.WithoutWcet(unknown) : null;
    }

    private bool FitsDespiteBlocking() => _demands.Count == 0 || Share
        + ((decimal)(_demands.Max(item => item.Wcet) + _demands.Max(item => item.Let - item.Deadline)) / _demands.Min(item => item.Let)) <= 1;

    // A pool is delayed by those above it and, since its order is not known, by all of its own tasks.
    private Verdict Pools(int count, int cores)
    {
        for (var pool = 0; pool < count; pool++)
        {
            var (first, end) = PoolLayout.LetsOf(pool, count, _lets.Count);
            var (shortest, longest) = (_lets[first], _lets[end - 1]);
            var loads = _loads.ConvertAll(load => load.Only(item => item.Let <= longest));
            var own = _demands.FindAll(item => item.Let >= shortest && item.Let <= longest);
            var busy = own.Count == 0 ? 0 : BusyPeriod(loads, own.Max(item => item.Deadline));
            var late = own.FindAll(item => item.Deadline < busy);
            if (late.Count > 0 && cores == 1)
            {
                var deadline = late.Min(item => item.Deadline);
                var isCertain = _hasOneMode && own.TrueForAll(item => item.Deadline == deadline && item.Let == shortest);
                var missing = Math.Max(1, loads.Sum(load => load.ReleasedWithin(deadline)) - deadline);
                return Short(
                    isCertain,
                    late.Where(item => item.Deadline == deadline).Select(item => item.Task),
                    missing,
                    deadline);
            }

            if (late.Count > 0 && Interference(loads, [.. late], cores) is { } failure)
            {
                return failure;
            }
        }

        return Verdict.Safe;
    }

    /// <summary>The longest that one core can be busy with this work, or more than the limit.</summary>
    private static long BusyPeriod(List<Load> loads, long limit)
    {
        var span = loads.Sum(load => load.Burst);
        for (var steps = 0; span <= limit && steps < MostSteps; steps++)
        {
            var work = loads.Sum(load => load.ReleasedWithin(span));
            if (work <= span)
            {
                return span;
            }

            span = work;
        }

        return long.MaxValue;
    }

    // After Bertogna, Cirinei and Lipari: a task waits only while all cores are busy, and each other task fills one at most.
    private static Verdict? Interference(List<Load> loads, HashSet<Demand> suspects, int cores)
    {
        var tasks = loads.ConvertAll(load =>
            load.Modes.SelectMany(mode => mode).GroupBy(item => item.Task, (_, items) => (items.First().Wcet, Let: items.Min(item => item.Let))).ToList());
        var known = new Dictionary<(long, long), long[]>();
        for (var index = 0; index < loads.Count; index++)
        {
            foreach (var (mode, task) in loads[index].Modes.SelectMany(mode => mode.Where(suspects.Contains).Select(task => (mode, task))))
            {
                var (span, room) = (task.Deadline, task.Deadline - task.Wcet + 1);
                long Within(long wcet, long let) => Math.Min(room, ((span + let - wcet) / let * wcet) + Math.Min(wcet, (span + let - wcet) % let));
                if (!known.TryGetValue((span, room), out var others))
                {
                    others = known[(span, room)] = [.. loads.Zip(tasks, (load, all) =>
                        Math.Min(all.Sum(item => Within(item.Wcet, item.Let)), Arithmetic.Floor(load.Share * span) + (2 * load.Burst)))];
                }

                // Its own module stays in one mode for the whole LET.
                var work = others.Sum() - others[index] + mode.Where(item => item != task)
                    .Sum(item => task.Let % item.Let == 0 ? Math.Min(room, task.Let / item.Let * item.Wcet) : Within(item.Wcet, item.Let));
                if (work >= cores * room)
                {
                    return Short(false, [task.Task], (work / cores) - room + 1, span);
                }
            }
        }

        return null;
    }

    // Zhang and Burns' quick form of the processor-demand test. Null if it takes too long.
    private Verdict? ByDemand()
    {
        long LastDeadlineBefore(long time) => _demands.Max(item => Arithmetic.RoundDown(time - 1 - item.Deadline, item.Let) + item.Deadline);
        var (time, steps) = (BusyPeriod(_loads, 1L << 50), 0);
        for (time = time == long.MaxValue ? time : LastDeadlineBefore(time + 1); time is > 0 and < long.MaxValue && steps++ < MostSteps;)
        {
            var due = _demands.FindAll(item => item.Deadline <= time);
            var work = due.Sum(item => (((time - item.Deadline) / item.Let) + 1) * item.Wcet);
            if (work > time)
            {
                return Short(true, due.OrderByDescending(item => item.Share).Select(item => item.Task), work - time, time);
            }

            time = work < time ? work : LastDeadlineBefore(time);
        }

        return time <= 0 ? Verdict.Safe : null;
    }
}
