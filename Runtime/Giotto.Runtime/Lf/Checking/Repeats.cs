namespace Giotto.Lf.Checking;

/// <summary>A stretch of a sequence in which the same <paramref name="Period"/> items come several times.</summary>
internal readonly record struct Repeat(int Start, int Period, int Rounds)
{
    public int Length => Period * Rounds;
}

/// <summary>Finds the loops in a counterexample.</summary>
internal static class Repeats
{
    private const int LongestPeriod = 1_024;

    // Less than this is easier to read in full.
    private const int FewestRounds = 4;
    private const int FewestItems = 16;

    /// <summary>Divides a sequence into stretches. An item that is in no loop is a stretch of one round.</summary>
    public static IEnumerable<Repeat> In<T>(IReadOnlyList<T> items)
        where T : IEquatable<T>
    {
        for (var start = 0; start < items.Count;)
        {
            var longest = LongestAt(items, start);
            yield return longest;
            start += longest.Length;
        }
    }

    private static Repeat LongestAt<T>(IReadOnlyList<T> items, int start)
        where T : IEquatable<T>
    {
        var best = new Repeat(start, 1, 1);
        for (var period = 1; period <= Math.Min(LongestPeriod, (items.Count - start) / FewestRounds); period++)
        {
            // Within a loop, a multiple of its period only finds that loop again.
            if (period % best.Period == 0 && period < best.Length)
            {
                continue;
            }

            var end = start + period;
            while (end < items.Count && items[end].Equals(items[end - period]))
            {
                end++;
            }

            var found = new Repeat(start, period, (end - start) / period);
            if (found is { Rounds: >= FewestRounds, Length: >= FewestItems } && found.Length > best.Length)
            {
                best = found;
            }
        }

        return best;
    }
}
