using System.Globalization;

namespace Giotto.Ports;

/// <summary>
/// The punctuation of a value's text, as in <c>{X=1 Tags=["a" "b"]}</c>, for writing and for reading. It has no commas,
/// so that a struct of numbers needs no quotes in CSV.
/// </summary>
internal sealed class ValueCursor
{
    private readonly CharBuffer _text = new();
    private readonly CharBuffer _unescaped = new();
    private int _position;
    private int _depth;
    private bool _needsSpace;

    public bool IsReading { get; private set; }

    /// <summary>Whether it writes the forms that nodes of every release can read, and not the most readable.</summary>
    public bool IsForNodes { get; set; }

    public bool IsNested => _depth > 0;

    /// <summary>What the first failure of reading lacked.</summary>
    public string? Needs { get; private set; }

    public ReadOnlySpan<char> All => _text.Span;

    public bool AtEnd => Rest.IsEmpty;

    public bool HasItem => Needs is null && Rest is [not ']', ..];

    public bool IsAtEmptyStruct => Rest is ['{', .. var inside] && inside.TrimStart() is ['}', ..];

    /// <summary>What <see cref="Word"/> would read.</summary>
    public ReadOnlySpan<char> NextWord => Rest.IndexOfAny(" ]}") is >= 0 and var end ? Rest[..end] : Rest;

    private ReadOnlySpan<char> Rest => All[_position..].TrimStart();

    public void Reset(ReadOnlySpan<char> text, bool isReading)
    {
        _text.Length = 0;
        _position = 0;
        _depth = 0;
        _needsSpace = false;
        IsReading = isReading;
        Needs = null;
        _text.Append(text);
    }

    public void Fail(string needs) => Needs ??= needs;

    /// <summary>Begins to write an item.</summary>
    public CharBuffer Put()
    {
        _text.Append(_needsSpace ? " " : "");
        _needsSpace = true;
        return _text;
    }

    /// <summary>Reads an item that is not a text.</summary>
    public ReadOnlySpan<char> Word()
    {
        var word = NextWord;
        _position = All.Length - Rest.Length + word.Length;
        return word;
    }

    /// <summary>Whether it is reading, and the next item begins so.</summary>
    public bool StartsWith(string mark) => IsReading && Rest.StartsWith(mark);

    /// <summary>The white space before the next item.</summary>
    public ReadOnlySpan<char> WhiteSpace() => All[_position..^Rest.Length];

    public void Open(char bracket)
    {
        Label(new ReadOnlySpan<char>(in bracket), "");
        _depth++;
    }

    public void Label(string name) => Label(name, "=");

    public void Close(char bracket)
    {
        _needsSpace = false;
        Label(new ReadOnlySpan<char>(in bracket), "");
        _needsSpace = true;
        _depth = _depth - 1;
    }

    /// <summary>Writes <c>null</c> if the value is so, or reads it if it stands here.</summary>
    public bool Null(bool isNull)
    {
        if (IsReading)
        {
            var start = _position;
            isNull = Word() is "null";
            _position = isNull ? _position : start;
        }
        else if (isNull)
        {
            Put().Append("null");
        }

        return isNull;
    }

    public void PutText(ReadOnlySpan<char> text, bool escapeAlways)
    {
        if (!IsNested && !escapeAlways)
        {
            Put().Append(text);
            return;
        }

        Put().Append(IsNested ? "\"" : "");
        foreach (var character in text)
        {
            _ = character is '"' or '\\' || char.IsControl(character) || char.IsSurrogate(character)
                ? _text.Append("\\u").Append((int)character, "X4")
                : _text.Append(character);
        }

        _text.Append(IsNested ? "\"" : "");
    }

    public ReadOnlySpan<char> TakeText(bool mayBeEscaped)
    {
        if (!IsNested)
        {
            _position = All.Length;
            return mayBeEscaped ? Unescape(All) : All;
        }

        if (Rest is not ['"', .. var rest] || rest.IndexOf('"') is not (>= 0 and var end))
        {
            Fail("a text in double quotes");
            return [];
        }

        _position = All.Length - rest.Length + end + 1;
        return Unescape(rest[..end]);
    }

    private ReadOnlySpan<char> Unescape(ReadOnlySpan<char> text)
    {
        _unescaped.Length = 0;
        while (!text.IsEmpty)
        {
            var code = (ushort)0;
            var isEscape = text is ['\\', 'u', _, _, _, _, ..]
                && ushort.TryParse(text[2..6], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out code);
            _unescaped.Append(isEscape ? (char)code : text[0]);
            text = text[(isEscape ? 6 : 1)..];
        }

        return _unescaped.Span;
    }

    private void Label(ReadOnlySpan<char> name, string suffix)
    {
        if (!IsReading)
        {
            Put().Append(name).Append(suffix);
            _needsSpace = false;
        }
        else if (Rest.StartsWith(name) && Rest[name.Length..].StartsWith(suffix))
        {
            _position = All.Length - Rest.Length + name.Length + suffix.Length;
        }
        else
        {
            Fail($"'{name}{suffix}' at character {_position + 1}");
        }
    }
}
