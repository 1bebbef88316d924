using static Giotto.Text.Wording;

namespace Giotto.Lf.Checking;

/// <summary>Numbers the steps of a counterexample. Of a loop it shows the first round and the last.</summary>
internal static class StepListing
{
    private const int MostEntries = 200;
    private const string Indent = "      ";

    /// <param name="steps">The text of each.</param>
    /// <param name="kinds">A number for each, which is the same for steps that differ only in their values.</param>
    public static IEnumerable<string> Of(IReadOnlyList<string> steps, IEnumerable<int> kinds)
    {
        List<Entry> entries = [.. kinds.Select((kind, index) => new Entry(new Shape(kind, 0), index + 1, index + 1))];

        // Each pass folds one more level of nested loops.
        for (var folded = Fold(entries); folded.Count < entries.Count; folded = Fold(entries))
        {
            entries = folded;
        }

        if (entries.Count > MostEntries)
        {
            const int Half = MostEntries / 2;
            var leftOut = new Entry(default, entries[Half].First, entries[^(Half + 1)].Last);
            entries = [.. entries[..Half], leftOut, .. entries[^Half..]];
        }

        return entries.Select(entry => Line(entry, steps));
    }

    private static string Line(Entry entry, IReadOnlyList<string> steps)
    {
        var (kind, period) = entry.Shape;
        var stretch = $"{Indent}Steps {entry.First} to {entry.Last}";
        var round = period == 1 ? "one" : Number(period);
        return kind == 0 ? $"{stretch} are left out."
            : period > 0 ? $"{stretch} repeat the {round} before them {Count(kind, "time")}."
            : $"{entry.First,4}. {steps[entry.First - 1].Replace("\n", $"\n{Indent}  ", StringComparison.Ordinal)}";
    }

    private static List<Entry> Fold(List<Entry> entries)
    {
        List<Entry> folded = [];
        foreach (var (start, period, rounds) in Repeats.In(entries.ConvertAll(entry => entry.Shape)))
        {
            folded.AddRange(entries.GetRange(start, period));
            if (rounds > 1)
            {
                var second = entries[start + period].First;
                var last = start + (period * (rounds - 1));
                var loop = new Shape(rounds - 2, second - entries[start].First);
                folded.Add(new Entry(loop, second, entries[last].First - 1));
                folded.AddRange(entries.GetRange(last, period));
            }
        }

        return folded;
    }

    /// <summary>A step of a kind from 1 up, or with a period so many rounds of a loop. Zeros are a gap.</summary>
    private readonly record struct Shape(int KindOrRounds, int Period);

    /// <summary>What stands for the steps from one number to another.</summary>
    private readonly record struct Entry(Shape Shape, int First, int Last);
}
