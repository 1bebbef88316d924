using System.Buffers;
using System.Text.RegularExpressions;

namespace Giotto.Cli.Reports;

/// <summary>One number or text of a port: the port's whole value, or a field or an item of it.</summary>
/// <param name="Name">Such as <c>Rover.odometry.pose.X</c> or <c>Arm.joints[2]</c>.</param>
/// <param name="Values">One for each time of its port, and null where the value lacks this field.</param>
/// <param name="IsNumeric">Whether all its values are numbers or truth values.</param>
internal sealed record Field(string Name, IReadOnlyList<string?> Values, bool IsNumeric);

/// <summary>Takes the values of a port apart, by their text in the trace.</summary>
internal sealed partial class ValueFields
{
    /// <summary>A port with more stays one text, since each field takes memory for each of the port's rows.</summary>
    private const int MostFields = 1_024;

    private const int Deepest = 32;

    private static readonly SearchValues<char> EndsOfWord = SearchValues.Create(" }]");

    private readonly ValueTrack _track;
    private readonly Part _root;
    private readonly List<Part> _leaves = [];
    private int _row;

    private ValueFields(ValueTrack track)
    {
        _track = track;
        _root = new Part(track.Name);
    }

    public static List<Field> Of(ValueTrack track)
    {
        var mayHaveFields = !track.IsNumeric && !track.IsText && track.IsPort;
        return (mayHaveFields ? new ValueFields(track).Split() : null) ?? [new Field(track.Name, track.Values, track.IsNumeric)];
    }

    /// <summary>A text on one line, with each control character written as within a struct.</summary>
    public static string WithoutControls(string text) => text.Any(char.IsControl)
        ? string.Concat(text.Select(item => char.IsControl(item) ? $"\\u{(int)item:X4}" : $"{item}"))
        : text;

    [GeneratedRegex(@"\\u([0-9A-Fa-f]{4})")]
    private static partial Regex Escape();

    private static string Unescaped(string text) =>
        Escape().Replace(text, match => $"{(char)Convert.ToInt32(match.Groups[1].Value, 16)}");

    private List<Field>? Split()
    {
        for (_row = 0; _row < _track.Values.Count && _leaves.Count <= MostFields; _row++)
        {
            var value = _track.Values[_row];
            var rest = value.AsSpan();
            if (!Read(_root, ref rest, depth: 0) || !rest.IsEmpty)
            {
                // Such as a long value that was shortened.
                _leaves.ForEach(leaf => leaf.Values![_row] = null);
                Set(_root, value, isText: true);
            }
        }

        return _leaves.Count is 0 or > MostFields
            ? null
            : [.. _leaves.Where(leaf => Array.Exists(leaf.Values!, value => value is not null))
                .Select(leaf => new Field(leaf.Name, leaf.Values!, leaf.IsNumeric))];
    }

    private bool Read(Part part, ref ReadOnlySpan<char> rest, int depth)
    {
        if (rest is ['{' or '[', ..])
        {
            return depth < Deepest && ReadChildren(part, ref rest, depth);
        }

        if (rest is ['"', .. var quoted] && depth > 0)
        {
            var end = quoted.IndexOf('"');
            if (end >= 0)
            {
                Set(part, Unescaped(quoted[..end].ToString()), isText: true);
                rest = quoted[(end + 1)..];
            }

            return end >= 0;
        }

        var word = rest.IndexOfAny(EndsOfWord) is >= 0 and var length ? rest[..length] : rest;
        rest = rest[word.Length..];
        if (word is not ("null" or ""))
        {
            Set(part, word.StartsWith("NaN:") ? "NaN" : word.ToString(), isText: false);
        }

        return !word.IsEmpty;
    }

    private bool ReadChildren(Part part, ref ReadOnlySpan<char> rest, int depth)
    {
        var isStruct = rest[0] == '{';
        var closing = isStruct ? '}' : ']';
        rest = rest[1..].TrimStart(' ');
        for (var index = 0; !rest.StartsWith(closing); index++)
        {
            var equals = isStruct ? rest.IndexOf('=') : -1;
            if (isStruct && equals <= 0)
            {
                return false;
            }

            var child = isStruct ? part.Member(rest[..equals]) : part.Item(index);
            rest = rest[(equals + 1)..];
            if (_leaves.Count > MostFields || !Read(child, ref rest, depth + 1))
            {
                return false;
            }

            rest = rest.TrimStart(' ');
        }

        rest = rest[1..];
        return true;
    }

    private void Set(Part part, string value, bool isText)
    {
        if (part.Values is null)
        {
            part.Values = new string?[_track.Values.Count];
            _leaves.Add(part);
        }

        part.Values[_row] = value;
        part.IsNumeric = part.IsNumeric && !isText && ValueTrack.Number(value) is not null;
    }

    private sealed class Part(string name)
    {
        private readonly Dictionary<string, Part> _members = [];
        private readonly List<Part> _items = [];

        public string Name { get; } = name;

        public string?[]? Values { get; set; }

        public bool IsNumeric { get; set; } = true;

        public Part Member(ReadOnlySpan<char> member)
        {
            var members = _members.GetAlternateLookup<ReadOnlySpan<char>>();
            return members.TryGetValue(member, out var part) ? part : members[member] = new Part($"{Name}.{member}");
        }

        public Part Item(int index)
        {
            if (index == _items.Count)
            {
                _items.Add(new Part($"{Name}[{index}]"));
            }

            return _items[index];
        }
    }
}
