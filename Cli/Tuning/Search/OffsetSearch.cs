using Giotto.Cli.Tuning.Model;

namespace Giotto.Cli.Tuning.Search;

/// <summary>Improves the offsets for the LETs that the timetable has.</summary>
internal sealed class OffsetSearch(Timetable table, Flow flow, Steps steps)
{
    private const int MostJobs = 12;
    private const int MostOffsets = 32;

    /// <summary>Accepts any timing, for a search that leaves time safety until later.</summary>
    public static bool Anything() => true;

    /// <summary>Gives each chain its own best phases where that helps, and then descends.</summary>
    public void Arrange(Func<bool> accepts)
    {
        foreach (var goal in table.MostUrgentFirst.ToList())
        {
            foreach (var route in goal.Routes.TakeWhile(_ => steps.AreLeft && table.MayImprove(goal, byLets: false)))
            {
                table.Try(() => Impose(route, anchor: 0, route.Knobs[0].Offset), accepts);
            }
        }

        Descend(accepts);
    }

    /// <summary>Moves knobs, alone or with their neighbours, until no such move helps.</summary>
    public void Descend(Func<bool> accepts) => Descend(table.KnobsByUrgency(), accepts);

    /// <summary>Leaves a local optimum by upsetting one chain and descending again, until that fails too often.</summary>
    public void Shake(int patience, Func<bool> accepts)
    {
        var random = new Random(1);
        for (var failures = 0; failures < patience && steps.AreLeft; failures++)
        {
            var open = table.MostUrgentFirst.Where(goal => table.MayImprove(goal, byLets: false)).ToList();
            if (open.Count == 0)
            {
                return;
            }

            var saved = table.Save();
            var before = table.Score;
            var goal = open[random.Next(2) == 0 ? 0 : random.Next(open.Count)];
            Upset(goal.Routes[random.Next(goal.Routes.Count)], random);
            Descend(table.Knobs.Where(knob => knob.Timing != saved[knob.Id]).SelectMany(NeighboursOf), Anything);
            if (table.Score.IsBetterThan(before) && accepts())
            {
                failures = -1;
            }
            else
            {
                table.Restore(saved);
            }
        }
    }

    private static IEnumerable<Knob> NeighboursOf(Knob knob) => knob.Goals.SelectMany(goal => goal.Knobs);

    /// <summary>When the data of the writer's first jobs, and that of the slowest before it, reach a place.</summary>
    private static IEnumerable<long> Arrivals(Route route, int place)
    {
        long Arrival(int origin, int job) => route.Activities[(origin + 1)..place].Aggregate(
            route.Activities[origin].Window.End(job),
            (time, next) => next.Window.End(next.Window.FirstReleasedFrom(time)));

        return Origins(route, Enumerable.Range(0, place).Reverse(), place)
            .Select(origin => Arrival(origin.Place, origin.Job));
    }

    /// <summary>The last times at which a place can begin, and be in time for the first jobs of those after it.</summary>
    private static IEnumerable<long> Departures(Route route, int place)
    {
        long Departure(int target, int job) => Enumerable.Reverse(route.Activities[(place + 1)..target]).Aggregate(
            route.Activities[target].Window.Release(job),
            (time, before) => before.Window.Release(before.Window.LastEndedBy(time)));

        return Origins(route, Enumerable.Range(place + 1, route.Activities.Length - place - 1), place)
            .Select(origin => Departure(origin.Place, origin.Job) - route.Activities[place].Window.ShortestLet);
    }

    // The nearest of some places and the slowest, each with those of its jobs that meet another part of the own slot.
    private static IEnumerable<(int Place, int Job)> Origins(Route route, IEnumerable<int> nearestFirst, int own)
    {
        int JobsOf(int place)
        {
            var window = route.Activities[own].Window;
            var other = route.Activities[place].Window;
            var periods = Math.Min(MostJobs, window.Period / Arithmetic.Divisor(window.Period, other.Period));
            return (int)Math.Min(MostJobs, periods * other.Frequency);
        }

        var slowest = nearestFirst.OrderByDescending(place => route.Activities[place].Window.LongestSlot).Take(1);
        return slowest.Union(nearestFirst.Take(1))
            .SelectMany(place => Enumerable.Range(0, JobsOf(place)), (place, job) => (place, job));
    }

    private void Descend(IEnumerable<Knob> knobs, Func<bool> accepts)
    {
        HashSet<Knob> waiting = [];
        var queue = new Queue<Knob>(knobs.Where(waiting.Add));
        while (steps.AreLeft && queue.TryDequeue(out var knob))
        {
            waiting.Remove(knob);
            if (knob.MovesOffset && knob.Goals.Exists(goal => table.MayImprove(goal, byLets: false)) && Move(knob, accepts))
            {
                NeighboursOf(knob).Where(waiting.Add).ToList().ForEach(queue.Enqueue);
            }
        }
    }

    private bool Move(Knob knob, Func<bool> accepts)
    {
        var places = knob.Goals
            .Where(goal => table.MayImprove(goal, byLets: false))
            .SelectMany(goal => goal.Routes)
            .SelectMany(route => route.Knobs.Index().Where(item => item.Item == knob), (route, item) => (route, item.Index))
            .Take(MostOffsets)
            .ToList();
        steps.Spend(places.Sum(place => 150 + (30 * place.route.Knobs.Length)));
        var behindWriters = places.SelectMany(place => Arrivals(place.route, place.Index));
        var beforeReaders = places.SelectMany(place => Departures(place.route, place.Index));
        var atSwitches = knob.Openings.Concat(knob.Openings.Select(opening => opening - knob.Let));
        return MoveToAny(knob, behindWriters.Concat(atSwitches), flow.WithReaders(knob), accepts)
            || MoveToAny(knob, beforeReaders.Concat(atSwitches), flow.WithWriters(knob), accepts)
            || (knob.Openings.Count > 0 && MoveToAny(knob, atSwitches, flow.WithAll(knob), accepts));
    }

    // To a slower member of the group it matters whether the knob gets to its offset forwards or backwards.
    private bool MoveToAny(Knob knob, IEnumerable<long> times, List<Knob> group, Func<bool> accepts)
    {
        bool Helps(List<Knob> moved, long distance) =>
            steps.AreLeft && table.Try(() => table.Shift(moved, distance), accepts);

        var hasSlower = group.Exists(other => knob.Slot % other.Slot != 0);
        return times.Select(knob.OffsetAt).Distinct().Take(MostOffsets).ToList()
            .Select(offset => offset - knob.Offset)
            .Any(distance => Helps([knob], distance)
                || (group.Count > 1 && Helps(group, distance))
                || (hasSlower && Helps(group, distance + (distance > 0 ? -knob.Slot : knob.Slot))));
    }

    private void Upset(Route route, Random random)
    {
        var place = random.Next(route.Knobs.Length);
        var knob = route.Knobs[place];
        var other = route.Knobs[random.Next(route.Knobs.Length)];
        var distance = random.NextInt64(Math.Max(2, knob.Slot / other.Slot)) * other.Slot;
        switch (random.Next(4))
        {
            case 0:
                table.Shift(flow.WithReaders(knob), distance);
                break;
            case 1:
                table.Shift(flow.WithWriters(knob), distance);
                break;
            case 2 when knob.Openings.Count > 0:
                Impose(route, place, knob.Openings[random.Next(knob.Openings.Count)] - (random.Next(2) * knob.Let));
                break;
            default:
                Impose(route, place, knob.Offset + (random.Next(MostJobs) * knob.Slot));
                break;
        }
    }

    /// <summary>Gives a route its best phases, such that a job at one of its places begins at this time.</summary>
    private void Impose(Route route, int anchor, long time)
    {
        var times = new long[route.Knobs.Length];
        var lets = 0L;
        for (var place = 0; place < times.Length; place++)
        {
            times[place] = route.Phasing.Phases[place] + lets;
            lets += route.Activities[place].Window.ShortestLet;
        }

        foreach (var (place, knob) in route.Knobs.Index())
        {
            table.Set(knob, knob.From(time + times[place] - times[anchor], knob.Let));
        }
    }
}
