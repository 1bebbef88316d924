using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Sprache;
using static Giotto.Compiler.Lf.Syntax.CommandGrammar;
using static Giotto.Compiler.Parsing.Tokens;

namespace Giotto.Compiler.Lf.Syntax;

/// <summary>Modules and their declarations.</summary>
internal static class ModuleGrammar
{
    private static readonly string[] SectionEnds = ["CONST", "TYPE", "VAR", "PORT", "PROCESS", "BEGIN", "END"];

    private static readonly Parser<bool> Semicolon = Terminator(_ => false);

    private static readonly Parser<DefinedName> Defined = Name.Then(name => Quiet("*").IsPresent().Select(isExported => new DefinedName(name, isExported)));

    private static readonly Parser<TypeSyntax> InnerType = Nested(() => Type!);

    private static readonly Parser<VariablesSyntax> Variables =
        from names in Defined.SeparatedBy(Word(","))
        from type in InnerType.After(Word(":"))
        from address in Expression.After(Quiet("AT")).OrNull()
        select new VariablesSyntax(names, type, address);

    private static readonly Parser<IReadOnlyList<SymbolSyntax>> Symbols = Kind(TokenKind.Name, "a symbol")
        .Then(name => InnerType.SeparatedBy(Word(",")).After(Quiet("(")).Before(Word(")")).OrNull().Select(values => new SymbolSyntax(name, values ?? [])))
        .SeparatedBy(Word(","));

    private static readonly Parser<TypeSyntax> Type = Kind(TokenKind.Name, "a type")
        .Then(first => Name.After(Quiet(".")).OrNull()
            .Select(TypeSyntax (second) => new NamedTypeSyntax(second is null ? new WordSyntax(first) : new FieldSyntax(new WordSyntax(first), second))))
        .XOr(Quiet("ARRAY")
            .Then(keyword => Expression.Before(Word("OF")).Then(length => InnerType.Select(item => new ArrayTypeSyntax(keyword.Span, length, item)))))
        .XOr(Quiet("RECORD").Then(keyword => Variables.Before(Terminator(at => at.Token.Is("END"))).XAtLeastOnce().Before(Word("END"))
            .Select(fields => new RecordTypeSyntax(keyword.Span, [.. fields]))))
        .XOr(Quiet("[", "{").Then(open => Symbols.Before(Word(open.Text == "[" ? "]" : "}")).Select(symbols => new AlphabetSyntax(open.Span, symbols))));

    private static readonly Parser<VariablesSyntax> Parameters = Quiet("VAR").OrNull()
        .Then(keyword => Variables.Select(item => item with { Keyword = keyword?.Text }));

    private static readonly Parser<DeclarationSyntax> Process =
        from name in Defined.After(Word("PROCESS"))
        from parameters in Parameters.SeparatedBy(Word(";")).OrNull().Select(items => items ?? []).After(Quiet("(")).Before(Word(")")).OrNull()
        from result in InnerType.After(Quiet(":")).OrNull().Before(Semicolon)
        from process in Nested(() => Rest(name)).Before(Semicolon)
        select process with { Parameters = parameters ?? [], Result = result };

    private static readonly Parser<IReadOnlyList<DeclarationSyntax>> Declarations =
        Section("CONST", Defined.Before(Word("=")).Then(name => Expression.Select(value => new ConstantSyntax(name, value))))
            .XOr(Section("TYPE", Defined.Before(Word("=")).Then(name => Type.Select(type => new TypeDeclarationSyntax(name, type)))))
            .XOr(Section("VAR", Variables.Select(item => item with { Keyword = "VAR" })))
            .XOr(Section("PORT", Variables.Select(item => item with { Keyword = "PORT" })))
            .XOr(Process.Select(IReadOnlyList<DeclarationSyntax> (one) => [one]))
            .XMany().Select(IReadOnlyList<DeclarationSyntax> (sections) => [.. sections.SelectMany(items => items)]);

    private static readonly Parser<ModuleSyntax> Module =
        from name in Name.After(Word("MODULE")).Before(Semicolon)
        from imports in Name.SeparatedBy(Word(",")).After(Quiet("IMPORT")).Before(Semicolon).Repeated()
        from main in Rest(new DefinedName(name, false)).Before(Word(".").XOr(Quiet(";")))
        select new ModuleSyntax([.. imports.SelectMany(names => names)], main, []);

    public static ParsedFile<ModuleSyntax> Parse(SourceFile file)
    {
        List<Token> pragmas = [];
        var language = new Language<ModuleSyntax>(
            "module", LfLexer.Keywords, text => LfLexer.Tokenize(text, pragmas), Module.Select(module => module with { Pragmas = pragmas }), "END");
        var parsed = (language with { Advise = LfHabits.Advise }).Parse(file);
        if (parsed.Root is not null || LfHabits.FindLinguaFrancaTarget(file.Text) is not { Success: true } target)
        {
            return parsed;
        }

        var span = new TextSpan(target.Index, target.Index + target.Length);
        return parsed with { Diagnostics = [new Diagnostic(file, span, SyntaxErrors.LinguaFranca())] };
    }

    private static Parser<IReadOnlyList<DeclarationSyntax>> Section(string keyword, Parser<DeclarationSyntax> item) => item.Before(Semicolon)
        .Recovering(at => SectionEnds.Any(at.Token.Is), start => Recovery.SkipNested(start, ["RECORD"], ["END"], SectionEnds))
        .After(Quiet(keyword));

    private static Parser<ProcessSyntax> Rest(DefinedName name) =>
        from declarations in Declarations
        from body in Commands.After(Word("BEGIN")).OrNull()
        from end in Word("END")
        from endName in Name.OrNull()
        select new ProcessSyntax(name, [], null, declarations, body ?? [], end, endName);
}
