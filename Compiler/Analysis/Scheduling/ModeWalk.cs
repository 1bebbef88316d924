namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>The most work that one module asks for within a span, found by trying each time of each switch.</summary>
/// <param name="load">A module that switches.</param>
/// <param name="countsOnlyDue">Whether a job counts only if its deadline is in the span too.</param>
/// <param name="stopsCancelled">Whether a cancelled job leaves the processor.</param>
/// <param name="effort">What it may take.</param>
internal sealed class ModeWalk(Load load, bool countsOnlyDue, bool stopsCancelled, Effort effort)
{
    private const int MostStays = 256;
    private const int MostStarts = 10_000;

    private readonly Dictionary<TimedMode, List<Demand>> _tasks = load.Module.Modes
        .Zip(load.Modes, (mode, tasks) => (mode, tasks))
        .ToDictionary(item => item.mode, item => item.tasks);

    private readonly Dictionary<(TimedMode Mode, long Span), long> _fromEntry = [];

    /// <summary>The longest span that it walks through.</summary>
    public long Reach { get; } = MostStays * Math.Min(load.Module.ShortestStay, BusyPeriod.Longest);

    /// <returns>Null if that takes too long.</returns>
    public long? MostWithin(long span)
    {
        var most = 0L;
        foreach (var item in load.Demands)
        {
            // A task's jobs and the other activities of its mode repeat together within a period of that.
            var window = item.Window;
            var periods = item.Mode.Switches.Select(change => change.Window.Period)
                .Concat(_tasks[item.Mode].Select(other => other.Window.Period));
            var jobs = Arithmetic.Multiple(periods) / window.Period * window.Frequency;
            if (jobs is not <= MostStarts || !effort.Spend(_tasks[item.Mode].Count))
            {
                return null;
            }

            for (var job = 0; job < jobs && !effort.IsSpent; job++)
            {
                most = Math.Max(most, MostBetween(item.Mode, window.Release(job), window.Release(job) + span));
            }
        }

        return effort.IsSpent ? null : most;
    }

    // Both times count from the entry of the mode.
    private long MostBetween(TimedMode mode, long start, long end)
    {
        var most = WorkOfStay(mode, start, end, switchTime: null);
        foreach (var change in mode.Switches)
        {
            var times = change.Window;
            for (var job = times.FirstReleasedFrom(start + 1); times.Release(job) < end && !effort.IsSpent; job++)
            {
                var time = times.Release(job);
                most = Math.Max(most, WorkOfStay(mode, start, end, time) + FromEntry(change.Target, end - time));
            }
        }

        return most;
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

    private long WorkOfStay(TimedMode mode, long start, long end, long? switchTime)
    {
        var tasks = _tasks[mode];
        effort.Spend(4 + tasks.Count);
        var work = 0L;
        foreach (var item in tasks)
        {
            var first = item.Window.FirstReleasedFrom(start);
            var last = item.Window.LastReleasedBy((switchTime ?? end) - 1);
            last = countsOnlyDue ? Math.Min(last, item.Window.LastEndedBy(end + item.Lead)) : last;
            if (last >= first)
            {
                var timeOfLast = stopsCancelled ? switchTime - item.Window.Release(last) : null;
                work += ((last - first) * item.Wcet) + Math.Min(item.Wcet, timeOfLast ?? item.Wcet);
            }
        }

        return work;
    }
}
