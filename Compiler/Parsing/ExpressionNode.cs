using Giotto.Compiler.Source;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Parsing;

/// <summary>An expression of any language. It refuses to be built deeper than later passes can recurse.</summary>
internal abstract class ExpressionNode(TextSpan span, IEnumerable<ExpressionNode> parts)
{
    public TextSpan Span { get; } = span;

    public int Depth { get; } = parts.Select(part => part.Depth).Append(0).Max() is < Limits.ExpressionDepth and var below
        ? below + 1
        : throw new LimitException(span, SyntaxErrors.ExpressionTooLong());
}
