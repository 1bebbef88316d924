namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>A bound on how often a node's machine wakes: for each release, end of a LET, update and switch.</summary>
internal sealed class Instants
{
    private const long MostSteps = 3_000_000;

    private readonly Dictionary<long, long> _known = [];
    private readonly long _grid;

    // The times of modules that keep their places from time 0: for each rhythm, its offsets in rising order.
    private readonly List<(Window Rhythm, long[] Offsets)> _steady;

    // The other modules, of which those with the same grid can wake at no more than all its points.
    private readonly List<(long Grid, List<Func<long, decimal>> Bounds)> _shifting;

    public Instants(IEnumerable<TimedModule> modules)
    {
        var kinds = modules
            .Where(module => module.Modes.Count > 0)
            .GroupBy(module => module.Code, (_, alike) => (Module: alike.First(), Count: alike.Count()))
            .ToLookup(kind => IsSteady(kind.Module));
        _grid = GridOf(kinds.SelectMany(group => group).SelectMany(kind => TimesOf(kind.Module)));
        _steady = [.. WithoutRepeats(kinds[true].SelectMany(kind => TimesOf(kind.Module))).GroupBy(
            times => times with { Offset = 0 },
            (rhythm, all) => (rhythm, all.Select(times => times.Offset).OrderBy(offset => offset).ToArray()))];
        var effort = new Effort(MostSteps);
        _shifting = [.. kinds[false].GroupBy(
            kind => GridOf(TimesOf(kind.Module)),
            (grid, all) => (grid, all.Select(kind => BoundOf(kind.Module, kind.Count, effort)).ToList()))];
    }

    /// <summary>The most within any span.</summary>
    public long Within(long span)
    {
        if (!_known.TryGetValue(span, out var most))
        {
            var each = _steady.Sum(item => (decimal)MostOf(item.Rhythm, item.Offsets, span))
                + _shifting.Sum(item => Math.Min(PointsOf(item.Grid, span), item.Bounds.Sum(bound => bound(span))));
            most = _grid == 0 ? 0 : (long)Math.Min(each, PointsOf(_grid, span));
            _known[span] = most;
        }

        return most;
    }

    private static long PointsOf(long grid, long span) => (span + grid - 1) / grid;

    /// <summary>The most instants within a span of some instances, each with its own phase.</summary>
    private static Func<long, decimal> BoundOf(TimedModule module, int count, Effort effort)
    {
        var times = module.Modes.ToDictionary(mode => mode, TimesOf);
        var walk = new InstantWalk(times, module.ShortestStay, effort);
        var rate = module.Modes.Max(RateOf);
        var burst = 2 * times.Values.Max(rhythms => rhythms.Count);
        return span => count * Math.Min(walk.MostWithin(span) ?? decimal.MaxValue, (rate * span) + burst);
    }

    private static bool IsSteady(TimedModule module)
    {
        var grid = module.Grid;
        return TimesOf(module).All(times => grid % times.Period == 0);
    }

    private static long GridOf(IEnumerable<Window> all) => all.Aggregate(0L, (grid, times) =>
        times.Frequency > 1 ? 1 : Arithmetic.Divisor(Arithmetic.Divisor(grid, times.Period), times.Offset));

    private static IEnumerable<Window> TimesOf(TimedModule module) => module.Modes.SelectMany(TimesOf);

    private static List<Window> TimesOf(TimedMode mode)
    {
        static Window At(Window window, long offset) =>
            new(window.Period, window.Frequency, offset % window.Period, Let: 0);

        var windows = mode.Activities.Select(activity => activity.Window).Append(new Window(mode.Period, 1));
        return WithoutRepeats(windows.SelectMany(window =>
            new[] { At(window, window.Offset), At(window, window.Offset + (window.Let ?? 0)) }));
    }

    // A stay may end just after each kind of instant has come once more than its rate says.
    private static decimal RateOf(TimedMode mode)
    {
        var shortestStay = mode.Switches.Select(change => change.Earliest).Append(long.MaxValue).Min();
        return TimesOf(mode).Sum(times => ((decimal)times.Frequency / times.Period) + (1m / shortestStay));
    }

    /// <summary>Leaves out the times that are all among those of a quicker rhythm.</summary>
    private static List<Window> WithoutRepeats(IEnumerable<Window> times)
    {
        HashSet<Window> all = [.. times];
        var periods = all.Where(item => item.Frequency == 1).Select(item => item.Period).Distinct().ToList();
        bool IsAmong(Window item, long period) =>
            period < item.Period && item.Period % period == 0 && all.Contains(new(period, 1, item.Offset % period, 0));

        return [.. all.Where(item => item.Frequency > 1 || !periods.Exists(period => IsAmong(item, period)))];
    }

    private static long MostOf(Window rhythm, long[] offsets, long span)
    {
        if (rhythm.Frequency > 1)
        {
            return offsets.Length * rhythm.MostWithin(span);
        }

        long At(int index) => offsets[index % offsets.Length] + (index / offsets.Length * rhythm.Period);

        var most = 0;
        for (int first = 0, end = 0; first < offsets.Length; first++)
        {
            while (At(end) < offsets[first] + (span % rhythm.Period))
            {
                end++;
            }

            most = Math.Max(most, end - first);
        }

        return (span / rhythm.Period * offsets.Length) + most;
    }
}
