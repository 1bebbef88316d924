using System.Text.RegularExpressions;

namespace Giotto.Tests;

/// <summary>Seeded damage to text. GIOTTO_FUZZ multiplies the number of rounds, for a long run.</summary>
internal static partial class Mutations
{
    private static readonly string[] Extras =
        ["{", "}", "(", ")", "[", "]", ";", ".", ",", "\"", "'", "\n", "-", "0", "99999999999999999999", "\0", "\uD800", "/*"];

    public static int Rounds(int usual) => usual * (int.TryParse(Environment.GetEnvironmentVariable("GIOTTO_FUZZ"), out var factor) ? factor : 1);

    public static string Mutate(string text, Random random)
    {
        var tokens = Token().Matches(text).Select(match => match.Value).Append(" ").ToList();
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var (at, other) = (random.Next(tokens.Count), tokens[random.Next(tokens.Count)]);
            tokens[at] = random.Next(5) switch
            {
                0 => "",
                1 => other,
                2 => tokens[at] + other,
                3 => Extras[random.Next(Extras.Length)],
                _ => tokens.Where(token => token.Length > 0 && char.IsLetter(token[0])).ElementAtOrDefault(random.Next(tokens.Count / 3)) ?? other,
            };
        }

        return string.Concat(tokens);
    }

    [GeneratedRegex(@"\w+\s*|\S\s*|\s+")]
    private static partial Regex Token();
}
