namespace Giotto.Compiler.Analysis.Chains;

/// <summary>
/// The reaction times of a chain, in microseconds, up to the end of the last window that first reflects a change.
/// For <paramref name="Max"/> the change comes just after a release of the first window, and for
/// <paramref name="Min"/> at the luckiest release.
/// </summary>
internal readonly record struct Latency(long Max, long Min)
{
    private const long MostSteps = 50_000_000;

    public static Latency operator +(Latency first, Latency second) =>
        new(first.Max + second.Max, first.Min + second.Min);

    /// <summary>The exact figures of windows that share their time 0, and each read the one before.</summary>
    /// <returns>Null if they repeat too seldom to be counted through.</returns>
    public static Latency? Of(IEnumerable<Window> chain)
    {
        Window[] windows = [.. chain.Select(window => window.Reduced())];
        return CycleOf(windows) is var (pivot, jobs) ? Walk(windows, pivot, jobs) : null;
    }

    /// <summary>The slowest of some reduced windows, and how many of its jobs pass before all repeat.</summary>
    /// <returns>Null if those are too many.</returns>
    public static (int Pivot, long Jobs)? CycleOf(Window[] windows)
    {
        var longestSlot = windows.Max(window => window.LongestSlot);
        var pivot = Array.FindIndex(windows, window => window.LongestSlot == longestSlot);
        if (Arithmetic.Multiple(windows.Select(window => window.Period)) is not { } cycle)
        {
            return null;
        }

        var jobs = cycle / windows[pivot].Period * windows[pivot].Frequency;
        return jobs > MostSteps / windows.Length ? null : (pivot, jobs);
    }

    /// <summary>All data passes through a job of the pivot, so it is enough to look back and ahead from each.</summary>
    public static Latency Walk(Window[] windows, int pivot, long jobs)
    {
        var most = 0L;
        var least = long.MaxValue;
        var earlier = Sampled(windows, pivot, -1);
        for (var job = 0L; job < jobs; job++)
        {
            var sampled = Sampled(windows, pivot, job);
            var shown = Shown(windows, pivot, job);
            most = Math.Max(most, shown - earlier);
            least = Math.Min(least, shown - sampled);
            earlier = sampled;
        }

        return new Latency(most, least);
    }

    /// <summary>When the first window took the sample that this job of the pivot works on.</summary>
    private static long Sampled(Window[] windows, int pivot, long job)
    {
        var time = windows[pivot].Release(job);
        for (var index = pivot - 1; index >= 0; index--)
        {
            time = windows[index].Release(windows[index].LastEndedBy(time));
        }

        return time;
    }

    /// <summary>When the last window first shows the result of this job of the pivot, or of a later one.</summary>
    private static long Shown(Window[] windows, int pivot, long job)
    {
        var time = windows[pivot].End(job);
        for (var index = pivot + 1; index < windows.Length; index++)
        {
            time = windows[index].End(windows[index].FirstReleasedFrom(time));
        }

        return time;
    }
}
