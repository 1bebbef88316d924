using Giotto.Compiler.Parsing;
using Giotto.Easm;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;

namespace Giotto.Compiler.Easm;

/// <summary>No word is reserved, since an item's first word, and whether a colon follows it, tell what the item is.</summary>
internal static class EasmGrammar
{
    private static readonly Parser<Token>[] Rules =
    [
        Scan.Space.As(TokenKind.Trivia),
        Scan.Word.As(TokenKind.Name).Select(token => token.AsKeywordOrName([])),
        Scan.Decimal.As(TokenKind.Number),
        .. Scan.Comments(nest: false),
        Scan.Exactly(":=", "(", ")", "[", "]", ":", ";", ",", ".", "=", "-").As(TokenKind.Symbol),
        .. Scan.Quoted('"'),
        .. Scan.Quoted('\''),
    ];

    private static readonly Parser<Token> Path = Name.SeparatedBy(Quiet("."))
        .Select(parts => parts[0] with { Text = string.Join(".", parts.Select(part => part.Text)), Span = parts[0].Span.To(parts[^1].Span) });

    private static readonly Parser<Token> Digits = Kind(TokenKind.Number, "a number");

    private static readonly Parser<Token> Number =
        Digits.XOr(Quiet("-").Then(minus => Digits.Select(digits => digits with { Text = $"-{digits.Text}", Span = minus.Span.To(digits.Span) })));

    private static readonly Parser<Token> Is = Word("=").XOr(Quiet(":="));

    private static readonly Parser<Item> Label = Name.Before(Word(":")).After(Ahead(IsLabel)).Select(name => new LabelItem(name));

    private static readonly Parser<Item> Port =
        from memory in Match(token => token.Text is "environment" or "internal" or "output", "a declaration")
        from type in Kind(TokenKind.Name, "'signal' or a type")
        from name in Path.After(Ahead(token => !token.StartsLine, AName))
        from initial in Number.XOr(Kind(TokenKind.String, "a string")).XOr(Match(token => token.Text is "true" or "false", "a truth value"))
            .After(Quiet("=", ":=")).OrNull()
        from uses in Path.After(Soft("uses")).OrNull()
        select new PortItem(name, (EMemory)Enum.Parse(typeof(EMemory), memory.Text, ignoreCase: true), type, initial, uses);

    private static readonly Parser<WcetItem> Wcet =
        from name in Match(token => token.Text == "wcet", "'wcet'").Before(Word("=")).OrNull().After(Quiet("["))
        from number in Digits
        from unit in Kind(TokenKind.Name, "a unit such as 'ms'").Before(Word("]"))
        select new WcetItem(number, unit);

    private static readonly Parser<IReadOnlyList<Token>> Ports = Path.SeparatedBy(Quiet(","));

    private static readonly Parser<Item> Function =
        from name in Name.After(Soft("function"))
        from wcet in Wcet.OrNull()
        from copied in Ports.After(Soft("copies")).OrNull()
        from reads in copied is null ? Ports.After(Soft("reads")).OrNull() : Parse.Return(copied)
        from writes in copied is null ? Ports.After(Soft("writes")).OrNull() : Ports.After(Match(token => token.Text == "to", "'to'"))!
        select new FunctionItem(name, copied is null ? EFunctionKind.Function : EFunctionKind.Copy, wcet, reads ?? [], writes ?? []);

    private static readonly Parser<Item> Predicate = Name.After(Soft("predicate"))
        .Then(name => Ports.After(Soft("reads")).OrNull().Select(reads => new FunctionItem(name, EFunctionKind.Predicate, null, reads ?? [], [])));

    private static readonly Parser<(Token, bool)> Operand =
        Number.XOr(Path).After(Quiet("(")).Then(word => Quiet(":").IsPresent().Select(isLabel => (word, isLabel))).Before(Word(")"));

    private static readonly Parser<Item> Instruction =
        Kind(TokenKind.Name, "an instruction").Then(name => Operand.Repeated().Select(operands => new InstructionItem(name, operands)));

    private static readonly Parser<Item> Statement = Port
        .XOr(Function)
        .XOr(Predicate)
        .XOr(Path.After(Soft("machine")).Select(name => new MachineItem(name)))
        .XOr(Path.After(Soft("type")).Select(name => new TypeItem(name)))
        .XOr(Name.After(Soft("const")).Before(Is).Then(name => Number.Select(value => new ConstantItem(name, value))))
        .XOr(Instruction)
        .Before(Quiet(";").Return(true).XOr(Ahead(token => token.StartsLine, "the end of the line")));

    public static Language<IReadOnlyList<Item>> Language { get; } =
        new("program", [], text => Scan.Tokenize(text, Rules), Label.XOr(Statement).Lines()) { Advise = EasmHabits.Advise };

    private static bool IsLabel(TokenInput at) => at.Stream[at.Position + 1].Is(":");

    private static Parser<Token> Soft(string word) =>
        Match(token => token.Kind == TokenKind.Name && token.Text == word, Unmentioned).After(Ahead(at => !IsLabel(at)));
}
