using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Checking;
using Giotto.Compiler.Tdl.Syntax;

namespace Giotto.Cli.Lsp.Features;

/// <summary>What a name is, and when the activities happen that it is the subject of.</summary>
internal static class Hovers
{
    private const int MostLines = 12;

    public static Hover? At(Cursor cursor)
    {
        if (cursor.Unit is not { } unit)
        {
            return null;
        }

        var name = cursor.Name;
        var timing = new Timings(cursor.Project, unit);
        List<(ModeSyntax Mode, ActivitySyntax Syntax)> activities =
            [.. unit.Syntax.Declarations.OfType<ModeSyntax>().SelectMany(mode => mode.Activities.Select(activity => (mode, activity)))];
        var here = activities.FindAll(item => item.Syntax.Subject.Span.Touches(cursor.Offset) || Brackets(item.Syntax, cursor).Touches(cursor.Offset));
        var isOwn = name is { IsDeclaration: true, Symbol: TaskSymbol or PortSymbol, Key.Port: "" };
        var shown = isOwn ? activities.FindAll(item => item.Syntax.Subject.Text == name!.Symbol.Name) : here;
        List<string> lines = [.. shown.SelectMany(item => timing.Of(item.Mode, item.Syntax))];
        if (name is { Symbol: ModeSymbol mode, IsDeclaration: true })
        {
            lines.AddRange(timing.Of(mode));
        }

        if (lines.Count > MostLines)
        {
            lines = [.. lines.Take(MostLines), $"And {lines.Count - MostLines} more."];
        }

        if (name is not null)
        {
            lines.Insert(0, $"```tdl\n{Descriptions.Of(name.Symbol, $"{name.Key}")}\n```");
        }

        return lines.Count == 0
            ? null
            : new Hover(new Markup(string.Join("\n\n", lines)), cursor.Source.RangeOf(name?.Place.Span ?? Brackets(here[0].Syntax, cursor)));
    }

    private static TextSpan Brackets(ActivitySyntax activity, Cursor cursor)
    {
        var text = cursor.Source.Text;
        return new TextSpan(text.LastIndexOf('[', activity.Attributes[0].Span.Start), text.IndexOf(']', activity.Attributes[^1].Value.Span.End) + 1);
    }
}
