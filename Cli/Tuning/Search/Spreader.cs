using Giotto.Cli.Tuning.Model;
using Giotto.Compiler.Analysis;
using static Giotto.Arithmetic;

namespace Giotto.Cli.Tuning.Search;

/// <summary>
/// Moves chains, and parts of them that are free to move, so that fewer tasks want a processor at once.
/// It makes no chain slower. Its measure of crowding is a guess, and only the judge proves anything.
/// </summary>
internal sealed class Spreader(Timetable table, Flow flow, KnobSet knobs, Judge judge, Steps steps)
{
    private const int MostDistances = 24;
    private const int MostTrials = 4;

    /// <param name="grain">Every move is a multiple of this.</param>
    public void Spread(long grain)
    {
        HashSet<Knob> done = [];

        // The least urgent make way first.
        var knobsToMove = Enumerable.Reverse(table.KnobsByUrgency());
        foreach (var knob in knobsToMove.Where(knob => !done.Contains(knob) && steps.AreLeft))
        {
            var group = flow.WithAll(knob);
            done.UnionWith(group);
            Move(group, grain);
        }

        foreach (var knob in flow.Order.TakeWhile(_ => steps.AreLeft))
        {
            if (flow.StrideBehindWriters(knob) is > 0 and var behind && behind < knob.Slot)
            {
                Move(flow.WithReaders(knob), behind);
            }

            if (flow.StrideBeforeReaders(knob) is > 0 and var before && before < knob.Slot)
            {
                Move(flow.WithWriters(knob), before);
            }
        }
    }

    /// <summary>0, 1/2, 1/4, 3/4, 1/8 and so on of a time.</summary>
    private static IEnumerable<long> EvenlyOver(long time) => Enumerable.Range(0, MostDistances).Select(index =>
    {
        var part = 0L;
        for (var (bits, half) = (index, time / 2); bits > 0; bits /= 2, half /= 2)
        {
            part += bits % 2 * half;
        }

        return part;
    });

    private void Move(List<Knob> group, long stride)
    {
        var pairs = PairsOf(group);
        var crowding = pairs.Sum(pair => pair.Overlap(0));
        if (crowding == 0)
        {
            return;
        }

        var justClear = pairs.Where(pair => pair.Overlap(0) > 0).SelectMany(pair => pair.Escapes).Distinct();
        var distances = EvenlyOver(group.Max(knob => knob.Slot))
            .Concat(EvenlyOver(group.Min(knob => knob.Slot)))
            .Concat(justClear.Take(MostDistances))
            .Select(distance => RoundUp(distance, stride))
            .Distinct()
            .ToList();
        steps.Spend((long)distances.Count * pairs.Count);
        _ = distances
            .Select(distance => (Distance: distance, Crowding: pairs.Sum(pair => pair.Overlap(distance))))
            .Where(item => item.Crowding < crowding)
            .OrderBy(item => item.Crowding)
            .Take(MostTrials)
            .Any(item => table.Try(() => table.Shift(group, item.Distance), OffsetSearch.Anything, allowsTie: true));
    }

    private List<Pair> PairsOf(List<Knob> group)
    {
        HashSet<Knob> moved = [.. group];
        List<Pair> pairs = [];
        foreach (var node in group.SelectMany(knob => knob.Members).OfType<Slot>().GroupBy(judge.NodeOf))
        {
            List<Busy> BusyTimes(IEnumerable<Slot> slots) => [.. slots
                .Where(slot => slot.Task.Wcet is not null)
                .Select(slot => new Busy(slot.Window, Math.Max(slot.Task.Wcet!.Value, slot.Let - node.Key.LeadOf(slot))))
                .Distinct()];

            var own = BusyTimes(node);
            var others = BusyTimes(node.Key.Slots.Where(slot => knobs.Find(slot) is not { } knob || !moved.Contains(knob)));
            steps.Spend((8 + (3L * own.Count)) * node.Key.Slots.Count);
            var all = own.SelectMany(_ => others, (first, second) => new Pair(first, second));
            pairs.AddRange(all.Where(pair => pair.CanPart));
        }

        return pairs;
    }

    /// <summary>A task may run for this long after each release.</summary>
    private readonly record struct Busy(Window Window, long Length);

    /// <summary>A task that is moved, and one that stays.</summary>
    private readonly struct Pair(Busy moved, Busy other)
    {
        private readonly long _grid = Divisor(moved.Window.Period, other.Window.Period)
            / moved.Window.Frequency / other.Window.Frequency;

        private readonly long _lag = moved.Window.Offset - other.Window.Offset;

        public bool CanPart => _grid > Math.Max(moved.Length, other.Length);

        /// <summary>The moves after which the one begins just as the other's LET or its work ends.</summary>
        public long[] Escapes => [Within(other.Window.ShortestLet - _lag), Within(other.Length - _lag)];

        public long Overlap(long distance)
        {
            var lag = Within(_lag + distance);
            return Math.Clamp(other.Length - lag, 0, moved.Length)
                + Math.Clamp(moved.Length - (_grid - lag), 0, other.Length);
        }

        private long Within(long time) => time % _grid is var rest && rest < 0 ? rest + _grid : rest;
    }
}
