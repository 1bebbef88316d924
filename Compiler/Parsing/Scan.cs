using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Text;
using Sprache;

namespace Giotto.Compiler.Parsing;

/// <summary>
/// Sprache parsers for lexical rules. They move over whole runs of characters, where Sprache's own
/// allocate a position and a dictionary for each one. Their value is the count of characters passed.
/// </summary>
internal static class Scan
{
    private static readonly string[] NoExpectations = [];

    public static Parser<int> Digits { get; } = Some(IsDigit);

    public static Parser<int> Space { get; } = Some(LookAlikes.IsSpace);

    public static Parser<int> LineComment { get; } = Exactly("//").Then(Any(c => !IsLineEnd(c)));

    public static Parser<int> Rest { get; } = Any(_ => true);

    public static bool IsDigit(char c) => c is >= '0' and <= '9';

    public static bool IsLetter(char c) => c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or '_';

    public static bool IsLineEnd(char c) => c is '\r' or '\n';

    public static Parser<int> WordRest { get; } = Any(c => IsLetter(c) || IsDigit(c));

    public static Parser<int> Word { get; } = One(IsLetter).Then(WordRest);

    /// <summary>A number with an optional fraction and exponent.</summary>
    public static Parser<int> Decimal { get; } = Digits.ThenMaybe(OneOf(".").Then(Digits)).ThenMaybe(OneOf("eE").ThenMaybe(OneOf("+-")).Then(Digits));

    /// <summary>The comments of C.</summary>
    public static Parser<Token>[] Comments(bool nest) =>
    [
        LineComment.As(TokenKind.Trivia),
        (nest ? NestedComment("/*", "*/") : Exactly("/*").Then(Through("*/"))).As(TokenKind.Trivia),
        Exactly("/*").Then(Rest).As(TokenKind.Invalid, SyntaxErrors.OpenComment("*/")),
    ];

    // The file format ends a text with a zero, so a string cannot hold one.
    public static Parser<Token>[] Quoted(char quote) =>
    [
        One(c => c == quote).Then(Any(c => c != quote && c != '\0' && !IsLineEnd(c))).Then(One(c => c == quote)).As(TokenKind.String),
        One(c => c == quote).As(TokenKind.Invalid, SyntaxErrors.OpenString($"{quote}")),
    ];

    public static Parser<int> One(Func<char, bool> accepts) => Rule((text, at) => at < text.Length && accepts(text[at]) ? at + 1 : -1);

    public static Parser<int> OneOf(string characters) => One(c => characters.IndexOf(c) >= 0);

    public static Parser<int> Any(Func<char, bool> accepts) => Rule((text, at) => Skip(text, at, accepts));

    public static Parser<int> Some(Func<char, bool> accepts) => Rule((text, at) => Skip(text, at, accepts) is var end && end > at ? end : -1);

    public static Parser<int> Exactly(params string[] choices) => Rule((text, at) =>
    {
        foreach (var choice in choices)
        {
            if (string.CompareOrdinal(text, at, choice, 0, choice.Length) == 0)
            {
                return at + choice.Length;
            }
        }

        return -1;
    });

    /// <summary>Everything up to and including <paramref name="close"/>.</summary>
    public static Parser<int> Through(string close) =>
        Rule((text, at) => text.IndexOf(close, at, StringComparison.Ordinal) is >= 0 and var found ? found + close.Length : -1);

    /// <summary>A comment that may hold others. Its marks have two characters each.</summary>
    public static Parser<int> NestedComment(string open, string close) => Rule((text, at) =>
    {
        bool Has(string mark) => at + 1 < text.Length && text[at] == mark[0] && text[at + 1] == mark[1];
        for (var depth = 0; at + 1 < text.Length && (depth > 0 || Has(open));)
        {
            var step = Has(open) ? 1 : Has(close) ? -1 : 0;
            (depth, at) = (depth + step, at + (step == 0 ? 1 : 2));
            if (depth == 0)
            {
                return at;
            }
        }

        return -1;
    });

    /// <summary>A rule given as a function from a start offset to an end offset, or to -1.</summary>
    public static Parser<int> Rule(Func<string, int, int> match) => input =>
        match(input.Source, input.Position) is >= 0 and var end
            ? Result.Success(end - input.Position, new TextInput(input.Source, end))
            : Result.Failure<int>(input, "", NoExpectations);

    public static Parser<int> Then(this Parser<int> first, Parser<int> second) => first.Then(_ => second);

    public static Parser<int> ThenMaybe(this Parser<int> first, Parser<int> second) => first.Then(second.Optional().Return(0));

    public static Parser<Token> As(this Parser<int> rule, TokenKind kind, Problem? problem = null) => input =>
    {
        var result = rule(input);
        if (!result.WasSuccessful)
        {
            return Result.Failure<Token>(input, "", NoExpectations);
        }

        var span = new TextSpan(input.Position, result.Remainder.Position);
        var text = kind == TokenKind.Trivia ? "" : input.Source.Substring(span.Start, span.Length);
        return Result.Success(new Token(kind, text, span, problem), result.Remainder);
    };

    /// <summary>Splits a text by the first rule that matches at each place. The last token is the end.</summary>
    public static List<Token> Tokenize(string text, IReadOnlyList<Parser<Token>> rules)
    {
        // Tokens of one text share it and its problem, which halves their memory.
        var (tokens, firsts, startsLine) = (new List<Token>(), new Dictionary<string, Token>(), true);
        for (var at = 0; at < text.Length;)
        {
            var token = FirstMatch(new TextInput(text, at), rules) ?? BadCharacters.At(text, at);
            if (token.Kind != TokenKind.Trivia)
            {
                var first = firsts.TryGetValue(token.Text, out var known) ? known : firsts[token.Text] = token;
                tokens.Add(first with { Span = token.Span, StartsLine = startsLine });
                startsLine = false;
            }
            else if (text.IndexOfAny(['\r', '\n'], at, token.Span.Length) >= 0)
            {
                startsLine = true;
            }

            at = token.Span.End;
        }

        var end = tokens.Count > 0 ? tokens[^1].Span.End : 0;
        tokens.Add(new Token(TokenKind.End, "", new TextSpan(end, end)) { StartsLine = true });
        return tokens;
    }

    private static Token? FirstMatch(TextInput input, IReadOnlyList<Parser<Token>> rules)
    {
        foreach (var rule in rules)
        {
            if (rule(input) is { WasSuccessful: true } result)
            {
                return result.Value;
            }
        }

        return null;
    }

    private static int Skip(string text, int at, Func<char, bool> accepts)
    {
        while (at < text.Length && accepts(text[at]))
        {
            at++;
        }

        return at;
    }

    private sealed class TextInput(string source, int position) : OffsetInput(source, position)
    {
        public override bool AtEnd => Position == Source.Length;

        public override IInput Advance() => new TextInput(Source, Position + 1);
    }
}
