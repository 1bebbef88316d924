namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>
/// The test for several cores, after Bertogna, Cirinei and Lipari: a task waits only while all cores are busy,
/// and each other task fills one at most.
/// </summary>
internal sealed class Interference(int cores, Holdup holdup)
{
    /// <summary>The first of the suspects that may be late, with no credit for phases, or null.</summary>
    public Verdict? Failure(List<Load> loads, HashSet<Demand> suspects)
    {
        var tasks = loads.ConvertAll(load => load.Demands
            .GroupBy(item => item.Task, (_, items) => items.OrderBy(item => item.Let).First())
            .ToList());
        Dictionary<(long, long), (long[] Each, long Sum)> known = [];
        for (var index = 0; index < loads.Count; index++)
        {
            foreach (var mode in loads[index].Modes)
            {
                foreach (var task in mode.Where(suspects.Contains))
                {
                    var span = task.Deadline;
                    var room = RoomOf(task, span);
                    if (!known.TryGetValue((span, room), out var others))
                    {
                        long[] each = [.. loads.Zip(tasks, (load, all) => OfModule(load, all, span, room))];
                        others = (each, each.Sum());
                        known[(span, room)] = others;
                    }

                    // Its own module stays in one mode for the whole LET, or cancels it.
                    var work = others.Sum - others.Each[index]
                        + mode.Where(item => item != task).Sum(item => OfNeighbour(item, task, room));
                    if (Judge(task, span, work) is { } failure)
                    {
                        return failure;
                    }
                }
            }
        }

        return null;
    }

    /// <summary>Whether each job of a pool passes, if of its own group only the jobs count that overlap it.</summary>
    public bool Proves(PhasedLoad load, Pool pool)
    {
        Dictionary<(long, long), long> known = [];
        bool Passes(PhaseGroup group, Pattern mode, Train train, long job)
        {
            var task = train.TaskOf(job);
            var span = train.Deadline(job) - train.Release(job);
            var room = RoomOf(task, span);
            long Of(PhaseGroup other) =>
                Math.Min(other.TaskCount * room, other.ReleasedWithin(span + other.LongestLet - 1));

            if (!known.TryGetValue((span, room), out var switching))
            {
                switching = load.Groups.Where(other => other.Switches).Sum(other => other.Copies * Of(other));
                known[(span, room)] = switching;
            }

            var steady = group.Switches && !load.Groups[^1].Switches ? Of(load.Groups[^1]) : 0;
            var work = switching + steady - (group.Switches ? Of(group) : 0)
                + mode.Trains.Sum(other => Overlap(other, train, job, room));
            return load.Effort.Spend(mode.Trains.Count) && Judge(task, span, work) is null;
        }

        return load.Groups.TrueForAll(group => group.Modes.TrueForAll(mode =>
            mode.Starts(group.LongestLet, group.LongestLet) is { } starts && starts
                .SelectMany(mode.JobsAt)
                .Where(item => pool.Holds(item.Train.TaskOf(item.Job)))
                .All(item => Passes(group, mode, item.Train, item.Job))));
    }

    private static long Overlap(Train other, Train train, long job, long room)
    {
        var first = other.FirstDueAfter(train.Release(job));
        var end = other.FirstReleasedFrom(train.Deadline(job));
        var tasks = Math.Min(end - first, other.Tasks.Count);
        return other == train
            ? Math.Min((tasks - 1) * room, other.Work(first, end) - train.TaskOf(job).Wcet)
            : Math.Min(tasks * room, other.Work(first, end));
    }

    private static long OfModule(Load load, List<Demand> tasks, long span, long room)
    {
        if (load.IsPlain || !load.Switches)
        {
            var each = tasks.Sum(item => OfTask(item, span, room));
            return Math.Min(each, Arithmetic.Floor(load.Share * span) + (2 * load.Burst));
        }

        var longestLet = load.Demands.Max(item => item.Window.LongestLet);
        return Math.Min(tasks.Count * room, load.ReleasedWithin(span + longestLet - 1));
    }

    private static long OfNeighbour(Demand item, Demand task, long room) =>
        item.Window.IsPlain && task.Window.IsPlain && task.Let % item.Let == 0
            ? Math.Min(room, task.Let / item.Let * item.Wcet)
            : OfTask(item, task.Deadline, room);

    // Its first job runs as late as it may, and the others as early.
    private static long OfTask(Demand item, long span, long room)
    {
        var reach = span + item.Window.LongestLet - item.Wcet;
        var slot = item.Window.ShortestSlot;
        return Math.Min(room, (reach / slot * item.Wcet) + Math.Min(item.Wcet, reach % slot));
    }

    /// <summary>The shortest wait that makes a task late.</summary>
    private long RoomOf(Demand task, long span) =>
        span - task.Wcet - holdup.OnAllCores(span) - holdup.ReleaseDelay + 1;

    private Verdict? Judge(Demand task, long span, long work)
    {
        var room = RoomOf(task, span);
        var waits = room > 0 ? (work + Math.Min(room, holdup.OnOneCore(span))) / cores : 0;
        return waits >= room ? Shortage.Of(isCertain: false, [task], Math.Min(span, waits - room + 1), span) : null;
    }
}
