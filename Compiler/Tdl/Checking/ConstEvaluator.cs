using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Text;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Gives constant expressions their values. Null means that an error is reported.</summary>
internal sealed class ConstEvaluator(NameResolver names, DiagnosticBag diagnostics)
{
    private const string OpaqueRemedy = "An opaque type has no constants: use 'init' and a function.";

    public ConstValue? Evaluate(ConstSyntax syntax) => syntax switch
    {
        LiteralSyntax literal => literal.Value,
        NumberSyntax { Unit: null } number => NumberLiteral.Evaluate(Signed(number), number.Span, diagnostics),
        NumberSyntax number => TimeLiteral.Evaluate(Signed(number), number.Unit!, number.Span, diagnostics) is { } time ? new IntegerValue(time) : null,
        _ => (names.Resolve(((NamedConstSyntax)syntax).Name, Wanted.Constant)?.Symbol as ConstantSymbol)?.Value,
    };

    public ConstValue? InitialValue(ConstSyntax syntax, PortType? type)
    {
        var value = Evaluate(syntax);
        return value is null || type?.Misfit(value) is not { } remedy
            ? value
            : Report(syntax, CommonErrors.ConstantDoesNotFit(value, type, type.Kind == ValueKind.Opaque ? OpaqueRemedy : remedy));
    }

    public int? Wcet(AttributeSyntax syntax) => TimeAttribute(syntax, "wcet", least: 0, "a time such as 2ms");

    public int? Period(AttributeSyntax syntax)
    {
        CheckName(syntax, "A mode", "period");
        return TimeAttribute(syntax, "period", least: 1, "a time above zero, such as 100ms");
    }

    public long? Frequency(AttributeSyntax syntax)
    {
        const string Needs = "a count for each period of the mode, 1 or more";
        if (syntax.Value is NumberSyntax { Unit.Text: "us" or "ms" or "s" })
        {
            Report(syntax.Value, TdlErrors.BadAttribute("frequency", Needs, "a time"));
            return null;
        }

        CheckName(syntax, "An activity", "freq");
        return Attribute(syntax, "frequency", least: 1, Needs);
    }

    private void CheckName(AttributeSyntax syntax, string owner, string wanted)
    {
        if (syntax.Name is { } name && name.Text != wanted)
        {
            var remedy = $" Write '{wanted}=', or the value alone.";
            diagnostics.Report(name.Span, TdlErrors.WrongAttributeName(owner, name.Text, remedy));
        }
    }

    private int? TimeAttribute(AttributeSyntax syntax, string name, int least, string needs)
    {
        var value = Attribute(syntax, name, least, needs);
        if (value > int.MaxValue)
        {
            Report(syntax.Value, CommonErrors.TimeTooLong());
            return null;
        }

        return (int?)value;
    }

    private long? Attribute(AttributeSyntax syntax, string noun, int least, string needs)
    {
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

    private static string Signed(NumberSyntax syntax) => (syntax.IsNegative ? "-" : "") + syntax.Digits.Text;

    private ConstValue? Report(ConstSyntax syntax, Problem problem)
    {
        diagnostics.Report(syntax.Span, problem);
        return null;
    }
}
