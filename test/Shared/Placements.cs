namespace Giotto.Tests;

internal static class Placements
{
    /// <summary>The text of a placement file, from entries such as <c>Module:node</c>. The nodes are numbered as they first appear.</summary>
    public static string Text(params string[] entries)
    {
        static IEnumerable<string> List(string key, List<string> items) =>
            items.Select((item, index) => $"{key}.{index} = {item}\n").Prepend($"{key} = {items.Count}\n");

        return string.Concat(List("tdl.bus.nodes", Nodes(entries)).Concat(List("tdl.bus.modules", [.. entries])));
    }

    public static List<string> Nodes(IEnumerable<string> entries) => [.. entries.Select(entry => entry.Split(':')[1]).Distinct()];

    /// <summary>Rows in an order that does not depend on the placement, without those that depend on real time.</summary>
    public static List<string> Sorted(IEnumerable<string> rows) =>
    [
        .. rows.Where(row => char.IsAsciiDigit(row[0]) && row.Split(',').ElementAtOrDefault(1) is not ("overrun" or "execution" or "init"))
            .OrderBy(row => long.Parse(row.Split(',')[0], null)).ThenBy(row => row, StringComparer.Ordinal),
    ];
}
