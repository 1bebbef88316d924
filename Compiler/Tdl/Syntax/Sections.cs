using Giotto.Compiler.Parsing;
using Sprache;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>A keyword and the items that follow it.</summary>
internal sealed record Section<T>(Token Keyword, IReadOnlyList<T> Items);

/// <summary>The items between two braces.</summary>
internal sealed record Body<T>(IReadOnlyList<T> Items, bool IsWhole);

/// <summary>Modules, tasks and modes are all sections in any order between braces.</summary>
internal static class Sections
{
    public static Parser<Section<T>> Of<T>(string keyword, Parser<IReadOnlyList<T>> items) =>
        Of(Tokens.Word(keyword), items);

    public static Parser<Section<T>> Of<T>(Parser<Token> keyword, Parser<IReadOnlyList<T>> items) =>
        keyword.Then(token => items.Select(list => new Section<T>(token, list)));

    /// <summary>The braces may lack their end where <paramref name="endsBody"/> finds something that belongs outside.</summary>
    public static Parser<Body<T>> InBraces<T>(this Parser<Section<T>> section, Func<TokenInput, bool> endsBody)
    {
        var sections = section.Until(endsBody).After(Tokens.Word("{")).Before(Tokens.Closing("}", _ => true));
        return input =>
        {
            var diagnostics = ((TokenInput)input).Stream.Diagnostics;
            var errorsBefore = diagnostics.Items.Count;
            return sections.Select(list =>
                new Body<T>([.. list.SelectMany(item => item.Items)], diagnostics.Items.Count == errorsBefore))(input);
        };
    }
}
