using Giotto.Compiler.Parsing;
using Giotto.Diagnostics;
using Sprache;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>The lines <c>#pragma warning disable</c> and <c>restore</c>, which work as in C#.</summary>
internal static class WarningPragmas
{
    /// <summary>To the grammar, such a line is a comment.</summary>
    public static Parser<int> Line { get; } = Scan.Exactly("#pragma warning ")
        .Then(Scan.Exactly("disable", "restore"))
        .Then(Scan.Any(character => !Scan.IsLineEnd(character)));

    public static bool Silence(Diagnostic warning)
    {
        var text = warning.File.Text;
        var last = text.LastIndexOf("#pragma", warning.Span.Start, StringComparison.Ordinal) < 0
            ? null
            : TdlLexer.FindPragmas(text.Substring(0, warning.Span.Start)).LastOrDefault(pragma => Covers(pragma, warning.Problem.Code));
        return last is not null && WordsOf(last)[2] == "disable";
    }

    // A pragma without codes stands for all.
    private static bool Covers(string pragma, string code) => WordsOf(pragma) is var words && (words.Length == 3 || words.Contains(code));

    private static string[] WordsOf(string pragma) => pragma.Split('/')[0].Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
}
