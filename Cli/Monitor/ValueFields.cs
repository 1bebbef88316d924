using System.Globalization;
using System.Text;

namespace Giotto.Cli.Monitor;

/// <summary>Takes the text of a value apart, as in <c>{X=1 Tags=["a" "b"]}</c>. Any text is safe to give it.</summary>
internal static class ValueFields
{
    /// <summary>Each scalar with its path, such as <c>.Tags[1]</c>. A value that is a scalar itself has the empty path.</summary>
    public static IEnumerable<(string Path, string Text)> Of(string value, bool isText) =>
        isText || value is not ['{' or '[', ..] ? [("", value)] : Walk(value);

    /// <returns>Null if the value has no such field, as when an array has become shorter.</returns>
    public static string? Find(string value, bool isText, string path) =>
        Of(value, isText).FirstOrDefault(field => field.Path == path).Text;

    private static IEnumerable<(string Path, string Text)> Walk(string value)
    {
        var path = new StringBuilder();
        Stack<Level> levels = [];
        for (var at = 0; at < value.Length;)
        {
            if (value[at] is '}' or ']' || char.IsWhiteSpace(value[at]))
            {
                _ = value[at++] is '}' or ']' && levels.TryPop(out _);
                continue;
            }

            if (levels.TryPeek(out var level))
            {
                at = level.NameItem(path, value, at);
            }

            if (at < value.Length && value[at] is '{' or '[')
            {
                levels.Push(new Level(path.Length, isArray: value[at++] == '['));
                continue;
            }

            var end = EndOfScalar(value, at);
            yield return (path.ToString(), value[at..end]);
            at = end;
        }
    }

    private static int EndOfScalar(string value, int start)
    {
        var rest = value.AsSpan(start);
        var length = rest is ['"', .. var inside] && inside.IndexOf('"') is >= 0 and var quote
            ? quote + 2
            : rest.IndexOfAny(" ]}");
        return length < 0 ? value.Length : start + length;
    }

    /// <summary>A struct or an array that is open.</summary>
    private sealed class Level(int pathLength, bool isArray)
    {
        private int _items;

        /// <summary>Makes the path that of the item which begins here.</summary>
        /// <returns>Where the item's value begins.</returns>
        public int NameItem(StringBuilder path, string value, int start)
        {
            path.Length = pathLength;
            if (isArray)
            {
                path.Append(CultureInfo.InvariantCulture, $"[{_items++}]");
                return start;
            }

            var end = value.IndexOf('=', start) is >= 0 and var sign ? sign : value.Length;
            path.Append('.').Append(value, start, end - start);
            return Math.Min(end + 1, value.Length);
        }
    }
}
