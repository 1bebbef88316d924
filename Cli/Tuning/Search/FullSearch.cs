using Giotto.Cli.Tuning.Model;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Chains;

namespace Giotto.Cli.Tuning.Search;

/// <summary>
/// Tries all offsets of one route whose LETs stay, where switches, references or templates tie some of them down.
/// Who reads whom is decided by differences of offsets, so a best choice lies on the grid of all given times.
/// </summary>
internal sealed class FullSearch(Route route, Timetable table, Steps steps)
{
    private const long MostOffsets = 100_000;
    private const double MostCombinations = 1e9;

    private readonly Dictionary<Knob, List<Timing>> _choices = [];
    private long _least;

    /// <summary>The whole timetable with the best offsets, if they give less than was known.</summary>
    public Timing[]? Best { get; private set; }

    /// <summary>Leaves the timetable changed.</summary>
    /// <param name="known">A max reaction that can be had.</param>
    /// <returns>A max reaction that no offsets go below, or null if there are too many to try.</returns>
    public long? Run(long known)
    {
        var grid = Grid();
        foreach (var knob in route.Knobs.Distinct())
        {
            var count = knob.MovesOffset ? knob.Window.LongestSlot / grid : 0;
            if (count > MostOffsets || !steps.AreLeft)
            {
                return null;
            }

            steps.Spend(count * (2 + (4 * knob.Openings.Count)));
            _choices[knob] = [.. Enumerable.Range(0, (int)count)
                .Select(index => knob.Timing with { Offset = index * grid })
                .Where(knob.Allows)
                .DefaultIfEmpty(knob.Timing)];
        }

        _least = known;
        var combinations = _choices.Values.Aggregate(1.0, (product, choices) => product * choices.Count);
        return combinations <= MostCombinations && Extend(0) ? _least : null;
    }

    private long Grid()
    {
        static long GridOf(Window window, bool withOffset) => window.Frequency > 1
            ? 1
            : Arithmetic.Divisor(Arithmetic.Divisor(window.Period, window.ShortestLet), withOffset ? window.Offset : 0);

        // Instances with different slots end the range of an offset off the grid.
        var own = route.Knobs.SelectMany(knob => knob.Members, (knob, member) =>
            member.Window.Period == knob.Window.Period ? GridOf(member.Window, !knob.MovesOffset) : 1);
        var switches = route.Knobs.SelectMany(knob => knob.Members)
            .SelectMany(member => member.Mode.Switches)
            .Where(change => !change.Aborts)
            .Select(change => change.Grid);
        return own.Concat(switches).Aggregate(Arithmetic.Divisor);
    }

    /// <returns>False if the steps ran out.</returns>
    private bool Extend(int place)
    {
        if (place == route.Knobs.Length)
        {
            _least = Reaction(place)!.Value;
            Best = table.Save();
            return true;
        }

        var knob = route.Knobs[place];
        var rest = route.Activities.Skip(place + 1).Sum(activity => activity.Window.ShortestLet);
        var isChosen = Array.IndexOf(route.Knobs, knob) < place;
        foreach (var timing in isChosen ? [knob.Timing] : _choices[knob])
        {
            table.Set(knob, timing);
            var reaction = steps.AreLeft ? Reaction(place + 1) : null;
            if (reaction is null || (reaction + rest < _least && !Extend(place + 1)))
            {
                return false;
            }
        }

        return true;
    }

    private long? Reaction(int places)
    {
        Window[] windows = [.. route.Activities.Take(places).Select(activity => activity.Window)];
        if (Latency.CycleOf(windows) is not var (pivot, jobs))
        {
            return null;
        }

        steps.Spend(Goal.StepsOfWalk(jobs, places) + 20);
        return Latency.Walk(windows, pivot, jobs).Max;
    }
}
