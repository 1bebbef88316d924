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

    private static readonly Parser<Token>[] Rules =
    [
        Space.As(TokenKind.Trivia),
        Word.As(TokenKind.Name).Select(token => token.AsKeywordOrName(Keywords)),
        Exactly("==", "!=", "<=", ">=", "&&", "||", "<", ">", "!", "&", "|").As(TokenKind.Symbol),
        Exactly(":=", "{", "}", "[", "]", "(", ")", ";", "=", ".", ",", "-").As(TokenKind.Symbol),
        Scan.Decimal.As(TokenKind.Number),
        .. Comments(nest: false),
        WarningPragmas.Line.As(TokenKind.Trivia),
        .. Quoted('"'),
        .. Quoted('\''),
    ];

    public static List<Token> Tokenize(string text) => Scan.Tokenize(text, Rules);

    /// <summary>The pragmas that stand outside comments and strings.</summary>
    public static IEnumerable<string> FindPragmas(string text) => Scan
        .Tokenize(text, [WarningPragmas.Line.As(TokenKind.Symbol), .. Rules])
        .Where(token => token is { Kind: TokenKind.Symbol, Text: ['#', ..] })
        .Select(token => token.Text);
}
