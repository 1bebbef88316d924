using System.Globalization;

namespace Giotto.Text;

/// <summary>Pieces of messages, the same in every culture.</summary>
internal static class Wording
{
    /// <summary>A time such as "250 us", "12.5 ms" or "2 s".</summary>
    public static string Time(long microseconds) => microseconds switch
    {
        > -1_000 and < 1_000 => Number(microseconds) + " us",
        > -1_000_000 and < 1_000_000 => (microseconds / 1_000m).ToString(CultureInfo.InvariantCulture) + " ms",
        _ => (microseconds / 1_000_000m).ToString(CultureInfo.InvariantCulture) + " s",
    };

    public static string Number(long value) => value.ToString("#,0", CultureInfo.InvariantCulture);

    /// <summary>"1 input", "2 inputs".</summary>
    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a", "a or b", "a, b or c".</summary>
    public static string Join(IEnumerable<string> items, string conjunction)
    {
        var list = items.ToList();
        return list.Count < 2 ? string.Concat(list) : $"{string.Join(", ", list.Take(list.Count - 1))} {conjunction} {list[^1]}";
    }

    /// <summary>Text from a user's file, in quotes, short and on one line.</summary>
    public static string Quote(string text)
    {
        const int Longest = 60;
        var shown = text.Length > Longest ? text[..Longest] + "..." : text;
        return $"'{new string([.. shown.Select(c => char.IsControl(c) ? ' ' : c)])}'";
    }

    public static string Quoted(IEnumerable<string> names, string conjunction) => Join(names.Select(Quote), conjunction);
}
