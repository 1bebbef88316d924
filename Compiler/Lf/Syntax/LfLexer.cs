using Giotto.Compiler.Parsing;
using Giotto.Diagnostics;
using Sprache;
using static Giotto.Compiler.Parsing.Scan;

namespace Giotto.Compiler.Lf.Syntax;

internal static class LfLexer
{
    public static readonly HashSet<string> Keywords =
    [
        "ARRAY", "AT", "BEGIN", "CASE", "CONST", "CREATE", "DIV", "DO", "ELSE", "ELSIF", "END", "FALSE", "IF", "IMPORT", "IN", "MOD", "MODULE", "OF", "OR",
        "PORT", "PROCESS", "RECORD", "REPEAT", "RETURN", "SELECT", "THEN", "TRUE", "TYPE", "UNTIL", "VAR", "WHEN", "WHILE",
    ];

    private static readonly Parser<Token>[] Rules =
    [
        Space.As(TokenKind.Trivia),
        One(c => IsLetter(c) && c != '_').Then(WordRest).As(TokenKind.Name).Select(token => token.AsKeywordOrName(Keywords)),
        One(c => IsDigit(c) || c == '$').Then(WordRest).As(TokenKind.Number),
        Exactly("(*$IDLE", "(*$RANGE").Then(Through("*)")).As(TokenKind.Symbol),
        NestedComment("(*", "*)").As(TokenKind.Trivia),
        Exactly("(*").Then(Rest).As(TokenKind.Invalid, SyntaxErrors.OpenComment("*)")),
        Exactly(":=", "<=", ">=", "..").As(TokenKind.Symbol),
        OneOf("{}[]();,.:=#<>+-*!?&|~").As(TokenKind.Symbol),
        .. Quoted('"'),
        .. Quoted('\''),
    ];

    /// <summary>The tokens that the grammar sees. Those comments that mean something go to <paramref name="pragmas"/>.</summary>
    public static List<Token> Tokenize(string text, List<Token> pragmas)
    {
        static bool IsPragma(Token token) => token is { Kind: TokenKind.Symbol, Text.Length: > 2 };
        var tokens = Scan.Tokenize(text, Rules);
        pragmas.AddRange(tokens.Where(IsPragma));
        tokens.RemoveAll(IsPragma);
        return tokens;
    }
}
