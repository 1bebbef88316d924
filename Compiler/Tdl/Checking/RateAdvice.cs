using System.Globalization;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Works out what to write for a rate in Hz, or for a time where a frequency belongs.</summary>
internal static class RateAdvice
{
    private const decimal Second = 1_000_000;

    /// <returns>Null unless the period is written as a rate.</returns>
    public static Problem? ForPeriod(ConstSyntax value)
    {
        if (Hertz(value) is not { } rate)
        {
            return null;
        }

        var remedy = (Second / rate) switch
        {
            var period when IsWhole(period) => $"Write 'period={Literal((long)period)}'.",
            _ when IsWhole(rate) => $"Write 'period=1s', and the frequency '[{rate:0}]' for each activity.",
            _ => "Give the time after which it repeats, as in 'period=10ms'.",
        };
        return TdlErrors.RateForPeriod(remedy);
    }

    /// <param name="value">What stands for a frequency.</param>
    /// <param name="period">That of the mode, if it is known.</param>
    /// <returns>Null unless it is written as a rate or as a time.</returns>
    public static Problem? ForFrequency(ConstSyntax value, long? period)
    {
        if ((Second / Hertz(value) ?? Microseconds(value)) is not { } interval)
        {
            return null;
        }

        var number = (NumberSyntax)value;
        var written = number.Digits.Text + number.Unit!.Text;
        var remedy = period / interval is not { } exact ? "Write a number without a unit, as in '[1]'."
            : Math.Round(exact, 9) is var count && IsWhole(count) ? $"In this mode of {Wording.Time(period!.Value)}, write '[{count:0}]'."
            : $"This mode's {Wording.Time(period!.Value)} hold no whole number of those. Change its period, and write the count.";
        return TdlErrors.UnitOnFrequency(written, remedy);
    }

    private static bool IsWhole(decimal number) => number >= 1 && number % 1 == 0;

    private static string Literal(long time) => Wording.Time(time).Replace(" ", "");

    private static decimal? Hertz(ConstSyntax value) => (value as NumberSyntax)?.Unit?.Text.ToUpperInvariant() switch
    {
        "HZ" => Amount(value),
        "KHZ" => 1_000 * Amount(value),
        _ => null,
    };

    private static decimal? Microseconds(ConstSyntax value) => value is NumberSyntax { Unit: { } unit } && TimeLiteral.IsUnit(unit.Text)
        ? Amount(value) * TimeText.Microseconds("1" + unit.Text)
        : null;

    // The range keeps the arithmetic above from overflowing.
    private static decimal? Amount(ConstSyntax value) =>
        value is NumberSyntax { IsNegative: false } number
        && decimal.TryParse(number.Digits.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
        && amount is >= 0.001m and <= Second
            ? amount
            : null;
}
