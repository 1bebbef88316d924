namespace Giotto.Text;

internal static class Spelling
{
    private const int LongestName = 200;

    /// <summary>" Did you mean 'x'?" for the nearest candidate, or else <paramref name="otherwise"/> after a space. A look-alike is named first.</summary>
    public static string Suggest(string name, IEnumerable<string> candidates, string otherwise) =>
        LookAlikes.Note(name) + (Nearest(name, candidates) is { } nearest ? $" Did you mean '{nearest}'?" : $" {otherwise}");

    /// <summary>The candidate that <paramref name="name"/> is most likely a slip for, if any is close enough.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        if (name.Length > LongestName)
        {
            return null;
        }

        var allowed = name.Length == 1 ? 0 : Math.Min(3, (name.Length + 2) / 4);
        var upper = name.ToUpperInvariant();
        return candidates
            .Where(candidate => candidate != name && Math.Abs(candidate.Length - name.Length) <= allowed)
            .Select(candidate => (Name: candidate, Distance: Distance(upper, candidate.ToUpperInvariant())))
            .Where(match => match.Distance <= allowed)
            .OrderBy(match => match.Distance)
            .ThenBy(match => match.Name, StringComparer.Ordinal)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    // Edits are insertions, deletions, replacements and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        var (older, previous, current) = (new int[b.Length + 1], new int[b.Length + 1], Enumerable.Range(0, b.Length + 1).ToArray());
        for (var i = 1; i <= a.Length; i++)
        {
            (older, previous, current) = (previous, current, older);
            current[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                current[j] = Math.Min(Math.Min(previous[j], current[j - 1]) + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
                }
            }
        }

        return current[b.Length];
    }
}
