using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Syntax;

internal abstract class ExpressionSyntax(TextSpan span, params IEnumerable<ExpressionSyntax> parts) : ExpressionNode(span, parts);

internal sealed class NumberSyntax(Token digits) : ExpressionSyntax(digits.Span)
{
    public string Text { get; } = digits.Text;
}

internal sealed class NameSyntax(Token name) : ExpressionSyntax(name.Span)
{
    public Token Name { get; } = name;
}

/// <summary><c>^E</c>.</summary>
internal sealed class OccurredSyntax(Token caret, Token name) : ExpressionSyntax(caret.Span.To(name.Span))
{
    public Token Name { get; } = name;
}

internal sealed class FieldSyntax(ExpressionSyntax record, Token name) : ExpressionSyntax(record.Span.To(name.Span), record)
{
    public ExpressionSyntax Record { get; } = record;

    public Token Name { get; } = name;
}

internal sealed class IndexSyntax(ExpressionSyntax array, ExpressionSyntax index, Token close) : ExpressionSyntax(array.Span.To(close.Span), array, index)
{
    public ExpressionSyntax Array { get; } = array;

    public ExpressionSyntax Index { get; } = index;
}

internal sealed class CallSyntax(Token name, IReadOnlyList<ExpressionSyntax> arguments) : ExpressionSyntax(name.Span, arguments)
{
    public Token Name { get; } = name;

    public IReadOnlyList<ExpressionSyntax> Arguments { get; } = arguments;
}

internal sealed class UnarySyntax(Token sign, ExpressionSyntax operand) : ExpressionSyntax(sign.Span.To(operand.Span), operand)
{
    public string Operator { get; } = sign.Text;

    public ExpressionSyntax Operand { get; } = operand;
}

internal sealed class BinarySyntax(ExpressionSyntax left, Token sign, ExpressionSyntax right) : ExpressionSyntax(left.Span.To(right.Span), left, right)
{
    public ExpressionSyntax Left { get; } = left;

    public Token Operator { get; } = sign;

    public ExpressionSyntax Right { get; } = right;
}

/// <summary>The initial value of an array or a record.</summary>
internal sealed class ListSyntax(TextSpan span, IReadOnlyList<ExpressionSyntax> items) : ExpressionSyntax(span, items)
{
    public IReadOnlyList<ExpressionSyntax> Items { get; } = items;
}

/// <summary>A statement of a task, a timing or a reaction block.</summary>
internal abstract record StatementSyntax;

internal sealed record AssignSyntax(ExpressionSyntax Target, ExpressionSyntax Value) : StatementSyntax;

internal sealed record CallStatementSyntax(CallSyntax Call) : StatementSyntax;

/// <summary>Also a condition before a statement of a reaction block.</summary>
internal sealed record IfSyntax(ExpressionSyntax Condition, IReadOnlyList<StatementSyntax> Then, IReadOnlyList<StatementSyntax> Else) : StatementSyntax;

internal sealed record WhileSyntax(ExpressionSyntax Condition, IReadOnlyList<StatementSyntax> Body) : StatementSyntax;

/// <summary>What stands in brackets: at most a count and an event, where a lone name may be either.</summary>
internal sealed record EventSyntax(TextSpan Span, IReadOnlyList<Token> Words, Handling Handling = Handling.Remember);

/// <summary>A task's activation. In the 2004 dialect it has neither event.</summary>
internal sealed record ReleaseSyntax(
    Token Task, IReadOnlyList<ExpressionSyntax> Inputs, IReadOnlyList<Token> Outputs, EventSyntax? Termination = null, EventSyntax? Completion = null)
    : StatementSyntax;

internal sealed record TimingCallSyntax(Token Timing, EventSyntax Event) : StatementSyntax;

internal sealed record RepeatSyntax(bool RunsAtOnce, EventSyntax Event, EventSyntax? Until, IReadOnlyList<StatementSyntax> Body) : StatementSyntax;

/// <summary>A use of the named block <paramref name="Name"/>, or else a block in place.</summary>
internal sealed record BlockSyntax(Token Keyword, Token? Name, IReadOnlyList<StatementSyntax> Body, EventSyntax Until, bool IsAsapParallel = false);

/// <summary>A trigger. One from <c>begin</c> or <c>loop</c> has no event.</summary>
internal sealed record TriggerSyntax(EventSyntax? Event, bool Repeats, IReadOnlyList<BlockSyntax> Blocks) : StatementSyntax;

internal sealed record SequenceSyntax(IReadOnlyList<TriggerSyntax> Steps) : StatementSyntax;

internal sealed record VariableSyntax(Token Type, Token Name);

internal abstract record DeclarationSyntax(Token Name);

internal sealed record ConstantDeclaration(Token Name, ExpressionSyntax Value) : DeclarationSyntax(Name);

internal sealed record ArrayDeclaration(Token Name, ExpressionSyntax Length, Token Element) : DeclarationSyntax(Name);

internal sealed record RecordDeclaration(Token Name, IReadOnlyList<VariableSyntax> Fields) : DeclarationSyntax(Name);

internal sealed record PortDeclaration(Token Name, Token Type, ExpressionSyntax? Initial) : DeclarationSyntax(Name);

internal sealed record EventDeclaration(Token Name, Token Type) : DeclarationSyntax(Name)
{
    public Token? Interrupt { get; init; }

    /// <summary>The task in <c>at overrun(task)</c>.</summary>
    public Token? Task { get; init; }

    public ExpressionSyntax? Composition { get; init; }
}

internal sealed record WcetSyntax(Token Number, Token Unit);

internal sealed record TaskDeclaration(
    Token Name,
    WcetSyntax? Wcet,
    IReadOnlyList<VariableSyntax> Inputs,
    IReadOnlyList<VariableSyntax> Outputs,
    IReadOnlyList<VariableSyntax> Variables,
    VariableSyntax? Completion,
    IReadOnlyList<StatementSyntax> Body) : DeclarationSyntax(Name);

/// <summary>A timing, or a named reaction block with the name by which it knows its until event.</summary>
internal sealed record ReactionDeclaration(Token Name, IReadOnlyList<StatementSyntax> Body, VariableSyntax? Until = null) : DeclarationSyntax(Name);

internal sealed record ProgramSyntax(Token Name, Dialect Dialect, IReadOnlyList<DeclarationSyntax> Declarations, IReadOnlyList<StatementSyntax> Main);
