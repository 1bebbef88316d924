using Giotto.Compiler.Parsing;
using Giotto.XCode;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;
using static Giotto.Compiler.XGiotto.Syntax.ExpressionGrammar;
using static Giotto.Compiler.XGiotto.Syntax.ProgramGrammar;

namespace Giotto.Compiler.XGiotto.Syntax;

/// <summary>The reaction blocks of the 2004 dialect.</summary>
internal static class ReactionGrammar
{
    private static readonly Parser<EventSyntax> HandledEvent = Word("remember").Return(Handling.Remember)
        .XOr(Word("forget").Return(Handling.Forget))
        .XOr(Word("asap").Return(Handling.Asap))
        .XOr(Parse.Return(Handling.Remember))
        .Then(handling => Event.Select(item => item with { Handling = handling }));

    private static readonly Parser<(Token? Name, IReadOnlyList<StatementSyntax> Body)> NameOrBody =
        Name.Select((Token?, IReadOnlyList<StatementSyntax>) (name) => (name, []))
            .XOr(Nested(() => ReactionBody!).Select((Token?, IReadOnlyList<StatementSyntax>) (body) => (null, body)));

    private static readonly Parser<BlockSyntax> ReactionBlock =
        from keyword in Word("react")
        from content in NameOrBody
        from until in HandledEvent.After(Word("until"))
        select new BlockSyntax(keyword, content.Name, content.Body, until);

    // A block is asap-parallel if '&&' stands on either side of it.
    private static readonly Parser<IReadOnlyList<BlockSyntax>> Reaction =
        from first in ReactionBlock
        from rest in Word("||").XOr(Word("&&")).Then(sign => ReactionBlock.Select(block => block with { IsAsapParallel = sign.Is("&&") })).Repeated()
        select (IReadOnlyList<BlockSyntax>)[.. rest.Prepend(first).Select((block, index) =>
            block with { IsAsapParallel = block.IsAsapParallel || (index < rest.Count && rest[index].IsAsapParallel) })];

    private static readonly Parser<StatementSyntax> Trigger =
        from keyword in Word("when").XOr(Word("whenever"))
        from item in HandledEvent
        from blocks in Reaction
        select (StatementSyntax)new TriggerSyntax(item, keyword.Is("whenever"), blocks);

    private static readonly Parser<StatementSyntax> Release =
        from task in Name.After(Word("release"))
        from inputs in List(Expression)
        from outputs in List(Name)
        select (StatementSyntax)new ReleaseSyntax(task, inputs, outputs);

    private static readonly Parser<StatementSyntax> Sequence =
        from keyword in Word("begin").XOr(Word("loop"))
        from steps in Reaction.Before(Semicolon).Until(at => at.Token.Is("end"))
        from end in Closing("end", _ => true)
        select (StatementSyntax)new SequenceSyntax([.. steps.Select(blocks => new TriggerSyntax(null, keyword.Is("loop"), blocks))]);

    private static readonly Parser<StatementSyntax> Unconditional = Trigger.XOr(Release).Before(Semicolon);

    private static readonly Parser<IReadOnlyList<StatementSyntax>> ReactionBody = Block(Unconditional.XOr(Sequence)
        .XOr(Expression.After(Word("(")).Before(Word(")")).Then(condition => Unconditional.Select(statement => new IfSyntax(condition, [statement], [])))));

    private static readonly Parser<DeclarationSyntax> Declaration =
        from name in Name.After(Word("react"))
        from body in ReactionBody
        from until in Variable.After(Word("[")).Before(Word("]")).After(Word("until")).OrNull()
        select (DeclarationSyntax)new ReactionDeclaration(name, body, until);

    public static Language<ProgramSyntax> Language { get; } = new ProgramGrammar(Dialect.Scopes).Complete(
        ["react", "until", "when", "whenever", "release", "begin", "loop", "end", "asap", "remember", "forget"], Declaration, ReactionBody);
}
