using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>Names joined by dots.</summary>
internal sealed record Designator(IReadOnlyList<Token> Parts)
{
    public TextSpan Span => Parts[0].Span.To(Parts[^1].Span);

    public string Text => string.Join(".", Parts.Select(part => part.Text));
}

internal abstract record ConstSyntax(TextSpan Span);

internal sealed record NumberSyntax(TextSpan Span, bool IsNegative, Token Digits, Token? Unit) : ConstSyntax(Span);

internal sealed record LiteralSyntax(TextSpan Span, ConstValue Value) : ConstSyntax(Span);

internal sealed record NamedConstSyntax(Designator Name) : ConstSyntax(Name.Span);

/// <summary>An attribute, or an argument of an instance: <c>name = value</c>, or a value alone.</summary>
internal sealed record AttributeSyntax(Token? Name, ConstSyntax Value)
{
    public TextSpan Span => Name?.Span ?? Value.Span;
}

internal sealed record CallSyntax(Designator Function, IReadOnlyList<Designator> Arguments);

internal sealed record ModuleSyntax(Designator Name, IReadOnlyList<Declaration> Declarations)
{
    public bool IsTemplate { get; init; }
}

internal abstract record Declaration(Token Name)
{
    public bool IsPublic { get; init; }
}

/// <summary>An import of <paramref name="Module"/>, known in this module as <paramref name="Name"/>.</summary>
internal sealed record ImportSyntax(Token Name, Designator Module, TextSpan Span) : Declaration(Name);

internal sealed record ConstantSyntax(Token Name, ConstSyntax Value) : Declaration(Name);

internal sealed record TypeSyntax(Token Name, Designator? Alias) : Declaration(Name);

internal sealed record InstanceSyntax(Token Name, Designator Template, IReadOnlyList<AttributeSyntax> Arguments)
    : Declaration(Name);

internal sealed record SafeSyntax(Token Word, ConstSyntax Value);

internal sealed record PortSyntax(Token Name, PortKind Kind, Designator Type) : Declaration(Name)
{
    public ConstSyntax? Initial { get; init; }

    /// <summary>A sensor's getter, or any other port's initializer.</summary>
    public Designator? Source { get; init; }

    public Designator? Setter { get; init; }

    /// <summary>Every <c>safe</c> in the declaration, in its right place or not.</summary>
    public IReadOnlyList<SafeSyntax> SafeValues { get; init; } = [];
}

internal sealed record TaskSyntax(
    Token Name, IReadOnlyList<AttributeSyntax> Attributes, IReadOnlyList<PortSyntax> Ports, IReadOnlyList<CallSyntax> Calls)
    : Declaration(Name)
{
    /// <summary>Whether all of the body could be read.</summary>
    public required bool IsWhole { get; init; }
}

internal sealed record ModeSyntax(Token Name, Token? Start, AttributeSyntax Period, IReadOnlyList<ActivitySyntax> Activities)
    : Declaration(Name)
{
    /// <summary>Whether all of the body could be read.</summary>
    public required bool IsWhole { get; init; }
}

internal enum ActivityKind
{
    Invocation,
    Update,
    Switch,
}

/// <summary>An assignment, or an argument when it has no <paramref name="Target"/>.</summary>
internal sealed record AssignmentSyntax(Designator? Target, ConstSyntax Source);

/// <summary>An activity on <paramref name="Subject"/>, which is a task, an actuator or a mode.</summary>
internal sealed record ActivitySyntax(
    ActivityKind Kind,
    IReadOnlyList<AttributeSyntax> Attributes,
    GuardSyntax? Guard,
    Designator Subject,
    IReadOnlyList<AssignmentSyntax> Assignments);
