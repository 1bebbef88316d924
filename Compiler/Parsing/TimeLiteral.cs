using System.Globalization;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Tdl;
using Giotto.Text;

namespace Giotto.Compiler.Parsing;

/// <summary>Gives a number with a unit its microseconds, or null after reporting why it has none.</summary>
internal static class TimeLiteral
{
    private static readonly Range Short =
        new(["us", "ms", "s"], int.MaxValue, "2,147,483,647 us, about 35 minutes");

    private static readonly Range Long =
        new(["us", "ms", "s", "min", "h"], TdlLimits.LongestTime, $"{Wording.Number(TdlLimits.LongestTimeInHours)} h");

    public static bool IsUnit(string word) => Long.Units.Contains(word);

    /// <summary>For a language whose times have 32 bits.</summary>
    public static int? Evaluate(string number, Token unit, TextSpan span, DiagnosticBag diagnostics) =>
        (int?)Evaluate(number, unit, span, diagnostics, Short);

    public static long? EvaluateLong(string number, Token unit, TextSpan span, DiagnosticBag diagnostics) =>
        Evaluate(number, unit, span, diagnostics, Long);

    private static long? Evaluate(string number, Token unit, TextSpan span, DiagnosticBag diagnostics, Range range)
    {
        var scale = range.Units.Contains(unit.Text) ? TimeText.Microseconds("1" + unit.Text) : 0;
        if (scale == 0)
        {
            diagnostics.Report(unit.Span, CommonErrors.UnknownUnit(unit.Text, Remedy(number, unit.Text, range)));
        }
        else if (!decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
            || Math.Abs(amount) > (decimal)range.Most / scale)
        {
            diagnostics.Report(span, CommonErrors.TimeTooLong(range.Limit));
        }
        else if (amount * scale % 1 != 0)
        {
            diagnostics.Report(span, CommonErrors.TimeNotWhole(number + unit.Text));
        }
        else
        {
            return (long)(amount * scale);
        }

        return null;
    }

    private static string Remedy(string number, string unit, Range range) => unit.ToLowerInvariant() switch
    {
        "f" or "l" or "u" or "ul" => $"A number has no suffix, so write '{number}'.",
        ['_', ..] => $"A number has no '_', so write '{number}{unit.Replace("_", "")}'.",
        ['x' or 'b', ..] when number == "0" => "Write the number in decimal.",
        "hz" or "khz" => "Write the period, which for 100 Hz is '10ms'.",
        _ => $"Use {Wording.Quoted(range.Units, "or")}.",
    };

    private sealed record Range(string[] Units, long Most, string Limit);
}
