using Giotto.Compiler.Source;

namespace Giotto.Diagnostics;

/// <summary>Ends a pass that has met a limit. The pass's entry point reports it.</summary>
internal sealed class LimitException(TextSpan span, Problem problem) : Exception(problem.Message)
{
    public TextSpan Span { get; } = span;

    public Problem Problem { get; } = problem;
}
