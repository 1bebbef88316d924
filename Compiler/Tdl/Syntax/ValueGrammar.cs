using Giotto.Compiler.Parsing;
using Giotto.ECode;
using Giotto.Text;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>The productions of names, values, attributes and guards, each before those that use it.</summary>
internal static class ValueGrammar
{
    // It is no keyword: it has its meaning only after a port's name, where no other name can stand.
    public const string Safe = "safe";

    public static readonly Parser<Designator> Designator =
        Name.SeparatedBy(Quiet(".")).Select(parts => new Designator(parts));

    private static readonly Parser<ConstSyntax> Number =
        from minus in Quiet("-").OrNull()
        from digits in Kind(TokenKind.Number, "a number")
        from unit in Name.After(Ahead(IsUnit)).OrNull()
        let span = (minus ?? digits).Span.To((unit ?? digits).Span)
        select (ConstSyntax)new NumberSyntax(span, minus is not null, digits, unit);

    private static readonly Parser<ConstSyntax> Truth = Word("true").XOr(Word("false"))
        .Select(token => new LiteralSyntax(token.Span, new BooleanValue(token.Text == "true")));

    private static readonly Parser<ConstSyntax> Text = Kind(TokenKind.String, "a string")
        .Select(token => new LiteralSyntax(token.Span, new StringValue(token.Text[1..^1])));

    public static readonly Parser<ConstSyntax> Value =
        Number.XOr(Truth).XOr(Text).XOr(Designator.Select(name => new NamedConstSyntax(name)));

    /// <summary>The same where a port may be named too.</summary>
    public static readonly Parser<ConstSyntax> Source = Value.After(Ahead(StartsValue, "a port or a value"));

    public static readonly Parser<AttributeSyntax> NamedValue =
        from name in Name.Before(Word("=")).After(Ahead(at => at.Stream[at.Position + 1].Is("="))).OrNull()
        from value in Value
        select new AttributeSyntax(name, value);

    public static readonly Parser<AttributeSyntax> Attribute = NamedValue.After(Word("[")).Before(Word("]"));

    public static readonly Parser<IReadOnlyList<AttributeSyntax>> Attributes =
        NamedValue.SeparatedBy(Word(",")).After(Word("[")).Before(Word("]"));

    private static readonly Parser<GuardSyntax> ValueOrCall = Source.Then(value => value is NamedConstSyntax named
        ? Source.InParentheses().OrNull().Select(GuardSyntax (arguments) =>
            arguments is null ? new ValueGuardSyntax(value) : new CallGuardSyntax(named.Name, arguments))
        : Parse.Return<GuardSyntax>(new ValueGuardSyntax(value)));

    private static readonly Parser<GuardSyntax> Operand = ValueOrCall
        .XOr(Word("!").Then(sign => Nested(() => Operand!).Select(operand => new NotGuardSyntax(sign, operand))))
        .XOr(Nested(() => Condition!).After(Word("(")).Before(Word(")")));

    public static readonly Parser<GuardSyntax> Condition = Operand
        .Chain(Comparison("<", "<=", ">", ">="), Combine)
        .Chain(Comparison("==", "!="), Combine)
        .Chain(Word("&&"), Combine)
        .Chain(Word("||"), Combine);

    private static Parser<Token> Comparison(params string[] signs) =>
        Match(token => Array.Exists(signs, token.Is), AComparison);

    private static BinaryGuardSyntax Combine(GuardSyntax left, Token sign, GuardSyntax right) => new(left, sign, right);

    private static bool StartsValue(Token token) =>
        token.Kind is TokenKind.Name or TokenKind.Number or TokenKind.String
        || token.Is("-")
        || token.Is("true")
        || token.Is("false");

    // A name after a number counts as its unit, known or not, unless it looks like the start of what comes next.
    private static bool IsUnit(TokenInput at) => at.Token switch
    {
        { Kind: not TokenKind.Name } => false,
        { Text: "ms" or "us" } => true,
        { StartsLine: true } or { Text: Safe } => false,
        var name => !at.Stream[at.Position + 1].Is("=") && Spelling.Nearest(name.Text, [Safe]) is null,
    };
}
