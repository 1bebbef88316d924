using Giotto.Compiler.Diagnostics;
using Giotto.Compiler.Parsing;
using Sprache;
using static Giotto.Compiler.Parsing.Scan;

namespace Giotto.Compiler.Tdl.Syntax;

internal static class TdlLexer
{
    public static readonly HashSet<string> Keywords =
    [
        "actuator", "as", "const", "false", "if", "import", "init", "input", "mode", "module",
        "output", "public", "sensor", "start", "state", "task", "then", "true", "type", "uses",
    ];

    private static readonly Parser<int> Fraction = OneOf(".").Then(Digits);

    private static readonly Parser<int> Exponent = OneOf("eE").ThenMaybe(OneOf("+-")).Then(Digits);

    private static readonly Parser<Token>[] Rules =
    [
        Space.As(TokenKind.Trivia),
        Word.As(TokenKind.Name).Select(token => token.AsKeywordOrName(Keywords)),
        Exactly(":=", "{", "}", "[", "]", "(", ")", ";", "=", ".", ",", "-").As(TokenKind.Symbol),
        Digits.ThenMaybe(Fraction).ThenMaybe(Exponent).As(TokenKind.Number),
        LineComment.As(TokenKind.Trivia),
        Exactly("/*").Then(Through("*/")).As(TokenKind.Trivia),
        Exactly("/*").Then(Rest).As(TokenKind.Invalid, SyntaxErrors.OpenComment("*/")),
        .. Quoted('"'),
        .. Quoted('\''),
    ];

    public static List<Token> Tokenize(string text) => Scan.Tokenize(text, Rules);

    // The file format ends a text with a zero, so a string cannot hold one.
    private static Parser<Token>[] Quoted(char quote) =>
    [
        One(c => c == quote).Then(Any(c => c != quote && c != '\0' && !IsLineEnd(c))).Then(One(c => c == quote)).As(TokenKind.String),
        One(c => c == quote).As(TokenKind.Invalid, SyntaxErrors.OpenString($"{quote}")),
    ];
}
