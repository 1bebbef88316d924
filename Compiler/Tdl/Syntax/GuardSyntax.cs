using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;

namespace Giotto.Compiler.Tdl.Syntax;

internal abstract class GuardSyntax(TextSpan span, params GuardSyntax[] parts) : ExpressionNode(span, parts);

/// <summary>A port or a constant.</summary>
internal sealed class ValueGuardSyntax(ConstSyntax value) : GuardSyntax(value.Span)
{
    public ConstSyntax Value { get; } = value;
}

internal sealed class CallGuardSyntax(Designator function, IReadOnlyList<ConstSyntax> arguments)
    : GuardSyntax(function.Span)
{
    public Designator Function { get; } = function;

    public IReadOnlyList<ConstSyntax> Arguments { get; } = arguments;
}

internal sealed class NotGuardSyntax(Token sign, GuardSyntax operand) : GuardSyntax(sign.Span.To(operand.Span), operand)
{
    public GuardSyntax Operand { get; } = operand;
}

internal sealed class BinaryGuardSyntax(GuardSyntax left, Token sign, GuardSyntax right)
    : GuardSyntax(left.Span.To(right.Span), left, right)
{
    public GuardSyntax Left { get; } = left;

    public Token Sign { get; } = sign;

    public GuardSyntax Right { get; } = right;
}
