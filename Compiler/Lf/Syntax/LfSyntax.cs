using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;

namespace Giotto.Compiler.Lf.Syntax;

internal abstract class ExpressionSyntax(TextSpan span, params IEnumerable<ExpressionSyntax> parts) : ExpressionNode(span, parts);

/// <summary>A number, a string, <c>TRUE</c>, <c>FALSE</c> or a name.</summary>
internal sealed class WordSyntax(Token token) : ExpressionSyntax(token.Span)
{
    public Token Token { get; } = token;
}

internal sealed class FieldSyntax(ExpressionSyntax owner, Token name) : ExpressionSyntax(owner.Span.To(name.Span), owner)
{
    public ExpressionSyntax Owner { get; } = owner;

    public Token Name { get; } = name;
}

internal sealed class IndexSyntax(ExpressionSyntax array, ExpressionSyntax index, Token close) : ExpressionSyntax(array.Span.To(close.Span), array, index)
{
    public ExpressionSyntax Array { get; } = array;

    public ExpressionSyntax Index { get; } = index;
}

internal sealed class CallSyntax(ExpressionSyntax callee, IReadOnlyList<ExpressionSyntax> arguments, TextSpan span) : ExpressionSyntax(span, arguments)
{
    public ExpressionSyntax Callee { get; } = callee;

    public IReadOnlyList<ExpressionSyntax> Arguments { get; } = arguments;
}

/// <summary>A sign, or with <c>(</c> an expression in parentheses.</summary>
internal sealed class UnarySyntax(Token sign, ExpressionSyntax operand, TextSpan end) : ExpressionSyntax(sign.Span.To(end), operand)
{
    public string Sign { get; } = sign.Text;

    public ExpressionSyntax Operand { get; } = operand;
}

internal sealed class BinarySyntax(ExpressionSyntax left, Token sign, ExpressionSyntax right) : ExpressionSyntax(left.Span.To(right.Span), left, right)
{
    public ExpressionSyntax Left { get; } = left;

    public Token Sign { get; } = sign;

    public ExpressionSyntax Right { get; } = right;
}

internal sealed record RangeSyntax(ExpressionSyntax First, ExpressionSyntax? Last);

internal sealed class SetSyntax(TextSpan span, IReadOnlyList<RangeSyntax> ranges)
    : ExpressionSyntax(span, ranges.SelectMany(range => new[] { range.First, range.Last ?? range.First }))
{
    public IReadOnlyList<RangeSyntax> Ranges { get; } = ranges;
}

internal abstract record CommandSyntax(TextSpan Span);

internal sealed record AssignSyntax(ExpressionSyntax Target, ExpressionSyntax Value) : CommandSyntax(Target.Span.To(Value.Span));

internal sealed record InvokeSyntax(TextSpan Span, CallSyntax Call, bool Creates) : CommandSyntax(Span);

internal sealed record MessageSyntax(
    TextSpan Span, ExpressionSyntax Port, bool Sends, Token Symbol, IReadOnlyList<ExpressionSyntax> Values) : CommandSyntax(Span);

internal sealed record BranchSyntax(ExpressionSyntax Condition, IReadOnlyList<CommandSyntax> Body);

internal sealed record IfSyntax(TextSpan Span, IReadOnlyList<BranchSyntax> Branches, IReadOnlyList<CommandSyntax>? Else) : CommandSyntax(Span);

internal sealed record LoopSyntax(TextSpan Span, BranchSyntax Branch, bool TestsFirst) : CommandSyntax(Span);

internal sealed record ClauseSyntax(IReadOnlyList<RangeSyntax> Labels, IReadOnlyList<CommandSyntax> Body);

internal sealed record CaseSyntax(TextSpan Span, ExpressionSyntax Value, IReadOnlyList<ClauseSyntax> Clauses, IReadOnlyList<CommandSyntax>? Else)
    : CommandSyntax(Span);

internal sealed record GuardSyntax(MessageSyntax Message, ExpressionSyntax? Condition, IReadOnlyList<CommandSyntax> Body);

internal sealed record SelectSyntax(TextSpan Span, IReadOnlyList<GuardSyntax> Guards) : CommandSyntax(Span);

internal sealed record ReturnSyntax(TextSpan Span, ExpressionSyntax? Value) : CommandSyntax(Span);

internal abstract record TypeSyntax(TextSpan Span);

internal sealed record NamedTypeSyntax(ExpressionSyntax Name) : TypeSyntax(Name.Span);

internal sealed record ArrayTypeSyntax(TextSpan Span, ExpressionSyntax Length, TypeSyntax Element) : TypeSyntax(Span);

internal sealed record RecordTypeSyntax(TextSpan Span, IReadOnlyList<VariablesSyntax> Fields) : TypeSyntax(Span);

internal sealed record SymbolSyntax(Token Name, IReadOnlyList<TypeSyntax> Values);

internal sealed record AlphabetSyntax(TextSpan Span, IReadOnlyList<SymbolSyntax> Symbols) : TypeSyntax(Span);

internal sealed record DefinedName(Token Name, bool IsExported);

internal abstract record DeclarationSyntax;

internal sealed record ConstantSyntax(DefinedName Name, ExpressionSyntax Value) : DeclarationSyntax;

internal sealed record TypeDeclarationSyntax(DefinedName Name, TypeSyntax Type) : DeclarationSyntax;

/// <summary>Variables, ports, fields or parameters. <paramref name="Keyword"/> is the <c>VAR</c> or <c>PORT</c> that they follow, if any.</summary>
internal sealed record VariablesSyntax(IReadOnlyList<DefinedName> Names, TypeSyntax Type, ExpressionSyntax? Address, string? Keyword =
    null) : DeclarationSyntax;

/// <summary>A process or a module. <paramref name="End"/> is its last <c>END</c>.</summary>
internal sealed record ProcessSyntax(
    DefinedName Name,
    IReadOnlyList<VariablesSyntax> Parameters,
    TypeSyntax? Result,
    IReadOnlyList<DeclarationSyntax> Declarations,
    IReadOnlyList<CommandSyntax> Body,
    Token End,
    Token? EndName) : DeclarationSyntax;

/// <summary>A module, with the comments that begin with <c>(*$</c>.</summary>
internal sealed record ModuleSyntax(IReadOnlyList<Token> Imports, ProcessSyntax Main, IReadOnlyList<Token> Pragmas)
{
    public Token Name => Main.Name.Name;
}
