using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>What stands where a port is read: a port or a constant. Both are null after an error.</summary>
internal sealed record Operand(ConstSyntax Syntax, SourcePort? Port, ConstValue? Value)
{
    public PortType? Type => Value?.NaturalType() ?? Port?.Symbol.Type;
}

/// <summary>Checks what activities and instances read. Each distinct constant among that becomes a port.</summary>
internal sealed class SourceChecker(
    NameResolver names, ConstEvaluator constants, int declaredPorts, DiagnosticBag diagnostics)
{
    private readonly Dictionary<(PortType, ConstValue), SourcePort> _known = [];

    /// <summary>The ports of the constants, whose ids follow those of the declared ports.</summary>
    public List<Port> Constants { get; } = [];

    public Operand Read(ConstSyntax syntax) => syntax is not NamedConstSyntax named
        ? new Operand(syntax, null, constants.Evaluate(syntax))
        : names.Resolve(named.Name, Wanted.Source) switch
        {
            { Symbol: PortSymbol port } found => new Operand(syntax, new(new(found.Import, port.Id), port), null),
            var other => new Operand(syntax, null, (other?.Symbol as ConstantSymbol)?.Value),
        };

    /// <summary>The source for a port. It is checked even if the target is not known.</summary>
    public SourcePort? For(PortSymbol? target, ConstSyntax syntax)
    {
        var operand = Read(syntax);
        if (target?.Type is not { } type || operand.Type is null)
        {
            return null;
        }

        if (operand.Value is not null)
        {
            constants.Fitted(syntax, type);
        }
        else if (operand.Type != type)
        {
            diagnostics.Report(syntax.Span, TdlErrors.TypeMismatch(TextOf(syntax), operand.Type, target.Name, type));
        }

        return PortOf(operand, type);
    }

    /// <summary>The port to read. A constant takes the <paramref name="preferred"/> type if it fits that.</summary>
    public SourcePort? PortOf(Operand operand, PortType? preferred = null)
    {
        if (operand.Value is not { } value)
        {
            return operand.Port;
        }

        var type = preferred is not null && preferred.Misfit(value) is null ? preferred : operand.Type!;
        if (!_known.TryGetValue((type, value), out var source))
        {
            var symbol = new PortSymbol($"{value}", false, declaredPorts + Constants.Count, PortKind.Constant, type);
            _known[(type, value)] = source = new SourcePort(PortId.Own(symbol.Id), symbol);
            Constants.Add(new Port("", false, type, PortKind.Constant) { Initial = value });
        }

        return source;
    }

    public string TextOf(ConstSyntax syntax) => syntax is NamedConstSyntax named
        ? named.Name.Text
        : diagnostics.File.Text.Substring(syntax.Span.Start, syntax.Span.Length);
}
