using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Sprache;

namespace Giotto.Compiler.Parsing;

/// <summary>The terminals of a Sprache grammar that runs on a <see cref="TokenStream"/>.</summary>
internal static class Tokens
{
    public const string AName = "a name";

    public const string AComparison = "a comparison";

    /// <summary>Describes an optional token that would only clutter the list of what was expected.</summary>
    public const string Unmentioned = "";

    private static readonly string[] NoExpectations = [];

    public static Parser<Token> Name { get; } = Kind(TokenKind.Name, AName);

    public static Parser<Token> End { get; } = Kind(TokenKind.End, "the end of the file");

    public static Parser<Token> Kind(TokenKind kind, string description) => Match(token => token.Kind == kind, description);

    /// <summary>A keyword or a symbol.</summary>
    public static Parser<Token> Word(string word) => Match(token => token.Is(word), $"'{word}'");

    /// <summary>A word that has a meaning at this place, but is not reserved.</summary>
    public static Parser<Token> PlainWord(string word, string description) =>
        Match(token => token.Kind == TokenKind.Name && token.Text == word, description);

    /// <summary>Symbols or keywords that a message about what was expected need not list.</summary>
    public static Parser<Token> Quiet(params string[] symbols) => Match(token => Array.Exists(symbols, token.Is), Unmentioned);

    public static Parser<Token> Match(Func<Token, bool> accepts, string description) => input =>
    {
        var at = (TokenInput)input;
        if (accepts(at.Token))
        {
            return Result.Success(at.Token, at.Advance());
        }

        at.Stream.Expect(at.Position, description);
        return Fail<Token>(at);
    };

    /// <summary>Succeeds without moving where the stream passes a test.</summary>
    public static Parser<bool> Ahead(Func<TokenInput, bool> test) =>
        input => test((TokenInput)input) ? Result.Success(true, input) : Fail<bool>(input);

    /// <summary>Succeeds without moving at a token that passes a test, and else says what was expected.</summary>
    public static Parser<bool> Ahead(Func<Token, bool> accepts, string description)
    {
        var match = Match(accepts, description);
        return input => match(input).WasSuccessful ? Result.Success(true, input) : Fail<bool>(input);
    }

    /// <summary>A symbol that is reported, and then taken as read, where it is missing at a place that <paramref name="plausible"/> accepts.</summary>
    public static Parser<bool> Closing(string symbol, Func<TokenInput, bool> plausible)
    {
        var word = Word(symbol).Return(true);
        return input =>
        {
            var at = (TokenInput)input;
            if (at.Token.Is(symbol) || at.Token.Kind == TokenKind.Invalid || !plausible(at))
            {
                return word(input);
            }

            var last = at.Stream[at.Position - 1];
            at.Stream.Report(at.Position, new TextSpan(last.Span.End, last.Span.End), SyntaxErrors.Missing(symbol, last.Text));
            return Result.Success(true, input);
        };
    }

    /// <summary>A <c>;</c>. Where it is not <paramref name="isOptional"/>, it counts as missing at the end of a line.</summary>
    public static Parser<bool> Terminator(Func<TokenInput, bool> isOptional)
    {
        // Not with Or, which goes on to its second parser when the first succeeds without moving.
        var required = Closing(";", at => at.Token.StartsLine);
        return input => input is TokenInput at && !at.Token.Is(";") && isOptional(at) ? Result.Success(true, input) : required(input);
    }

    /// <summary>A production that contains itself. It is looked up when it is used, and throws past the limit of nesting.</summary>
    public static Parser<T> Nested<T>(Func<Parser<T>> production) => input =>
    {
        var at = (TokenInput)input;
        if (++at.Stream.Depth > Limits.Nesting)
        {
            throw new LimitException(at.Token.Span, SyntaxErrors.NestedTooDeeply());
        }

        var result = production()(input);
        at.Stream.Depth--;
        return result;
    };

    /// <summary>The item, or null. Once its first token is read, the rest must follow.</summary>
    public static Parser<T?> OrNull<T>(this Parser<T> item)
        where T : class => item.XOptional().Select(T? (option) => option.GetOrDefault());

    public static Parser<bool> IsPresent<T>(this Parser<T> item) => item.XOptional().Select(option => option.IsDefined);

    public static Parser<T> Before<T, TNext>(this Parser<T> item, Parser<TNext> next) => item.Then(value => next.Return(value));

    public static Parser<T> After<T, TFirst>(this Parser<T> item, Parser<TFirst> first) => first.Then(_ => item);

    public static Parser<IReadOnlyList<T>> Repeated<T>(this Parser<T> item) => item.XMany().Select(IReadOnlyList<T> (items) => [.. items]);

    /// <summary>One item or more.</summary>
    public static Parser<IReadOnlyList<T>> SeparatedBy<T, TSeparator>(this Parser<T> item, Parser<TSeparator> separator)
    {
        var others = item.After(separator).XMany();
        return item.Then(first => others.Select(IReadOnlyList<T> (rest) => [first, .. rest]));
    }

    /// <summary>Operands with signs between them, grouped from the left. Sprache's ChainOperator would recurse for each.</summary>
    public static Parser<T> Chain<T>(this Parser<T> operand, Parser<Token> sign, Func<T, Token, T, T> combine)
    {
        var rest = sign.Then(token => operand.Select(right => (Sign: token, Right: right)));

        // Each is combined as soon as it is read, so that a limit on the tree's depth ends the reading.
        return operand.Then<T, T>(left => input =>
        {
            var next = rest(input);
            for (; next.WasSuccessful; next = rest(input))
            {
                (left, input) = (combine(left, next.Value.Sign, next.Value.Right), next.Remainder);
            }

            return next.Remainder.Equals(input) ? Result.Success(left, input) : Fail<T>(next.Remainder);
        });
    }

    /// <summary>Any number of items, separated by commas, in parentheses.</summary>
    public static Parser<IReadOnlyList<T>> InParentheses<T>(this Parser<T> item) =>
        item.SeparatedBy(Word(",")).OrNull().Select(items => items ?? []).After(Word("(")).Before(Word(")"));

    /// <summary>Lets <paramref name="check"/> report on a value that was read well.</summary>
    public static Parser<T> Checked<T>(this Parser<T> item, Action<T, DiagnosticBag> check) => input =>
    {
        var result = item(input);
        if (result.WasSuccessful)
        {
            check(result.Value, ((TokenInput)input).Stream.Diagnostics);
        }

        return result;
    };

    public static IResult<T> Fail<T>(IInput input) => Result.Failure<T>(input, "", NoExpectations);
}
