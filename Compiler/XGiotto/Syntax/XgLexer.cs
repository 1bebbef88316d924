using Giotto.Compiler.Parsing;
using Sprache;
using static Giotto.Compiler.Parsing.Scan;

namespace Giotto.Compiler.XGiotto.Syntax;

/// <summary>The dialects have the same symbols, and differ in their keywords.</summary>
internal sealed class XgLexer(HashSet<string> keywords)
{
    private static readonly Parser<int> Trivia = Space.Or(LineComment).Or(NestedComment("/*", "*/"));

    private readonly Parser<Token>[] _rules =
    [
        Space.As(TokenKind.Trivia),
        Word.As(TokenKind.Name).Select(token => token.AsKeywordOrName(keywords)),
        Digits.ThenMaybe(OneOf(".").Then(Any(IsDigit))).As(TokenKind.Number),
        .. Comments(nest: true),
        Exactly("==", "!=", "<=", ">=", "++", "||", "&&", ":=").As(TokenKind.Symbol),
        OneOf("{}[]();,.=<>+-*/!&|^").As(TokenKind.Symbol),
    ];

    public HashSet<string> Keywords { get; } = keywords;

    /// <summary>The first word of a text, which tells its dialect.</summary>
    public static string FirstWord(string text) =>
        Word.As(TokenKind.Name).After(Trivia.Many()).TryParse(text) is { WasSuccessful: true } first ? first.Value.Text : "";

    public List<Token> Tokenize(string text) => Scan.Tokenize(text, _rules);
}
