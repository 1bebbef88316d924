using System.Globalization;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Parsing;

internal static class NumberLiteral
{
    /// <summary>The value of a decimal number with its sign, or null after reporting that it is too large.</summary>
    public static ConstValue? Evaluate(string text, TextSpan span, DiagnosticBag diagnostics)
    {
        // Adding zero turns -0.0 into 0.0, on which the compiler's hosts would disagree.
        ConstValue? value = text.TrimStart('-').All(char.IsDigit)
            ? long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var integer) ? new IntegerValue(integer) : null
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) && !double.IsInfinity(real)
                ? new RealValue(real + 0.0)
                : null;
        if (value is null)
        {
            diagnostics.Report(span, CommonErrors.NumberTooLarge(text));
        }

        return value;
    }
}
