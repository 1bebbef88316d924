using Giotto.Compiler.Parsing;
using Giotto.Diagnostics;
using Sprache;
using static Giotto.Compiler.Parsing.Scan;

namespace Giotto.Compiler.XGiotto.Syntax;

/// <summary>The dialects have the same symbols, and differ in their keywords.</summary>
internal sealed class XgLexer(HashSet<string> keywords)
{
    private static readonly Parser<Token> Comment = NestedComment("/*", "*/").As(TokenKind.Trivia);

    private readonly Parser<Token>[] _rules =
    [
        Space.As(TokenKind.Trivia),
        Word.As(TokenKind.Name).Select(token => token.AsKeywordOrName(keywords)),
        Digits.ThenMaybe(OneOf(".").Then(Any(IsDigit))).As(TokenKind.Number),
        LineComment.As(TokenKind.Trivia),
        Comment,
        Exactly("/*").Then(Rest).As(TokenKind.Invalid, SyntaxErrors.OpenComment("*/")),
        Exactly("==", "!=", "<=", ">=", "++", "||", "&&", ":=").As(TokenKind.Symbol),
        OneOf("{}[]();,.=<>+-*/!&|^").As(TokenKind.Symbol),
    ];

    public HashSet<string> Keywords { get; } = keywords;

    /// <summary>The first word of a text, which tells its dialect.</summary>
    public static string FirstWord(string text) =>
        Word.As(TokenKind.Name).After(Space.As(TokenKind.Trivia).Or(LineComment.As(TokenKind.Trivia)).Or(Comment).Many())
            .TryParse(text) is { WasSuccessful: true } first
            ? first.Value.Text
            : "";

    public List<Token> Tokenize(string text) => Scan.Tokenize(text, _rules);
}
