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
        .. Quoted('"'),
        .. Quoted('\''),
    ];

    public static List<Token> Tokenize(string text) => Scan.Tokenize(text, Rules);
}
