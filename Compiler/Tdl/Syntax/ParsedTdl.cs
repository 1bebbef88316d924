using Giotto.Compiler.Diagnostics;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>As much of a file as could be read. It depends on nothing but the file, so it can be cached.</summary>
internal sealed record ParsedTdl(SourceFile File, ModuleSyntax? Module, IReadOnlyList<Diagnostic> Diagnostics, ISet<string> SkippedNames)
{
    public static ParsedTdl Parse(SourceFile file)
    {
        var diagnostics = new DiagnosticBag(file);
        if (file.Text.Length > Limits.FileSize)
        {
            diagnostics.Report(default, ProjectErrors.FileTooLarge());
            return new ParsedTdl(file, null, diagnostics.Items, new HashSet<string>());
        }

        var stream = new TokenStream(TdlLexer.Tokenize(file.Text), TdlLexer.Keywords, diagnostics);
        var result = TdlGrammar.Module(stream.At(0));
        if (!result.WasSuccessful)
        {
            stream.ReportFailure();
        }
        else if (!result.Remainder.AtEnd)
        {
            stream.SkipRest(result.Remainder.Position, SyntaxErrors.TextAfterEnd("module"));
        }

        return new ParsedTdl(file, result.WasSuccessful ? result.Value : null, diagnostics.Items, stream.SkippedNames);
    }
}
