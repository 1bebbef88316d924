using System.Globalization;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Parsing;

internal static class TimeLiteral
{
    /// <summary>The microseconds of a number with a unit, or null after reporting why it has none.</summary>
    public static int? Evaluate(string number, Token unit, TextSpan span, DiagnosticBag diagnostics)
    {
        var scale = unit.Text switch { "us" => 1, "ms" => 1_000, "s" => 1_000_000, _ => 0 };
        if (scale == 0)
        {
            diagnostics.Report(unit.Span, CommonErrors.UnknownUnit(unit.Text));
        }
        else if (!decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
            || Math.Abs(amount) > (decimal)int.MaxValue / scale)
        {
            diagnostics.Report(span, CommonErrors.TimeTooLong());
        }
        else if (amount * scale % 1 != 0)
        {
            diagnostics.Report(span, CommonErrors.TimeNotWhole(number + unit.Text));
        }
        else
        {
            return (int)(amount * scale);
        }

        return null;
    }
}
