namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>The longest that one core can be busy without a break.</summary>
internal static class BusyPeriod
{
    /// <summary>Several times the longest period, and small enough that sums of work do not overflow.</summary>
    public const long Longest = 1L << 47;

    /// <summary>What stands for one that is above its limit, or takes too long to find.</summary>
    public const long Unbounded = long.MaxValue;

    private const int MostSteps = 100_000;

    /// <param name="workWithin">The most work released within a span.</param>
    /// <param name="limit">The longest of interest.</param>
    /// <param name="mostSteps">How often to ask for the work.</param>
    public static long Of(Func<long, long> workWithin, long limit, int mostSteps = MostSteps)
    {
        var span = 1L;
        for (var steps = 0; span <= Math.Min(Math.Max(1, limit), Longest) && steps <= mostSteps; steps++)
        {
            var work = workWithin(span);
            if (work <= span)
            {
                return work;
            }

            span = work;
        }

        return Unbounded;
    }
}
