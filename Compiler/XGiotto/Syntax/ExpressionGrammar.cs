using Giotto.Compiler.Parsing;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;

namespace Giotto.Compiler.XGiotto.Syntax;

/// <summary>Expressions and the statements of tasks, which the dialects share.</summary>
internal static class ExpressionGrammar
{
    private static readonly Parser<ExpressionSyntax> Inner = Nested(() => Expression!);

    private static readonly Parser<Func<ExpressionSyntax, ExpressionSyntax>> Selector =
        Name.After(Quiet(".")).Select(Func<ExpressionSyntax, ExpressionSyntax> (name) => record => new FieldSyntax(record, name))
            .XOr(Inner.After(Quiet("[")).Then(index =>
                Word("]").Select(Func<ExpressionSyntax, ExpressionSyntax> (close) => array => new IndexSyntax(array, index, close))));

    private static readonly Parser<IReadOnlyList<ExpressionSyntax>> CallArguments = Inner.InParentheses().After(Ahead(at => at.Token.Is("(")));

    private static readonly Parser<ExpressionSyntax> DesignatorOrCall = Name.Then(name => CallArguments
        .Select(ExpressionSyntax (arguments) => new CallSyntax(name, arguments))
        .XOr(Selector.XMany().Select(selectors => selectors.Aggregate((ExpressionSyntax)new NameSyntax(name), (whole, select) => select(whole)))));

    private static readonly Parser<ExpressionSyntax> Factor = DesignatorOrCall
        .XOr(Kind(TokenKind.Number, "a number").Select(digits => new NumberSyntax(digits)))
        .XOr(Inner.After(Word("(")).Before(Word(")")))
        .XOr(Quiet("-", "+", "!").Then(sign => Nested(() => Factor!).Select(operand => new UnarySyntax(sign, operand))))
        .XOr(Quiet("^").Then(caret => Name.Select(name => new OccurredSyntax(caret, name))));

    private static readonly Parser<ExpressionSyntax> Sum = Chain(Chain(Factor, Quiet("*", "/", "&")), Quiet("+", "-", "|"));

    // A chain, so that 'a < b & c < d' gets the type error that explains it.
    public static Parser<ExpressionSyntax> Expression { get; } = Chain(Sum, Quiet("==", "!=", "<", "<=", ">", ">="));

    /// <summary>A <c>;</c>, which may be left out before and after <c>}</c> and <c>end</c>.</summary>
    public static Parser<bool> Semicolon { get; } =
        Terminator(at => IsBlockEnd(at.Token) || IsBlockEnd(at.Stream[at.Position - 1]) || IsEither(at.Token, "else"));

    private static readonly Parser<StatementSyntax> Simple = DesignatorOrCall.Then(target => target is CallSyntax call
        ? Parse.Return<StatementSyntax>(new CallStatementSyntax(call))
        : Expression.After(Word("="))
            .XOr(Quiet("++").Select(sign => new BinarySyntax(target, sign with { Text = "+" }, new NumberSyntax(sign with { Text = "1" }))))
            .Select(StatementSyntax (value) => new AssignSyntax(target, value)));

    private static readonly Parser<IReadOnlyList<StatementSyntax>> Branch =
        Nested(() => Body!.XOr(Statement!.Select(IReadOnlyList<StatementSyntax> (one) => [one])));

    private static readonly Parser<ExpressionSyntax> Condition = Expression.After(Word("(")).Before(Word(")"));

    private static readonly Parser<StatementSyntax> Statement = If(Condition, Branch)
        .XOr(Condition.After(Opening("while")).Then(condition => Branch.Select(body => new WhileSyntax(condition, body))))
        .XOr(Simple.Before(Semicolon));

    public static Parser<IReadOnlyList<StatementSyntax>> Body { get; } = Block(Statement);

    /// <summary>Statements in braces. Each reads its own <c>;</c>, and more of those are empty statements.</summary>
    public static Parser<IReadOnlyList<StatementSyntax>> Block(Parser<StatementSyntax> statement) =>
        Quiet(";").Return<Token, StatementSyntax?>(null).XOr(statement).Until(_ => false)
            .After(Word("{")).Before(Closing("}", _ => true))
            .Select(IReadOnlyList<StatementSyntax> (items) => [.. items.OfType<StatementSyntax>()]);

    public static Parser<StatementSyntax> If(Parser<ExpressionSyntax> condition, Parser<IReadOnlyList<StatementSyntax>> branch)
    {
        var otherwise = branch.After(Match(token => IsEither(token, "else"), Unmentioned))
            .After(Quiet(";").After(Ahead(at => IsEither(at.Stream[at.Position + 1], "else"))).IsPresent());
        return
            from test in condition.After(Opening("if"))
            from then in branch
            from rest in otherwise.OrNull()
            select (StatementSyntax)new IfSyntax(test, then, rest ?? []);
    }

    private static bool IsBlockEnd(Token token) => token.Is("}") || token.Is("end");

    // Task bodies are shared, so their three words are known in both cases. The other dialect's is not reserved.
    private static bool IsEither(Token token, string word) =>
        token.Text == word || (token.Text.Equals(word, StringComparison.OrdinalIgnoreCase) && token.Text.All(char.IsUpper));

    private static Parser<Token> Opening(string word) => Match(token => IsEither(token, word), Unmentioned)
        .After(Ahead(at => at.Token.Kind == TokenKind.Keyword || at.Stream[at.Position + 1].Is("(")));

    private static Parser<ExpressionSyntax> Chain(Parser<ExpressionSyntax> operand, Parser<Token> sign) =>
        operand.Chain(sign, (left, token, right) => new BinarySyntax(left, token, right));
}
