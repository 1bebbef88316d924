using Giotto.Compiler.Parsing;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;

namespace Giotto.Compiler.Lf.Syntax;

/// <summary>Expressions and commands.</summary>
internal static class CommandGrammar
{
    private static readonly string[] Openers = ["IF", "WHILE", "CASE", "SELECT", "REPEAT"];
    private static readonly string[] Closers = ["END", "UNTIL", "ELSE", "ELSIF", "WHEN", "|", "PROCESS", "BEGIN"];

    private static readonly Parser<ExpressionSyntax> Inner = Nested(() => Expression!);

    private static readonly Parser<Func<ExpressionSyntax, ExpressionSyntax>> Selector =
        Name.After(Quiet(".")).Select(Func<ExpressionSyntax, ExpressionSyntax> (name) => owner => new FieldSyntax(owner, name))
            .XOr(Inner.After(Quiet("[")).Then(index =>
                Word("]").Select(Func<ExpressionSyntax, ExpressionSyntax> (close) => array => new IndexSyntax(array, index, close))));

    private static readonly Parser<ExpressionSyntax> Designator =
        Name.Then(name => Selector.XMany().Select(selectors => selectors.Aggregate((ExpressionSyntax)new WordSyntax(name), (whole, select) => select(whole))));

    private static readonly Parser<ArgumentList> Arguments =
        Inner.SeparatedBy(Word(",")).OrNull().After(Quiet("(")).Then(items => Word(")").Select(close => new ArgumentList(items ?? [], close)));

    private static readonly Parser<RangeSyntax> Range = Inner.Then(first => Inner.After(Quiet("..")).OrNull().Select(last => new RangeSyntax(first, last)));

    private static readonly Parser<ExpressionSyntax> Factor = Designator
        .Then(name => Arguments.OrNull().Select(list => list is null ? name : Call(name, list)))
        .XOr(Match(token => token.Kind is TokenKind.Number or TokenKind.String || token.Is("TRUE") || token.Is("FALSE"), "a value")
            .Select(token => new WordSyntax(token)))
        .XOr(Word("(").Then(open => Inner.Then(inner => Word(")").Select(close => new UnarySyntax(open, inner, close.Span)))))
        .XOr(Quiet("-", "+", "~").Then(sign => Nested(() => Factor!).Select(operand => new UnarySyntax(sign, operand, operand.Span))))
        .XOr(Quiet("{").Then(open => Range.SeparatedBy(Word(",")).OrNull().Then(ranges =>
            Word("}").Select(close => new SetSyntax(open.Span.To(close.Span), ranges ?? [])))));

    public static Parser<ExpressionSyntax> Expression { get; } =
        new[] { Quiet("*", "DIV", "MOD"), Quiet("+", "-"), Quiet("<", "<=", ">", ">=", "=", "#", "IN"), Quiet("&", "OR") }
            .Aggregate(Factor, (operand, sign) => operand.Chain(sign, (left, token, right) => new BinarySyntax(left, token, right)));

    private static readonly Parser<IReadOnlyList<CommandSyntax>> Block = Nested(() => Commands!);

    private static readonly Parser<IReadOnlyList<CommandSyntax>?> Else = Block.After(Quiet("ELSE")).OrNull().Before(Word("END"));

    private static readonly Parser<CommandSyntax> If =
        from keyword in Quiet("IF")
        from branches in Branch("THEN").SeparatedBy(Quiet("ELSIF"))
        from otherwise in Else
        select new IfSyntax(keyword.Span.To(branches[0].Condition.Span), branches, otherwise);

    private static readonly Parser<CommandSyntax> While =
        Quiet("WHILE").Then(keyword => Branch("DO").Before(Word("END")).Select(loop => new LoopSyntax(keyword.Span.To(loop.Condition.Span), loop, true)));

    private static readonly Parser<CommandSyntax> Repeat =
        from body in Block.After(Quiet("REPEAT"))
        from keyword in Word("UNTIL")
        from condition in Expression
        select new LoopSyntax(keyword.Span.To(condition.Span), new BranchSyntax(condition, body), false);

    private static readonly Parser<CommandSyntax> Case =
        from keyword in Quiet("CASE")
        from value in Expression.Before(Word("OF"))
        from clauses in Range.SeparatedBy(Word(",")).Before(Word(":")).Then(labels => Block.Select(body => new ClauseSyntax(labels, body)))
            .OrNull().SeparatedBy(Word("|"))
        from otherwise in Else
        select new CaseSyntax(keyword.Span.To(value.Span), value, [.. clauses.OfType<ClauseSyntax>()], otherwise);

    private static readonly Parser<GuardSyntax> Guard =
        from message in Designator.After(Word("WHEN")).Then(Message)
        from condition in Expression.After(Quiet("&")).OrNull().Before(Word("THEN"))
        from body in Block
        select new GuardSyntax(message, condition, body);

    private static readonly Parser<CommandSyntax> Select =
        Quiet("SELECT").Then(keyword => Guard.XAtLeastOnce().Before(Word("END")).Select(guards => new SelectSyntax(keyword.Span, [.. guards])));

    private static readonly Parser<CommandSyntax> Create = Quiet("CREATE").Then(keyword => Designator.Then(name =>
        Arguments.OrNull().Select(list => Call(name, list)).Select(call => new InvokeSyntax(keyword.Span.To(call.Span), call, true))));

    private static readonly Parser<CommandSyntax> Return = Quiet("RETURN")
        .Then(keyword => Expression.OrNull().Select(value => new ReturnSyntax(keyword.Span.To(value?.Span ?? keyword.Span), value)));

    private static readonly Parser<CommandSyntax> Access = Designator.After(Ahead(token => token.Kind == TokenKind.Name, "a command")).Then(target =>
        Expression.After(Word(":=")).Select(CommandSyntax (value) => new AssignSyntax(target, value))
            .XOr(Message(target))
            .XOr(Arguments.OrNull().Select(list => Call(target, list)).Select(call => new InvokeSyntax(call.Span, call, false))));

    // The thesis leaves out the ';' before a RETURN.
    private static readonly Parser<CommandSyntax?> Command = Quiet(";").Return<Token, CommandSyntax?>(null)
        .XOr(new[] { Access, If, While, Repeat, Case, Select, Create, Return }.Aggregate((all, one) => all.XOr(one))
            .Before(Terminator(at => Closers.Any(at.Token.Is) || at.Token.Is("RETURN"))));

    public static Parser<IReadOnlyList<CommandSyntax>> Commands { get; } = Command
        .Recovering(at => Closers.Any(at.Token.Is), start => Recovery.SkipNested(start, Openers, ["END", "UNTIL"], Closers))
        .Select(IReadOnlyList<CommandSyntax> (items) => [.. items.OfType<CommandSyntax>()]);

    private static CallSyntax Call(ExpressionSyntax name, ArgumentList? list) => new(name, list?.Items ?? [], name.Span.To(list?.Close.Span ?? name.Span));

    private static Parser<BranchSyntax> Branch(string keyword) =>
        Expression.Before(Word(keyword)).Then(condition => Block.Select(body => new BranchSyntax(condition, body)));

    private static Parser<MessageSyntax> Message(ExpressionSyntax port) =>
        from sign in Word("!").XOr(Word("?"))
        from symbol in Kind(TokenKind.Name, "a symbol")
        from list in Arguments.OrNull()
        select new MessageSyntax(port.Span.To(list?.Close.Span ?? symbol.Span), port, sign.Text == "!", symbol, list?.Items ?? []);

    private sealed record ArgumentList(IReadOnlyList<ExpressionSyntax> Items, Token Close);
}
