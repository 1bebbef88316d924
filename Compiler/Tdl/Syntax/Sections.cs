using Giotto.Compiler.Parsing;
using Giotto.Diagnostics;
using Sprache;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>A keyword and the items that follow it.</summary>
internal sealed record Section<T>(Token Keyword, IReadOnlyList<T> Items);

/// <summary>The items between two braces.</summary>
internal sealed record Body<T>(IReadOnlyList<T> Items, bool IsWhole);

/// <summary>
/// Modules, tasks and modes are all sections in a fixed order between braces. They are read in any order,
/// so that a misplaced section is one error and its names are still declared.
/// </summary>
internal static class Sections
{
    public static Parser<Section<T>> Of<T>(string keyword, Parser<IReadOnlyList<T>> items) =>
        Of(Tokens.Word(keyword), items);

    public static Parser<Section<T>> Of<T>(Parser<Token> keyword, Parser<IReadOnlyList<T>> items) =>
        keyword.Then(token => items.Select(list => new Section<T>(token, list)));

    /// <summary>The braces may lack their end where <paramref name="endsBody"/> finds something that belongs outside.</summary>
    public static Parser<Body<T>> InBraces<T>(this Parser<Section<T>> section, string[] order, Func<TokenInput, bool> endsBody)
    {
        var sections = section.Until(endsBody).After(Tokens.Word("{")).Before(Tokens.Closing("}", _ => true));
        return input =>
        {
            var diagnostics = ((TokenInput)input).Stream.Diagnostics;
            var errorsBefore = diagnostics.Items.Count;
            return sections.Select(list =>
            {
                var isWhole = diagnostics.Items.Count == errorsBefore;
                CheckOrder([.. list.Select(item => item.Keyword)], order, diagnostics);
                return new Body<T>([.. list.SelectMany(item => item.Items)], isWhole);
            })(input);
        };
    }

    private static void CheckOrder(List<Token> keywords, string[] order, DiagnosticBag diagnostics)
    {
        for (var i = 1; i < keywords.Count; i++)
        {
            if (Array.IndexOf(order, keywords[i].Text) < Array.IndexOf(order, keywords[i - 1].Text))
            {
                diagnostics.Report(keywords[i].Span, SyntaxErrors.OutOfOrder(keywords[i].Text, keywords[i - 1].Text, order));
            }
        }
    }
}
