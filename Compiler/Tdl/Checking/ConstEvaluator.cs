using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Tdl;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>A place in a module's tables that needs a value at build time. See <see cref="ParameterUse"/>.</summary>
internal sealed record ValuePlace(Quantity Quantity, int Owner, int Item = ECodeModule.None);

/// <summary>
/// Gives constant expressions their values. Null means that an error is reported, or that each instance of the
/// template will supply the value.
/// </summary>
internal sealed class ConstEvaluator(ModuleScope scope, NameResolver names, DiagnosticBag diagnostics)
{
    private const string OpaqueRemedy = "Name a member if it is an enum. For a struct, use 'init' and a function.";

    public ConstValue? Evaluate(ConstSyntax syntax) => syntax switch
    {
        LiteralSyntax literal => literal.Value,
        NumberSyntax { Unit: null } number => NumberLiteral.Evaluate(Signed(number), number.Span, diagnostics),
        NumberSyntax number => TimeLiteral.EvaluateLong(Signed(number), number.Unit!, number.Span, diagnostics) switch
        {
            { } time => new IntegerValue(time),
            _ => null,
        },
        _ => (names.Resolve(((NamedConstSyntax)syntax).Name, Wanted.Constant)?.Symbol as ConstantSymbol)?.Value,
    };

    /// <summary>A constant for a port of this type.</summary>
    public ConstValue? Fitted(ConstSyntax syntax, PortType? type)
    {
        var value = Evaluate(syntax);
        if (value is null || type?.Misfit(value) is not { } remedy)
        {
            return value;
        }

        remedy = type.Kind == ValueKind.Opaque && value is not MemberValue ? OpaqueRemedy : remedy;
        return Report(syntax, CommonErrors.ConstantDoesNotFit(value, type, remedy));
    }

    /// <summary>The value of a constant or a parameter, for this port.</summary>
    public ConstValue? ValueFor(PortSymbol port, ConstSyntax syntax, ValuePlace place)
    {
        if (ParameterIn(syntax) is not { } parameter)
        {
            return Fitted(syntax, port.Type);
        }

        return parameter.Type is null || port.Type is null || parameter.Type == port.Type
            ? Use(parameter, place)
            : Report(syntax, TdlErrors.TypeMismatch(parameter.Name, parameter.Type, port.Name, port.Type));
    }

    /// <summary>The value of a period, a frequency, an offset, a LET or a wcet.</summary>
    public long? Number(ConstSyntax syntax, ValuePlace place)
    {
        var range = QuantityRange.Of(place.Quantity);
        var parameter = ParameterIn(syntax);
        var found = (syntax, parameter) switch
        {
            (NumberSyntax { Unit: { } unit }, _)
                when place.Quantity == Quantity.Frequency && TimeLiteral.IsUnit(unit.Text) => "a time",
            (_, { Type.Kind: > ValueKind.Long or ValueKind.Opaque }) => $"a parameter of the type '{parameter.Type}'",
            _ => null,
        };
        var value = found is not null ? Report(syntax, TimingErrors.BadAttribute(range.Noun, range.Needs, found))
            : parameter is not null ? Use(parameter, place)
            : Evaluate(syntax);
        var problem = value is null ? null : range.Check(value);
        diagnostics.Report(syntax.Span, problem);
        return problem is null ? (value as IntegerValue)?.Value : null;
    }

    private static string Signed(NumberSyntax syntax) => (syntax.IsNegative ? "-" : "") + syntax.Digits.Text;

    private PortSymbol? ParameterIn(ConstSyntax syntax) =>
        syntax is NamedConstSyntax { Name: { Parts.Count: 1 } name }
        && names.Peek(name) is PortSymbol { Kind: PortKind.Parameter } parameter
            ? scope.Means(name.Span, parameter)
            : null;

    private ConstValue? Use(PortSymbol parameter, ValuePlace place)
    {
        scope.Uses.Add(new ParameterUse(place.Quantity, place.Owner, place.Item, parameter.Id));
        return scope.IsTemplate ? null : parameter.Default;
    }

    private ConstValue? Report(ConstSyntax syntax, Problem problem)
    {
        diagnostics.Report(syntax.Span, problem);
        return null;
    }
}
