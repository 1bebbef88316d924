using static Giotto.Text.Wording;

namespace Giotto.Tracing;

/// <summary>GIO6040 to GIO6049: traces that have only some of a run's rows.</summary>
internal static class TraceErrors
{
    public static GiottoException BadPattern(string pattern, string remedy) =>
        new(6040, $"The trace is limited to {Quote(pattern)}, which can match no name.{remedy}");

    public static GiottoException CannotReplay(string path, NamePatterns patterns, List<string> missing) => new(
        6041,
        $"This trace cannot be replayed. It has only {patterns}, so it lacks the inputs of {Some(missing)}. "
        + $"Record those too. To use its rows as inputs all the same, delete its '{RowFormatter.OnlyKind}' rows.")
    {
        Place = path,
    };

    public static GiottoException CannotMeasure(string path, NamePatterns patterns, List<string> missing) => new(
        6042,
        $"--measured cannot judge this run. Its trace has only {patterns}, so it lacks the times and the overruns "
        + $"of {Some(missing)}. Record every task.")
    {
        Place = path,
    };

    public static GiottoException NothingToCompare(string first, string second) => new(
        6043,
        $"This trace and '{second}' have no row to compare. They were limited to different names, or have lost their rows.")
    {
        Place = first,
    };

    private static string Some(List<string> names) => names.Count > 4
        ? $"{string.Join(", ", names.Take(3).Select(Quote))} and {Number(names.Count - 3)} more"
        : Quoted(names, "and");
}
