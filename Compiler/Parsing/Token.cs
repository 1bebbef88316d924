using Giotto.Compiler.Source;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Parsing;

internal enum TokenKind
{
    Trivia,
    Name,
    Keyword,
    Symbol,
    Number,
    String,
    Invalid,
    End,
}

/// <param name="Kind">The class of the token.</param>
/// <param name="Text">The characters as written.</param>
/// <param name="Span">Where they are.</param>
/// <param name="Problem">Why an invalid token is so. It is reported only if the parser trips on the token.</param>
internal sealed record Token(TokenKind Kind, string Text, TextSpan Span, Problem? Problem = null)
{
    public bool StartsLine { get; init; }

    public bool Is(string word) => Kind is TokenKind.Keyword or TokenKind.Symbol && Text == word;

    public Token AsKeywordOrName(HashSet<string> keywords) =>
        keywords.Contains(Text) ? this with { Kind = TokenKind.Keyword }
        : Text.Length > Limits.NameLength ? this with { Kind = TokenKind.Invalid, Problem = SyntaxErrors.NameTooLong() }
        : this;
}
