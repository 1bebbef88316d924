using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Formatting;
using Giotto.Text;

namespace Giotto.Cli.Lsp.Features;

internal static class Formatting
{
    /// <summary>An edit for each run of white space that changes, so that the cursor and marks stay where they are.</summary>
    /// <returns>Null unless the source is TDL without syntax errors.</returns>
    public static List<TextEdit>? Edits(SourceFile source)
    {
        if (FileCompiler.ExtensionOf(source.Path) != ".tdl" || TdlFormatter.Format(source).Text is not { } tidy)
        {
            return null;
        }

        List<TextEdit> edits = [];
        for (int from = 0, to = 0; from <= source.Text.Length;)
        {
            var old = new TextSpan(from, EndOfSpace(source.Text, from));
            var replacement = tidy[to..EndOfSpace(tidy, to)];
            if (source.TextOf(old) != replacement)
            {
                edits.Add(new TextEdit(source.RangeOf(old), replacement));
            }

            from = old.End + 1;
            to += replacement.Length + 1;
        }

        return edits;
    }

    private static int EndOfSpace(string text, int at)
    {
        while (at < text.Length && LookAlikes.IsSpace(text[at]))
        {
            at++;
        }

        return at;
    }
}
