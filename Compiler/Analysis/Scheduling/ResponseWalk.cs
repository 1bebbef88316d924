namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>Follows the busy periods of one core through a pattern, and finds a pool's late jobs.</summary>
/// <param name="pattern">The tasks of the pool and of all above it.</param>
/// <param name="pool">The pool.</param>
/// <param name="effort">What it may take.</param>
internal sealed class ResponseWalk(Pattern pattern, Pool pool, Effort effort)
{
    private readonly Pattern _own = pattern.Only(pool.Holds);
    private readonly Pattern _above = pattern.Only(item => !pool.Holds(item));

    /// <summary>The most work from outside the pattern, within a span from the start of a busy period.</summary>
    public Func<long, long>? Others { get; init; }

    /// <summary>
    /// Whether to report only what is late in every order of the jobs that are released together.
    /// That is certain if the pool has one queue, and there are no others.
    /// </summary>
    public bool SeeksCertainty { get; init; }

    /// <param name="starts">When busy periods may begin, in rising order.</param>
    /// <returns>Null if it takes too long.</returns>
    public Verdict? Check(IEnumerable<long>? starts)
    {
        var busyUntil = long.MinValue;
        foreach (var start in _own.Trains.Count == 0 ? [] : starts ?? [])
        {
            // With nothing else at work, a start inside the last busy period only forgets some of its jobs.
            if ((Others is not null || start >= busyUntil) && Follow(start, out busyUntil) is { } late)
            {
                return late;
            }

            if (effort.IsSpent)
            {
                return null;
            }
        }

        return starts is null ? null : Verdict.Safe;
    }

    private Verdict? Follow(long start, out long end)
    {
        var release = _own.NextRelease(start);
        end = release == start ? start + 1 : Finish(start, start + 1, ownUntil: start, limit: release);
        for (; release < end && !effort.IsSpent; release = _own.NextRelease(release + 1))
        {
            var jobs = _own.JobsAt(release)
                .Select(item => (item.Train, item.Job, Due: item.Train.Deadline(item.Job)))
                .ToList();
            var deadline = SeeksCertainty ? jobs.Max(job => job.Due) : jobs.Min(job => job.Due);
            long? ownUntil = pool.HasOneQueue ? release + 1 : null;
            end = Finish(start, end, ownUntil, deadline);
            if (end > deadline && !effort.IsSpent)
            {
                var late = jobs.Where(job => job.Due <= deadline).Select(job => job.Train.TaskOf(job.Job));
                var missing = start + Work(start, deadline, ownUntil) - deadline;
                return Shortage.Of(SeeksCertainty, late, missing, deadline - release);
            }
        }

        return null;
    }

    /// <summary>The first time from a guess on when the work since the start is done, or one past the limit.</summary>
    private long Finish(long start, long guess, long? ownUntil, long limit)
    {
        var time = guess;
        while (time <= limit && !effort.IsSpent && start + Work(start, time, ownUntil) is var done && done > time)
        {
            time = done;
        }

        return time;
    }

    private long Work(long start, long end, long? ownUntil) =>
        _above.Released(start, end) + _own.Released(start, ownUntil ?? end) + (Others?.Invoke(end - start) ?? 0);
}
