using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Sprache;

namespace Giotto.Compiler.Parsing;

/// <summary>As much of a file as could be read. It depends on nothing but the file, so it can be cached.</summary>
internal sealed record ParsedFile<T>(SourceFile File, T? Root, IReadOnlyList<Diagnostic> Diagnostics, ISet<string> SkippedNames)
    where T : class;

/// <summary>How one language is read. <paramref name="Unit"/> is its word for what a file holds.</summary>
internal sealed record Language<T>(string Unit, HashSet<string> Keywords, Func<string, List<Token>> Tokenize, Parser<T> Grammar, string Closer = "}")
    where T : class
{
    /// <summary>Says what to write, if it knows the habit behind the stream's furthest failure.</summary>
    public Func<TokenStream, string?> Advise { get; init; } = _ => null;

    public ParsedFile<T> Parse(SourceFile file)
    {
        var diagnostics = new DiagnosticBag(file);
        try
        {
            var text = file.Text.Length <= Limits.FileSize ? file.Text : throw new LimitException(default, ProjectErrors.FileTooLarge());
            var stream = new TokenStream(Tokenize(text), Keywords, diagnostics) { Advise = Advise };
            var result = Grammar(stream.At(0));
            if (!result.WasSuccessful)
            {
                stream.ReportFailure();
            }
            else if (!result.Remainder.AtEnd)
            {
                stream.SkipRest(result.Remainder.Position, SyntaxErrors.TextAfterEnd(Unit, Closer));
            }

            return new ParsedFile<T>(file, result.WasSuccessful ? result.Value : null, diagnostics.Items, stream.SkippedNames);
        }
        catch (LimitException limit)
        {
            diagnostics.Report(limit.Span, limit.Problem);
            return new ParsedFile<T>(file, null, diagnostics.Items, new HashSet<string>());
        }
    }
}
