using System.Text;
using System.Text.RegularExpressions;

namespace Giotto.Compiler.Parsing;

/// <summary>Something that people write because another language has it, and what to write here.</summary>
/// <param name="Pattern">
/// A regular expression for the tokens of the statement, with one space between two, and <c>»</c> before the one at
/// which reading failed. <c>NAME</c> stands for a name, which may have dots.
/// </param>
/// <param name="Advice">The message, in which <c>$1</c> is the first group.</param>
/// <param name="Place">A regular expression for the whole name of the place, if it matters.</param>
internal sealed record Habit(string Pattern, string Advice, string Place = ".*");

/// <summary>Recognises habits where a grammar fails. It only ever words an error, and never decides what is legal.</summary>
internal static class Habits
{
    private const int MostTokens = 24;

    /// <param name="habits">The first that fits wins.</param>
    /// <param name="stream">The tokens.</param>
    /// <param name="place">The name of the place where reading failed.</param>
    /// <param name="first">The statement begins at this token, or later.</param>
    public static string? Advise(IEnumerable<Habit> habits, TokenStream stream, string place = "", int first = 0)
    {
        var statement = Statement(stream, first);
        return habits.Where(habit => Regex.IsMatch(place, $"^({habit.Place})$"))
            .Select(habit => Regex.Match(statement, habit.Pattern.Replace("NAME", @"[A-Za-z_][\w.]*")) is { Success: true } match
                ? match.Result(habit.Advice)
                : null)
            .FirstOrDefault(advice => advice is not null);
    }

    private static string Statement(TokenStream stream, int first)
    {
        var failure = stream.Furthest;
        var start = failure;
        while (start > Math.Max(first, failure - MostTokens) && !EndsStatement(stream[start - 1]))
        {
            start--;
        }

        var text = new StringBuilder();
        for (var index = start; index < failure + MostTokens && stream[index].Kind != TokenKind.End; index++)
        {
            var token = stream[index];
            var isInPath = index != failure && (token.Is(".") || (index > start && stream[index - 1].Is(".")));
            text.Append(index == start || isInPath ? "" : " ").Append(index == failure ? "»" : "");
            text.Append(token.Text.Length > Limits.NameLength ? "…" : token.Text);
            if (index > failure && EndsStatement(token))
            {
                break;
            }
        }

        return text.ToString();
    }

    private static bool EndsStatement(Token token) => token.Is(";") || token.Is("{") || token.Is("}");
}
