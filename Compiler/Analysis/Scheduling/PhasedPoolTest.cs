namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>Whether one core finishes each job of a pool in time, with credit for the phases that are known.</summary>
/// <param name="load">The tasks of the pool and of all above it.</param>
/// <param name="pool">The pool.</param>
internal sealed class PhasedPoolTest(PhasedLoad load, Pool pool)
{
    /// <returns>Null if it takes too long.</returns>
    public Verdict? Prove() => load.Groups
        .Where(group => group.Tasks.Any(item => pool.Holds(item) && item.Deadline < load.LongestBusy))
        .SelectMany(Verdicts)
        .Where(verdict => verdict?.Safety != Safety.Safe)
        .DefaultIfEmpty(Verdict.Safe)
        .First();

    /// <summary>A miss that one group brings about by itself, while it stays in one mode.</summary>
    public Verdict? FindCertainMiss() => !pool.HasOneQueue ? null : load.Groups
        .SelectMany(group => group.Modes)
        .Select(mode => new ResponseWalk(mode, pool, load.Effort) { SeeksCertainty = true }.Check(Starts(mode)))
        .FirstOrDefault(verdict => verdict?.Safety == Safety.Unsafe);

    private List<long>? Starts(Pattern mode) => mode.Starts(load.LongestBusy);

    private IEnumerable<Verdict?> Verdicts(PhaseGroup group)
    {
        // The walk takes a mode to begin with none of its module's work left.
        if (group.Switches && !load.StopsCancelled && group.Tasks.Any(item => item.IsCancellable))
        {
            yield return null;
        }

        long Others(long span) => load.ReleasedBeside(group, span) + load.Holdup.Within(span);

        // The mode before may have kept the others waiting, so that they have work left at the switch.
        long OthersAtEntry(long span)
        {
            var unfinished = Others(span) + load.Burst - group.Burst;
            return load.LongestBusy == BusyPeriod.Unbounded
                ? unfinished
                : Math.Min(unfinished, load.ReleasedBeside(group, span + load.LongestBusy) + load.Holdup.Within(span));
        }

        foreach (var mode in group.Modes)
        {
            var walk = new ResponseWalk(mode, pool, load.Effort) { Others = load.IsOneGroup ? null : Others };
            yield return walk.Check(Starts(mode));
            if (group.Switches && !load.IsOneGroup)
            {
                yield return new ResponseWalk(mode, pool, load.Effort) { Others = OthersAtEntry }.Check([0]);
            }
        }
    }
}
