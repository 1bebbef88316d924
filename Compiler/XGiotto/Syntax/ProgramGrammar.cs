using Giotto.Compiler.Parsing;
using Giotto.XCode;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;
using static Giotto.Compiler.XGiotto.Syntax.ExpressionGrammar;

namespace Giotto.Compiler.XGiotto.Syntax;

/// <summary>The frame of a program and its declarations, which the dialects spell in capitals and in small letters.</summary>
internal sealed class ProgramGrammar(Dialect dialect)
{
    private static readonly string[] SharedKeywords =
        ["program", "const", "type", "array", "of", "record", "port", "event", "at", "task", "output", "var", "if", "else", "while"];

    private static readonly string[] SectionKeywords = ["const", "type", "port", "event", "task", "timing", "react"];

    private static readonly Parser<ExpressionSyntax> Initial = Word("{")
        .Then(open => Nested(() => Initial!).SeparatedBy(Word(",")).Then(items => Word("}").Select(close => new ListSyntax(open.Span.To(close.Span), items))))
        .XOr(Expression);

    private static readonly Parser<WcetSyntax> Wcet =
        from name in Match(token => token.Text is "wcet" or "WCET", "'wcet'").Before(Word("=")).OrNull().After(Quiet("["))
        from number in Kind(TokenKind.Number, "a number")
        from unit in Kind(TokenKind.Name, "a unit such as 'ms'").Before(Word("]"))
        select new WcetSyntax(number, unit);

    public static Parser<VariableSyntax> Variable { get; } =
        Kind(TokenKind.Name, "a type").Then(type => Name.Select(name => new VariableSyntax(type, name)));

    /// <summary>Up to a count and a name in brackets.</summary>
    public static Parser<EventSyntax> Event { get; } =
        from open in Word("[")
        from first in Kind(TokenKind.Number, "a count").XOr(Kind(TokenKind.Name, "an event")).OrNull()
        from second in Kind(TokenKind.Name, Unmentioned).OrNull()
        from close in Word("]")
        select new EventSyntax(open.Span.To(close.Span), [.. new[] { first, second }.OfType<Token>()]);

    /// <summary>Items in parentheses, separated by <c>,</c> or <c>;</c>.</summary>
    public static Parser<IReadOnlyList<T>> List<T>(Parser<T> item) =>
        item.SeparatedBy(Word(",").XOr(Quiet(";"))).OrNull().Select(items => items ?? []).After(Word("(")).Before(Word(")"));

    /// <summary>A dialect, given its own keywords, its reactions, and the block that they share with the main program.</summary>
    public Language<ProgramSyntax> Complete(string[] keywords, Parser<DeclarationSyntax> reaction, Parser<IReadOnlyList<StatementSyntax>> block)
    {
        var section = Section("const", Name.Before(Word("=")).Then(name => Expression.Select(value => new ConstantDeclaration(name, value))))
            .XOr(Section("type", Type()))
            .XOr(Section("port", Variable.Then(port => Initial.After(Word("=")).OrNull().Select(value => new PortDeclaration(port.Name, port.Type, value)))))
            .XOr(Section("event", EventDeclaration()))
            .XOr(Task().XOr(reaction).Before(Quiet(";").IsPresent()).Select(IReadOnlyList<DeclarationSyntax> (one) => [one]));
        var program =
            from name in Name.After(Keyword("program")).Before(Word("{"))
            from sections in section.Until(at => at.Token.Is("{"))
            from main in block.Before(Quiet(";").IsPresent()).OrNull()
            from end in Closing("}", _ => true).Before(Quiet(";").IsPresent())
            select new ProgramSyntax(name, dialect, [.. sections.SelectMany(items => items)], main ?? []);
        var lexer = new XgLexer([.. SharedKeywords.Select(Spell), .. keywords]);
        return new Language<ProgramSyntax>("program", lexer.Keywords, lexer.Tokenize, program) { Advise = XgHabits.Advise };
    }

    private string Spell(string word) => dialect == Dialect.Timings ? word.ToUpperInvariant() : word;

    private Parser<Token> Keyword(string word) => Word(Spell(word));

    private Parser<IReadOnlyList<DeclarationSyntax>> Section(string keyword, Parser<DeclarationSyntax> item)
    {
        var ends = SectionKeywords.Select(Spell).Append("{").ToList();
        return item.Before(Semicolon).Until(at => ends.Exists(at.Token.Is)).After(Keyword(keyword));
    }

    private Parser<DeclarationSyntax> Type()
    {
        var array = Expression.After(Keyword("array")).Then(length => Name.After(Keyword("of")).Select(element => (length, element)));
        var fields = Variable.Before(Semicolon).Until(_ => false).After(Word("{")).Before(Word("}")).After(Keyword("record"));
        return Name.Then(name => array.Select(DeclarationSyntax (parts) => new ArrayDeclaration(name, parts.length, parts.element))
            .XOr(fields.Select(list => new RecordDeclaration(name, list))));
    }

    private Parser<DeclarationSyntax> EventDeclaration()
    {
        var interrupt = Name.After(Keyword("at")).Then(name => Name.After(Quiet("(")).Before(Word(")")).OrNull().Select(task => (name, task)));
        var composition = Expression.After(Match(token => token.Is("WHEN"), dialect == Dialect.Timings ? "'WHEN'" : Unmentioned));
        return Variable.Select(item => new EventDeclaration(item.Name, item.Type)).Then(plain =>
            interrupt.Select(source => plain with { Interrupt = source.name, Task = source.task })
                .XOr(composition.Select(expression => plain with { Composition = expression }))
                .XOr(Parse.Return(plain)));
    }

    private Parser<DeclarationSyntax> Task()
    {
        var parameters = List(Variable);
        var outputs = parameters.After(Keyword("output")).OrNull();
        var variables = parameters.After(Keyword("var")).OrNull();
        var completion = Variable.After(Word("[")).Before(Word("]")).After(Match(token => token.Is("COMPLETION"), Unmentioned)).OrNull();
        return
            from name in Name.After(Keyword("task"))
            from wcet in Wcet.OrNull()
            from inputs in parameters
            from results in outputs
            from locals in variables
            from raised in completion
            from body in Body
            select (DeclarationSyntax)new TaskDeclaration(name, wcet, inputs, results ?? [], locals ?? [], raised, body);
    }
}
