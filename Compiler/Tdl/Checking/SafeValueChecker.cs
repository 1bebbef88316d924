using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Checks where a port has <c>safe</c>, which the grammar accepts in any port and at any place.</summary>
internal sealed class SafeValueChecker(ConstEvaluator constants, DiagnosticBag diagnostics)
{
    /// <returns>The safe value, or null if there is none or an error is reported.</returns>
    public ConstValue? Check(PortSyntax port, PortSymbol symbol)
    {
        if (port.SafeValues.Count == 0)
        {
            return null;
        }

        var safe = port.SafeValues[0];
        if (WhyNone(symbol, safe) is { } problem)
        {
            diagnostics.Report(safe.Word.Span, problem);
            return null;
        }

        if (!IsInPlace(safe, port))
        {
            diagnostics.Report(safe.Word.Span, TdlErrors.SafeOutOfPlace(symbol.Name));
        }

        foreach (var again in port.SafeValues.Skip(1))
        {
            diagnostics.Report(again.Word.Span, TdlErrors.SecondSafeValue(symbol.Name));
        }

        return constants.ValueFor(symbol, safe.Value, new ValuePlace(Quantity.SafeValue, symbol.Id));
    }

    private static Problem? WhyNone(PortSymbol port, SafeSyntax safe) => port switch
    {
        { Kind: not PortKind.Actuator } => TdlErrors.SafeWithoutActuator(port.Name, port.Description, port.Kind),
        { Type: { Kind: ValueKind.Opaque } type } when safe.Value is not NamedConstSyntax =>
            TdlErrors.SafeOfOpaqueType(port.Name, type),
        _ => null,
    };

    private static bool IsInPlace(SafeSyntax safe, PortSyntax port)
    {
        var place = safe.Word.Span.Start;
        var initial = port.Initial?.Span ?? port.Source?.Span;
        var isAfterInitial = initial is not { } span || span.Start < place;
        var isBeforeSetter = port.Setter is null || place < port.Setter.Span.Start;
        return isAfterInitial && isBeforeSetter;
    }
}
