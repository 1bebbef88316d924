namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>The jobs of tasks that count from the same time 0, so that it is known which of them meet.</summary>
internal sealed class Pattern
{
    private readonly Train[] _trains;
    private readonly Effort _effort;

    public Pattern(IEnumerable<Demand> tasks, Effort effort)
    {
        _effort = effort;
        _trains = [.. tasks.GroupBy(Train.ShapeOf, (_, alike) => new Train(alike))];
    }

    public IReadOnlyList<Train> Trains => _trains;

    public IEnumerable<Demand> Tasks => _trains.SelectMany(train => train.Tasks);

    public Pattern Only(Func<Demand, bool> counts) => new(Tasks.Where(counts), _effort);

    /// <summary>The work released from one time up to, and not including, another.</summary>
    public long Released(long start, long end)
    {
        _effort.Spend(1 + _trains.Length);
        var work = 0L;
        foreach (var train in _trains)
        {
            work += train.Work(train.FirstReleasedFrom(start), train.FirstReleasedFrom(end));
        }

        return work;
    }

    /// <summary>The work that is released at or after one time, and is due by another.</summary>
    public long Due(long start, long end)
    {
        _effort.Spend(1 + _trains.Length);
        var work = 0L;
        foreach (var train in _trains)
        {
            work += train.Work(train.FirstReleasedFrom(start), train.FirstDueAfter(end));
        }

        return work;
    }

    /// <summary>The first time of a release, at or after this one.</summary>
    public long NextRelease(long time) => NextRelease(_trains, time);

    public IEnumerable<(Train Train, long Job)> JobsAt(long time)
    {
        foreach (var train in _trains)
        {
            for (var job = train.FirstReleasedFrom(time); train.Release(job) == time; job++)
            {
                _effort.Spend(1);
                yield return (train, job);
            }
        }
    }

    /// <summary>
    /// Times of releases that stand for all others. Whatever jobs lie within this reach of some release, the same
    /// lie around one of these. So an hourly task adds a few times, and not an hour of the quicker tasks' releases.
    /// </summary>
    /// <returns>The times in rising order, or null if they are too many.</returns>
    public List<long>? Starts(long ahead, long back = 0)
    {
        var tiers = _trains
            .GroupBy(train => new Window(train.Shape.Period, train.Shape.Frequency))
            .OrderBy(tier => tier.Key.LongestSlot);
        List<Train> quicker = [];
        HashSet<long> starts = [];
        var cycle = 1L;
        foreach (var tier in tiers)
        {
            if (Arithmetic.Multiple([cycle, tier.Key.Period]) is not (<= BusyPeriod.Longest and var longer))
            {
                return null;
            }

            cycle = longer;
            quicker.AddRange(tier);
            if (!AddStartsAround([.. tier], [.. quicker], cycle, Math.Min(ahead, cycle), Math.Min(back, cycle), starts))
            {
                return null;
            }
        }

        return [.. starts.OrderBy(start => start)];
    }

    /// <summary>The most that a measure of work gives for any span of this length.</summary>
    /// <returns>Null if that takes too long.</returns>
    public long? Most(Func<long, long, long> work, long span)
    {
        var most = Starts(span)?
            .TakeWhile(_ => !_effort.IsSpent)
            .Aggregate(0L, (known, start) => Math.Max(known, work(start, start + span)));
        return _effort.IsSpent ? null : most;
    }

    private bool AddStartsAround(Train[] slowest, Train[] all, long cycle, long ahead, long back, HashSet<long> starts)
    {
        const int MostStarts = 1_000_000;

        var covered = long.MinValue;
        for (var release = NextRelease(slowest, 0); release < cycle; release = NextRelease(slowest, release + 1))
        {
            var start = NextRelease(all, Math.Max(covered, release - ahead));
            for (; start <= release + back; start = NextRelease(all, start + 1))
            {
                starts.Add(start - Arithmetic.RoundDown(start, cycle));
                if (_effort.IsSpent || starts.Count > MostStarts)
                {
                    return false;
                }
            }

            covered = start;
        }

        return true;
    }

    private long NextRelease(Train[] trains, long time)
    {
        _effort.Spend(1 + trains.Length);
        var next = long.MaxValue;
        foreach (var train in trains)
        {
            next = Math.Min(next, train.Release(train.FirstReleasedFrom(time)));
        }

        return next;
    }
}
