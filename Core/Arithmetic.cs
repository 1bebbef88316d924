namespace Giotto;

/// <summary>Counting with periods and with shares of them.</summary>
internal static class Arithmetic
{
    // Far above the error of a sum of decimal quotients, and far below any difference that times in microseconds make in practice.
    public const decimal Rounding = 1e-22m;

    public static long Divisor(long a, long b) => b == 0 ? a : Divisor(b, a % b);

    /// <summary>The least common multiple, or null if it is too large to count with.</summary>
    public static long? Multiple(IEnumerable<long> periods) => periods.Aggregate(
        (long?)1, (all, period) =>
            all is { } known && known / Divisor(known, period) < long.MaxValue / 8 / period ? known / Divisor(known, period) * period : null);

    public static long Floor(decimal value) => (long)(value + 1e-10m);

    public static long Ceiling(decimal value) => (long)Math.Ceiling(value - 1e-10m);

    public static long RoundDown(long time, long period) => time - (((time % period) + period) % period);

    public static long RoundUp(long time, long period) => -RoundDown(-time, period);
}
