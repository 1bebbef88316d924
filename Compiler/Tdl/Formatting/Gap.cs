using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Text;

namespace Giotto.Compiler.Tdl.Formatting;

/// <summary>A comment, and the number of line ends between it and what comes before it.</summary>
internal sealed record Comment(int BreaksBefore, TextSpan Span, bool EndsLine);

/// <summary>The white space and the comments between two tokens.</summary>
/// <param name="Comments">In their order.</param>
/// <param name="BreaksAfter">The number of line ends after the last of them.</param>
internal sealed record Gap(IReadOnlyList<Comment> Comments, int BreaksAfter)
{
    public bool HasBreak => BreaksAfter > 0 || Comments.Any(comment => comment.BreaksBefore > 0);

    public bool HasBlankLine => BreaksAfter > 1 || Comments.Any(comment => comment.BreaksBefore > 1);

    /// <summary>Reads a span of the text in which the lexer found no token.</summary>
    public static Gap Read(string text, int start, int end)
    {
        List<Comment> comments = [];
        var breaks = 0;
        for (var at = start; at < end;)
        {
            if (LookAlikes.IsSpace(text[at]))
            {
                var endsLine = text[at] == '\r' || (text[at] == '\n' && (at == start || text[at - 1] != '\r'));
                breaks += endsLine ? 1 : 0;
                at++;
            }
            else
            {
                comments.Add(ReadComment(text, at, end, breaks));
                at = comments[^1].Span.End;
                breaks = 0;
            }
        }

        return new Gap(comments, breaks);
    }

    private static Comment ReadComment(string text, int start, int limit, int breaks)
    {
        if (string.CompareOrdinal(text, start, "/*", 0, 2) == 0)
        {
            var close = text.IndexOf("*/", start + 2, limit - start - 2, StringComparison.Ordinal);
            return new Comment(breaks, new TextSpan(start, close < 0 ? limit : close + 2), EndsLine: false);
        }

        var end = start;
        for (var at = start; at < limit && !Scan.IsLineEnd(text[at]); at++)
        {
            end = LookAlikes.IsSpace(text[at]) ? end : at + 1;
        }

        return new Comment(breaks, new TextSpan(start, end), EndsLine: true);
    }
}
