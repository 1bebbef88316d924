using Giotto.Compiler.Parsing;
using Giotto.XCode;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;
using static Giotto.Compiler.XGiotto.Syntax.ExpressionGrammar;
using static Giotto.Compiler.XGiotto.Syntax.ProgramGrammar;

namespace Giotto.Compiler.XGiotto.Syntax;

/// <summary>The timings of the 2003 dialect.</summary>
internal static class TimingGrammar
{
    private static readonly Parser<IReadOnlyList<StatementSyntax>> Inner = Nested(() => Timing!);

    private static readonly Parser<Token> NoArguments = Word("(").Before(Word(")"));

    private static readonly Parser<(IReadOnlyList<Token> Outputs, EventSyntax Termination, EventSyntax? Completion)> ActivationEnd =
        from outputs in List(Name)
        from termination in Event
        from completion in Event.After(Ahead(at => at.Token.Is("[") && !at.Token.StartsLine)).OrNull()
        select (outputs, termination, completion);

    // 'T(in)(out)[E]' activates a task, and 'T()[E]' a timing.
    private static readonly Parser<StatementSyntax> Activation = Name.Then(name => List(Expression).Then(inputs => ActivationEnd
        .Select(StatementSyntax (end) => new ReleaseSyntax(name, inputs, end.Outputs, end.Termination, end.Completion))
        .XOr(Event.After(Ahead(_ => inputs.Count == 0)).Select(item => new TimingCallSyntax(name, item)))));

    private static readonly Parser<RepeatSyntax> Recurrence =
        Event.After(Word("WHENEVER")).Then(item => Event.After(Word("UNTIL")).OrNull().Select(until => new RepeatSyntax(false, item, until, [])));

    private static readonly Parser<IReadOnlyList<StatementSyntax>> Branch =
        Inner.XOr(Nested(() => Statement!).After(Ahead(at => at.Token.Is("IF"))).Select(IReadOnlyList<StatementSyntax> (one) => [one]));

    private static readonly Parser<StatementSyntax> Statement = If(Expression, Branch)
        .XOr(Recurrence.Then(repeat => Inner.Select(body => repeat with { Body = body })))
        .XOr(Inner.After(Word("DO")).Then(body => Recurrence.Select(repeat => repeat with { RunsAtOnce = true, Body = body })).Before(Semicolon))
        .XOr(Event.Then(item => Name.Before(NoArguments).Select(name => new TimingCallSyntax(name, item))).Before(Semicolon))
        .XOr(Activation.Before(Semicolon));

    private static readonly Parser<IReadOnlyList<StatementSyntax>> Timing = Block(Statement);

    public static Language<ProgramSyntax> Language { get; } = new ProgramGrammar(Dialect.Timings).Complete(
        ["TIMING", "WHEN", "WHENEVER", "UNTIL", "DO", "COMPLETION"],
        Name.After(Word("TIMING")).Before(NoArguments).Then(name => Timing.Select(body => new ReactionDeclaration(name, body))),
        Timing);
}
