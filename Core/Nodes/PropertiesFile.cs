using System.Globalization;
using System.Text;
using Giotto.Text;

namespace Giotto.Nodes;

internal sealed record Property(string Key, string Value, int Line);

/// <summary>Java's properties syntax: comments, the three separators, continued lines and escapes.</summary>
internal static class PropertiesFile
{
    public static IEnumerable<Property> Parse(string text)
    {
        var lines = new string([.. text.Select(c => c > 127 && LookAlikes.IsSpace(c) ? ' ' : c)]).Replace("\r\n", "\n").Split('\r', '\n');
        for (var index = 0; index < lines.Length; index++)
        {
            var (number, line) = (index + 1, new StringBuilder(lines[index].TrimStart()));
            if (line.Length == 0 || line[0] is '#' or '!')
            {
                continue;
            }

            while ((lines[index].Length - lines[index].TrimEnd('\\').Length) % 2 == 1 && index + 1 < lines.Length)
            {
                line.Remove(line.Length - 1, 1).Append(lines[++index].TrimStart());
            }

            yield return Split(line.ToString(), number);
        }
    }

    private static Property Split(string line, int number)
    {
        var end = 0;
        while (end < line.Length && line[end] is not ('=' or ':') && !char.IsWhiteSpace(line[end]))
        {
            end = Math.Min(line.Length, end + (line[end] == '\\' ? 2 : 1));
        }

        var rest = line[end..].TrimStart();
        return new Property(Unescape(line[..end]), Unescape(rest is ['=' or ':', ..] ? rest[1..] : rest).Trim(), number);
    }

    private static string Unescape(string text)
    {
        var result = new StringBuilder();
        for (var at = 0; at < text.Length; at++)
        {
            if (at + 6 <= text.Length && text[at] == '\\' && text[at + 1] == 'u'
                && ushort.TryParse(text.Substring(at + 2, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code))
            {
                result.Append((char)code);
                at += 5;
            }
            else
            {
                result.Append(text[at] != '\\' || ++at == text.Length ? text[Math.Min(at, text.Length - 1)]
                    : text[at] switch { 't' => '\t', 'n' => '\n', 'r' => '\r', 'f' => '\f', var plain => plain });
            }
        }

        return result.ToString();
    }
}
