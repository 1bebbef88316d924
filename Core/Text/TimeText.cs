using System.Globalization;

namespace Giotto.Text;

/// <summary>Times as flags and build properties give them.</summary>
internal static class TimeText
{
    private static readonly (string Unit, long Microseconds)[] Units = [("us", 1), ("ms", 1_000), ("min", 60_000_000), ("s", 1_000_000), ("h", 3_600_000_000)];

    /// <exception cref="FormatException">It is no time. The message says what is needed.</exception>
    public static long Microseconds(string text) =>
        TryMicroseconds(text) ?? throw new FormatException("a time with a unit (us, ms, s, min or h), such as 1500ms");

    public static long? TryMicroseconds(string text)
    {
        var (unit, scale) = text == "0" ? ("", 1) : Array.Find(Units, item => text.EndsWith(item.Unit, StringComparison.Ordinal));
        return unit is not null
            && decimal.TryParse(text[..^unit.Length].TrimEnd(), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var amount)
            && amount <= (decimal)TimeSpan.MaxValue.Ticks / 10 / scale
                ? (long)(amount * scale)
                : null;
    }
}
