using System.Globalization;
using Giotto.Compiler.Diagnostics;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;
using Giotto.Text;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Gives constant expressions their values. Null means that an error is reported.</summary>
internal sealed class ConstEvaluator(NameResolver names, DiagnosticBag diagnostics)
{
    public ConstValue? Evaluate(ConstSyntax syntax) => syntax switch
    {
        LiteralSyntax literal => literal.Value,
        NumberSyntax { Unit: null } number => Number(number),
        NumberSyntax number => TimeLiteral.Evaluate(Signed(number), number.Unit!, number.Span, diagnostics) is { } time ? new IntegerValue(time) : null,
        _ => (names.Resolve(((NamedConstSyntax)syntax).Name, Wanted.Constant)?.Symbol as ConstantSymbol)?.Value,
    };

    public ConstValue? InitialValue(ConstSyntax syntax, PortType? type)
    {
        var value = Evaluate(syntax);
        return value is null || type is null || Misfit(value, type) is not { } remedy
            ? value
            : Report(syntax, TdlErrors.ConstantDoesNotFit(value, type, " " + remedy));
    }

    public int? Wcet(AttributeSyntax syntax) => TimeAttribute(syntax, "wcet", least: 0, "a time such as 2ms");

    public int? Period(AttributeSyntax syntax) => TimeAttribute(syntax, "period", least: 1, "a time above zero, such as 100ms");

    public long? Frequency(AttributeSyntax syntax)
    {
        const string Needs = "a count for each period of the mode, 1 or more";
        if (syntax.Value is NumberSyntax { Unit.Text: "us" or "ms" or "s" })
        {
            Report(syntax.Value, TdlErrors.BadAttribute("frequency", Needs, "a time"));
            return null;
        }

        return Attribute(syntax, "freq", "frequency", least: 1, Needs);
    }

    // Null if the value fits, or else the remedy.
    private static string? Misfit(ConstValue value, PortType type) => (type.Kind, value) switch
    {
        (ValueKind.Byte, IntegerValue { Value: >= 0 and <= 255 }) => null,
        (ValueKind.Short, IntegerValue { Value: >= short.MinValue and <= short.MaxValue }) => null,
        (ValueKind.Int, IntegerValue { FitsInt32: true }) => null,
        (ValueKind.Long or ValueKind.Float or ValueKind.Double, IntegerValue) => null,
        (ValueKind.Float, RealValue real) when !float.IsInfinity((float)real.Value) => null,
        (ValueKind.Double, RealValue) or (ValueKind.Boolean, BooleanValue) => null,
        (ValueKind.Char, StringValue { Value.Length: 1 }) or (ValueKind.String, StringValue) => null,
        (ValueKind.Byte, _) => "Use an integer from 0 to 255.",
        (ValueKind.Short, _) => "Use an integer from -32768 to 32767.",
        (ValueKind.Int, _) => "Use an integer from -2147483648 to 2147483647.",
        (ValueKind.Long, _) => "Use an integer.",
        (ValueKind.Float, RealValue) => "Use the type 'double'.",
        (ValueKind.Float or ValueKind.Double, _) => "Use a number.",
        (ValueKind.Boolean, _) => "Use true or false.",
        (ValueKind.Char, _) => "Use one character in quotes.",
        (ValueKind.String, _) => "Put it in quotes.",
        _ => "An opaque type has no constants: use 'init' and a function.",
    };

    private int? TimeAttribute(AttributeSyntax syntax, string name, int least, string needs)
    {
        var value = Attribute(syntax, name, name, least, needs);
        if (value > int.MaxValue)
        {
            Report(syntax.Value, CommonErrors.TimeTooLong());
            return null;
        }

        return (int?)value;
    }

    private long? Attribute(AttributeSyntax syntax, string keyword, string noun, int least, string needs)
    {
        if (syntax.Name is { } name && name.Text != keyword)
        {
            diagnostics.Report(name.Span, TdlErrors.WrongAttributeName(name.Text, keyword));
        }

        var value = Evaluate(syntax.Value);
        if (value is IntegerValue integer && integer.Value >= least)
        {
            return integer.Value;
        }

        if (value is not null)
        {
            Report(syntax.Value, TdlErrors.BadAttribute(noun, needs, Wording.Quote($"{value}")));
        }

        return null;
    }

    private ConstValue? Number(NumberSyntax syntax)
    {
        var text = Signed(syntax);
        if (syntax.Digits.Text.All(char.IsDigit))
        {
            return long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var integer)
                ? new IntegerValue(integer)
                : Report(syntax, TdlErrors.NumberTooLarge(text));
        }

        // Adding zero turns -0.0 into 0.0, on which the compiler's hosts would disagree.
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) && !double.IsInfinity(real)
            ? new RealValue(real + 0.0)
            : Report(syntax, TdlErrors.NumberTooLarge(text));
    }

    private static string Signed(NumberSyntax syntax) => (syntax.IsNegative ? "-" : "") + syntax.Digits.Text;

    private ConstValue? Report(ConstSyntax syntax, Problem problem)
    {
        diagnostics.Report(syntax.Span, problem);
        return null;
    }
}
