using Giotto.Compiler.Source;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Tdl.Formatting;

/// <summary>The tidied text, or null and the syntax errors that stand in the way.</summary>
internal sealed record Formatted(string? Text, IReadOnlyList<Diagnostic> Errors);

/// <summary>Tidies TDL. It changes nothing but white space.</summary>
internal static class TdlFormatter
{
    private const int Width = 120;

    public static Formatted Format(SourceFile file)
    {
        List<Diagnostic> errors = [.. TdlCompiler.Parse(file).Diagnostics.Where(item => item.Problem.IsError)];
        if (errors.Count > 0)
        {
            return new Formatted(null, errors);
        }

        var tokens = TokenShapes.Of(file);
        var gaps = GapsAround(tokens, file.Text);
        var breaks = new LineBreaks(file.Text, tokens, gaps);

        // Only a page on which nothing can be divided is final, so formatting it again changes nothing.
        Page page;
        do
        {
            page = new Layout(file, tokens, gaps, breaks).Write();
        }
        while (breaks.Divide(page.WiderThan(Width)));

        var mark = file.Text[0] == '\uFEFF' ? "\uFEFF" : "";
        return new Formatted(mark + page.ToText(LineEndOf(file.Text)), []);
    }

    private static List<Gap> GapsAround(List<ShapedToken> tokens, string text)
    {
        var starts = tokens.Select(item => item.Token.Span.End).Prepend(0);
        var ends = tokens.Select(item => item.Token.Span.Start).Append(text.Length);
        return [.. starts.Zip(ends, (start, end) => Gap.Read(text, start, end))];
    }

    // The most common one.
    private static string LineEndOf(string text)
    {
        var pairs = (text.Length - text.Replace("\r\n", "").Length) / 2;
        var feeds = text.Count(c => c == '\n') - pairs;
        var returns = text.Count(c => c == '\r') - pairs;
        return feeds >= Math.Max(pairs, returns) ? "\n" : pairs >= returns ? "\r\n" : "\r";
    }
}
