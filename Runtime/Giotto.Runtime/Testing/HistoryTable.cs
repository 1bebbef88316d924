using Giotto.Text;

namespace Giotto.Testing;

/// <summary>Shows the values around a failed check, beside those of the other histories of its run.</summary>
internal static class HistoryTable
{
    private const int RowsBefore = 4;
    private const int RowsAfter = 2;
    private const int MostColumns = 5;
    private const int WidestCell = 60;

    public static string Say(TimeSpan time) => Wording.Time(time.Ticks / TimeSpan.TicksPerMicrosecond);

    public static string Around(TimeSpan time, Probe failed)
    {
        var probes = failed.Bench.Probes.Where(probe => probe != failed).Prepend(failed).Take(MostColumns).ToList();
        probes.ForEach(probe => probe.Refresh());

        // The failed history's own changes are kept, however busy the others are.
        var times = Near(time, failed.Times).Concat(Near(time, probes.SelectMany(probe => probe.Times)))
            .Append(time)
            .Distinct()
            .Order();
        List<string[]> rows =
        [
            [" ", "time", .. probes.Select(probe => Shorten(probe.Name))],
            .. times.Select(at => (string[])[at == time ? ">" : " ", Say(at), .. probes.Select(probe => Cell(probe, at))]),
        ];
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        string Line(string[] row) => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column])));

        return string.Join('\n', rows.Select(row => Line(row).TrimEnd()));
    }

    private static IEnumerable<TimeSpan> Near(TimeSpan time, IEnumerable<TimeSpan> changes)
    {
        var distinct = changes.Distinct().Order().ToList();
        return distinct.Where(at => at < time).TakeLast(RowsBefore).Concat(distinct.Where(at => at > time).Take(RowsAfter));
    }

    private static string Cell(Probe probe, TimeSpan time)
    {
        var first = probe.CountBefore(time);
        var count = probe.Times.Skip(first).TakeWhile(at => at == time).Count();
        return count > 0 ? Shorten(string.Join(", then ", Enumerable.Range(first, count).Select(probe.TextOf)))
            : first > 0 ? Shorten(probe.TextOf(first - 1))
            : "";
    }

    private static string Shorten(string text) =>
        (text.Length > WidestCell ? $"{text[..(WidestCell - 3)]}..." : text).ReplaceLineEndings(" ");
}
