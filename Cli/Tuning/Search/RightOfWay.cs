using Giotto.Cli.Tuning.Model;
using Giotto.Compiler.Analysis;
using static Giotto.Arithmetic;

namespace Giotto.Cli.Tuning.Search;

/// <summary>
/// Where windows overlap, the task that runs last needs the longer LET. This gives the tasks of urgent chains
/// the first turn, at the cost of others.
/// </summary>
internal sealed class RightOfWay(Timetable table, Flow flow, KnobSet knobs, Judge judge, LetSearch lets, Steps steps)
{
    private const int MostRounds = 8;

    /// <summary>The timetable is safe before and after, and gets no worse.</summary>
    /// <param name="grain">New LETs are multiples of this.</param>
    public void Grant(long grain)
    {
        foreach (var knob in table.KnobsByUrgency().Where(knob => knob.ChangesLet).TakeWhile(_ => steps.AreLeft))
        {
            if (knob.Let > RoundUp(knob.ShortestLet, grain) && RivalsOf(knob) is { Count: > 0 } rivals)
            {
                _ = Try(knob, rivals, grain, Outrank) || Try(knob, rivals, grain, Precede);
            }
        }
    }

    /// <summary>The least time from a release of the first to one of the second.</summary>
    private static long Lag(Knob first, Knob second)
    {
        var distance = second.Offset - first.Offset;
        return distance - RoundDown(distance, Flow.GridOf(first, second));
    }

    private List<Knob> RivalsOf(Knob knob)
    {
        var neighbours = knob.Members.Cast<Slot>().Select(judge.NodeOf).Distinct().SelectMany(node => node.Slots).ToList();
        steps.Spend(10L * neighbours.Count);
        return [.. neighbours.Select(knobs.Find).OfType<Knob>().Distinct()
            .Where(other => other != knob && (Lag(knob, other) < knob.Let || Lag(other, knob) < other.Let))];
    }

    private bool Try(Knob knob, List<Knob> rivals, long grain, Action<Knob, List<Knob>, long> makeWay)
    {
        var saved = table.Save();
        var before = table.Score;
        flow.Resize(new() { [knob] = RoundUp(knob.ShortestLet, grain) });
        makeWay(knob, rivals, grain);
        if (table.Score.IsBetterThan(before)
            && lets.GrowUntilSafe(grain, MostRounds, rearrange: () => { })
            && table.Score.IsBetterThan(before))
        {
            return true;
        }

        table.Restore(saved);
        return false;
    }

    // A longer LET has a lower priority. It needs room for the task that now comes first.
    private void Outrank(Knob knob, List<Knob> rivals, long grain)
    {
        var work = knob.Members.Cast<Slot>().Max(slot => slot.Task.Wcet!.Value);
        flow.Resize(rivals.Where(rival => rival.ChangesLet && rival.Let <= knob.Let + work).ToDictionary(
            rival => rival, rival => RoundUp(Math.Max(knob.Let + 1, rival.ShortestLet + work), grain)));
    }

    private void Precede(Knob knob, List<Knob> rivals, long grain)
    {
        foreach (var rival in rivals)
        {
            var lag = Lag(knob, rival) < knob.Let ? Lag(knob, rival) : -Lag(rival, knob);
            if (-lag < rival.Let && flow.WithReaders(rival) is var group && !group.Contains(knob))
            {
                table.Shift(group, RoundUp(knob.Let - lag, grain));
            }
        }
    }
}
