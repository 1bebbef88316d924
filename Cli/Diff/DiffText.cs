using Giotto.Cli.Reports;
using static Giotto.Text.Wording;

namespace Giotto.Cli.Diff;

/// <summary>What <c>giotto diff</c> prints.</summary>
internal static class DiffText
{
    private const int LongestValue = 100;
    private const int MostGaps = 3;

    public static string Of(TraceComparison comparison)
    {
        IEnumerable<string>[] paragraphs =
        [
            comparison.Differences.First.SelectMany(difference => Lines(difference, comparison)),
            Tallies(comparison),
            Limits(comparison).Append(Verdict(comparison)),
        ];
        var texts = paragraphs.Select(lines => string.Join(Environment.NewLine, lines)).Where(text => text.Length > 0);
        return string.Join(Environment.NewLine + Environment.NewLine, texts);
    }

    private static IEnumerable<string> Lines(Difference difference, TraceComparison comparison)
    {
        var common = difference is { A: { } a, B: { } b } ? a.Value.AsSpan().CommonPrefixLength(b.Value) : 0;
        var isLong = difference.A?.Value.Length > LongestValue || difference.B?.Value.Length > LongestValue;
        string Line(KeptRow? row, TraceStream trace) => row is null
            ? $"  {trace.Path}: no such row"
            : $"  {row.Path}({row.Line}): {(row.Value.Length == 0 ? "a row with no value" : Excerpt(row.Value, isLong ? common : 0))}";

        return
        [
            $"At {Time(difference.Time)}, {Excerpt(difference.Kind)} {Excerpt(difference.Name)}",
            Line(difference.A, comparison.A),
            Line(difference.B, comparison.B),
        ];
    }

    // One line of a text, which shows the place of interest. A control character could steer the terminal.
    private static string Excerpt(string text, int place = 0)
    {
        var start = Math.Max(0, place - (LongestValue / 2));
        var length = Math.Min(LongestValue, text.Length - start);
        var shown = ValueFields.WithoutControls(text.Substring(start, length));
        return $"{(start > 0 ? "..." : "")}{shown}{(start + length < text.Length ? "..." : "")}";
    }

    private static IEnumerable<string> Tallies(TraceComparison comparison)
    {
        var rows = comparison.Differences.ByName
            .OrderBy(item => item.Value.First)
            .ThenBy(item => item.Key, StringComparer.Ordinal)
            .Select(item => (string[])
            [
                Excerpt(item.Key), Time(item.Value.First),
                Number(item.Value.Changed), Number(item.Value.OnlyInA), Number(item.Value.OnlyInB),
            ]);
        return AnalysisText.Table(["Name", "First at", "Other value", $"Only in {comparison.A.Path}", $"Only in {comparison.B.Path}"], rows);
    }

    private static IEnumerable<string> Limits(TraceComparison comparison)
    {
        if (comparison.KindsLeftOut.ToList() is [_, ..] kinds)
        {
            yield return $"The {Quoted(kinds, "and")} rows tell of real time, and are not compared.";
        }

        foreach (var trace in new[] { comparison.A, comparison.B })
        {
            if (trace.Only.IsLimited)
            {
                yield return $"{trace.Path} has only {trace.Only}, so no others are compared.";
            }

            if (trace.Gaps.Count > 0)
            {
                var gaps = trace.Gaps.Take(MostGaps)
                    .Select(gap => $"from {Time(gap.From)} to {(gap.To == long.MaxValue ? "its end" : Time(gap.To))}");
                string[] more = trace.Gaps.Count > MostGaps ? [$"in {Count(trace.Gaps.Count - MostGaps, "more place")}"] : [];
                yield return $"{trace.Path} has lost rows {Join(gaps.Concat(more), "and")}, so those times are not compared.";
            }
        }
    }

    private static string Verdict(TraceComparison comparison)
    {
        var differences = comparison.Differences;
        if (differences.Count == 0)
        {
            return $"The traces are equal in the {Count(comparison.EqualRows, "row")} that can be compared.";
        }

        var counts = $"The traces differ in {Count(differences.Count, "row")} of {Count(differences.ByName.Count, "name")}, "
            + $"and are equal in {Number(comparison.EqualRows)}.";
        var (shorter, longer) = comparison.A.LastTime < comparison.B.LastTime ? (comparison.A, comparison.B) : (comparison.B, comparison.A);
        if (shorter.LastTime == longer.LastTime)
        {
            return counts;
        }

        var end = shorter.LastTime < 0 ? "has no rows" : $"{(shorter.Rows.WasCutOff ? "is cut off" : "ends")} at {Time(shorter.LastTime)}";
        var before = differences.First[0].Time >= shorter.LastTime && comparison.EqualRows > 0 ? " Before that they are equal." : "";
        return $"{counts}{Environment.NewLine}{shorter.Path} {end}, and {longer.Path} goes on to {Time(longer.LastTime)}.{before}";
    }
}
