using Giotto.Compiler.Parsing;
using Giotto.Diagnostics;
using Sprache;
using static Giotto.Compiler.Parsing.Scan;

namespace Giotto.Compiler.XGiotto.Syntax;

/// <summary>The dialects have the same symbols, and differ in their keywords.</summary>
internal sealed class XgLexer(HashSet<string> keywords)
{
    private static readonly Parser<Token> Comment = Rule(SkipComment).As(TokenKind.Trivia);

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

    // Comments nest.
    private static int SkipComment(string text, int at)
    {
        for (var depth = 0; at + 1 < text.Length && (depth > 0 || (text[at] == '/' && text[at + 1] == '*'));)
        {
            var step = (text[at], text[at + 1]) switch { ('/', '*') => 1, ('*', '/') => -1, _ => 0 };
            (depth, at) = (depth + step, at + (step == 0 ? 1 : 2));
            if (depth == 0)
            {
                return at;
            }
        }

        return -1;
    }
}
