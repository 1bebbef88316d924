using Sprache;

namespace Giotto.Compiler.Parsing;

/// <summary>Error recovery, which Sprache lacks: a list reports a bad item, skips it and reads on.</summary>
internal static class Recovery
{
    /// <summary>Reads items up to a <c>}</c>, the end of the file or a place that <paramref name="endsList"/> accepts.</summary>
    public static Parser<IReadOnlyList<T>> Until<T>(this Parser<T> item, Func<TokenInput, bool> endsList) =>
        item.Recovering(at => at.Token.Is("}") || endsList(at), at => Skip(at, endsList));

    /// <summary>Reads items that each end with their line, up to the end of the file.</summary>
    public static Parser<IReadOnlyList<T>> Lines<T>(this Parser<T> item) =>
        item.Recovering(_ => false, start => SkipTo(start, at => at.Token.StartsLine));

    /// <summary>
    /// Where keywords nest, passes the failure and moves on to a <c>;</c> or one of the <paramref name="stops"/> at the depth where it
    /// began.
    /// </summary>
    public static TokenInput SkipNested(TokenInput start, string[] openers, string[] closers, string[] stops)
    {
        var depth = 0;
        return SkipTo(start, at =>
        {
            var last = at.Stream[at.Position - 1];
            depth += openers.Any(last.Is) ? 1 : closers.Any(last.Is) && depth > 0 ? -1 : 0;
            return depth == 0 && at.Position >= at.Stream.Furthest && (last.Is(";") || stops.Any(at.Token.Is));
        });
    }

    /// <summary>Reads items up to a place that <paramref name="endsList"/> accepts. <paramref name="skip"/> leads from a bad one to the next.</summary>
    public static Parser<IReadOnlyList<T>> Recovering<T>(this Parser<T> item, Func<TokenInput, bool> endsList, Func<TokenInput, TokenInput> skip) => input =>
    {
        var at = (TokenInput)input;
        var items = new List<T>();
        while (!at.AtEnd && !endsList(at))
        {
            at.Stream.Restart(at.Position);
            var result = item(at);
            if (result.WasSuccessful)
            {
                items.Add(result.Value);
                at = (TokenInput)result.Remainder;
            }
            else
            {
                at.Stream.ReportFailure();
                at = at.Stream.Diagnostics.IsFull ? SkipTo(at, _ => false) : skip(at);
            }
        }

        return Result.Success<IReadOnlyList<T>>(items, at);
    };

    // Moves on from a bad item's first token to the next place that passes a test.
    private static TokenInput SkipTo(TokenInput start, Func<TokenInput, bool> isResumption)
    {
        var at = start;
        do
        {
            if (at.Token.Kind == TokenKind.Name)
            {
                at.Stream.SkippedNames.Add(at.Token.Text);
            }

            at = at.Stream.At(at.Position + 1);
        }
        while (!at.AtEnd && !isResumption(at));
        return at;
    }

    // Passes the failure and moves on to the end of the item: a ';', or a '}' that ends its line, at the depth where it began.
    private static TokenInput Skip(TokenInput start, Func<TokenInput, bool> endsList)
    {
        var stream = start.Stream;
        var depth = 0;
        for (var index = start.Position; ; index++)
        {
            var at = stream.At(index);
            var token = at.Token;
            var failed = index >= stream.Furthest;
            if (at.AtEnd || (depth == 0 && index > start.Position && failed && (token.Is("}") || (token.StartsLine && endsList(at)))))
            {
                return at;
            }

            if (token.Kind == TokenKind.Name)
            {
                stream.SkippedNames.Add(token.Text);
            }

            depth += token.Is("{") ? 1 : token.Is("}") && depth > 0 ? -1 : 0;
            var next = stream.At(index + 1);
            if (depth == 0 && failed && (token.Is(";") || (token.Is("}") && (next.Token.StartsLine || endsList(next)))))
            {
                return next;
            }
        }
    }
}
