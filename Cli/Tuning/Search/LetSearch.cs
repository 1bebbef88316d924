using System.Numerics;
using Giotto.Cli.Tuning.Model;
using Giotto.Compiler.Analysis;
using static Giotto.Arithmetic;

namespace Giotto.Cli.Tuning.Search;

/// <summary>Finds LETs that are safe by growing those that are not, and then takes back what is not needed.</summary>
internal sealed class LetSearch(Timetable table, Flow flow, KnobSet knobs, Judge judge, Steps steps)
{
    /// <summary>Grows LETs until the timetable is safe.</summary>
    /// <param name="grain">New LETs are multiples of this.</param>
    /// <param name="mostRounds">How often to ask the judge.</param>
    /// <param name="rearrange">Called ever more seldom on the way, since growing upsets the offsets.</param>
    /// <returns>False if none can grow any more, or the rounds or the steps ran out.</returns>
    public bool GrowUntilSafe(long grain, int mostRounds, Action rearrange)
    {
        var stepsAtStart = steps.Left;
        for (var round = 1; round <= mostRounds && steps.AreLeft; round++)
        {
            if (judge.FindLateness() is not { } late)
            {
                return true;
            }

            var lets = LongerLets(late, grain, isHurried: steps.Left < stepsAtStart * 2 / 3);
            if (lets.Count == 0)
            {
                return false;
            }

            flow.Resize(lets);
            if (BitOperations.IsPow2(round))
            {
                rearrange();
            }
        }

        return false;
    }

    /// <summary>Shortens each LET as far as the timetable stays safe, those of the most urgent chains first.</summary>
    /// <param name="grain">New LETs are multiples of this.</param>
    /// <param name="allowsTie">Whether to shorten one that gains nothing yet, as on one of two parallel paths.</param>
    public void Shrink(long grain, bool allowsTie)
    {
        foreach (var knob in table.KnobsByUrgency().Where(knob => knob.ChangesLet))
        {
            bool TryLet(long let) => steps.AreLeft
                && let < knob.Let
                && (table.Try(() => flow.Resize(new() { [knob] = let }), judge.IsSafe, allowsTie)
                    || table.Try(() => BeginLater(knob, let), judge.IsSafe));

            // Most LETs can have their least, or cannot shrink at all. Only the others need a bisection.
            var tooShort = RoundUp(knob.ShortestLet, grain);
            var oneLess = RoundDown(knob.Let - 1, grain);
            var canShrink = !TryLet(tooShort)
                && oneLess > tooShort
                && (TryLet(Between(tooShort, knob.Let, grain)) || TryLet(oneLess));
            while (canShrink && steps.AreLeft && Between(tooShort, knob.Let, grain) is var middle && middle > tooShort)
            {
                tooShort = TryLet(middle) ? tooShort : middle;
            }
        }
    }

    private static long Between(long first, long second, long grain) => RoundDown((first + second) / 2, grain);

    private static bool CanGrow(Knob knob) => knob.ChangesLet && knob.Let < knob.LongestLet;

    private List<Knob> GrowingKnobsOf(List<Slot> slots) =>
        [.. slots.Select(knobs.Find).OfType<Knob>().Distinct().Where(CanGrow)];

    private Dictionary<Knob, long> LongerLets(Lateness late, long grain, bool isHurried)
    {
        var own = GrowingKnobsOf(late.Slots);
        if (own.Count == 0)
        {
            return MakeWay(late, grain, isHurried);
        }

        if (!isHurried)
        {
            return own.ToDictionary(knob => knob, knob => RoundUp(knob.Let + Math.Max(late.Missing, knob.Let / 16), grain));
        }

        // There are not enough steps to hear of each task by itself, so all with such a LET grow together.
        var shortest = own.Min(knob => knob.Let);
        var longer = RoundUp(own.Max(knob => knob.Let) + Math.Max(late.Missing, shortest / 4), grain);
        return GrowingKnobsOf(late.Node.Slots)
            .Where(knob => knob.Let >= shortest && knob.Let < longer)
            .ToDictionary(knob => knob, _ => longer);
    }

    // A late task that cannot grow is helped if others, the heaviest first, get a longer LET and so a lower priority.
    private Dictionary<Knob, long> MakeWay(Lateness late, long grain, bool isHurried)
    {
        var let = late.Slots.Select(slot => slot.Let).DefaultIfEmpty().Min();
        var others = GrowingKnobsOf(late.Node.Slots);
        return others
            .OrderByDescending(knob => knob.Let <= let)
            .ThenByDescending(knob => knob.Members.Cast<Slot>().Sum(slot => slot.Task.Wcet))
            .Take(isHurried ? 1 + (others.Count / 4) : 1)
            .ToDictionary(knob => knob, knob => RoundUp(knob.Let <= let ? let + 1 : 2 * knob.Let, grain));
    }

    // The end stays where it is, and the writers follow the release.
    private void BeginLater(Knob knob, long let)
    {
        var gain = knob.Let - let;
        var writers = flow.WithWriters(knob);
        table.Set(knob, knob.From(knob.Offset + gain, let));
        table.Shift(writers.Skip(1), gain);
    }
}
