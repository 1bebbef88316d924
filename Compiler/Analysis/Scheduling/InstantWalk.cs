namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>The most instants that one module has within a span, found by trying each time of each switch.</summary>
/// <param name="times">When each of its modes has instants, of which one is at its entry.</param>
/// <param name="shortestStay">The least time between two of its switches.</param>
/// <param name="effort">What it may take.</param>
internal sealed class InstantWalk(Dictionary<TimedMode, List<Window>> times, long shortestStay, Effort effort)
{
    private const int MostStays = 32;

    private readonly long _reach = MostStays * Math.Min(shortestStay, BusyPeriod.Longest);
    private readonly Dictionary<(TimedMode Mode, long Span), long> _fromEntry = [];
    private readonly Dictionary<long, long?> _known = [];

    /// <returns>Null if that takes too long.</returns>
    public long? MostWithin(long span)
    {
        if (span > _reach)
        {
            return (span / _reach * MostWithin(_reach)) + MostWithin(span % _reach);
        }

        if (!_known.TryGetValue(span, out var most))
        {
            most = effort.IsSpent ? null : Walk(span);
            _known[span] = most;
        }

        return most;
    }

    private long? Walk(long span)
    {
        var most = 0L;
        foreach (var mode in times.Keys)
        {
            for (var start = 0L; start < mode.Period && !effort.IsSpent; start = After(mode, start))
            {
                most = Math.Max(most, MostBetween(mode, start, start + span));
            }
        }

        return effort.IsSpent ? null : most;
    }

    // The instant of a switch is counted as the first of its target.
    private long MostBetween(TimedMode mode, long start, long end)
    {
        var most = 0L;
        var count = 0L;
        for (var time = start; time < end && !effort.IsSpent; time = After(mode, time))
        {
            foreach (var change in mode.Switches)
            {
                if (time > start && change.LastBefore(time + 1) == time)
                {
                    most = Math.Max(most, count + FromEntry(change.Target, end - time));
                }
            }

            count++;
        }

        return Math.Max(most, count);
    }

    private long FromEntry(TimedMode mode, long span)
    {
        if (!_fromEntry.TryGetValue((mode, span), out var most))
        {
            most = MostBetween(mode, 0, span);
            _fromEntry[(mode, span)] = most;
        }

        return most;
    }

    private long After(TimedMode mode, long time)
    {
        effort.Spend(4 * times[mode].Count);
        var next = long.MaxValue;
        foreach (var window in times[mode])
        {
            next = Math.Min(next, window.Release(window.LastReleasedBy(time) + 1));
        }

        return next;
    }
}
