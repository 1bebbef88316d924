using Giotto.Ports;

namespace Giotto.Tracing;

/// <summary>Reads CSV a row at a time, without allocating.</summary>
internal sealed class CsvReader(TextReader reader, string path)
{
    public const int LongestRow = 1 << 22;

    /// <summary>For a row with <see cref="PackedBytes"/> in it.</summary>
    public const int LongestPackedRow = 1 << 27;

    // Up to here, looking for the end of a field costs more than it saves.
    private const int ShortRow = 256;

    private readonly CharBuffer _row = new();
    private readonly List<(int Start, int End, bool IsQuoted)> _fields = new(16);
    private readonly char[] _buffer = new char[1 << 12];
    private int _buffered;
    private int _position;
    private int _longest = LongestRow;
    private long _nextLine = 1;
    private int _ahead = reader.Read();

    public char Separator { get; set; } = ',';

    /// <summary>The line on which the current row begins.</summary>
    public long Line { get; private set; }

    public int Count => _fields.Count;

    /// <summary>Whether the file ends without ending this row.</summary>
    public bool IsUnterminated { get; private set; }

    /// <summary>Whether the file ends within a quoted field of this row.</summary>
    public bool HasOpenQuote { get; private set; }

    /// <summary>A field, trimmed unless it is quoted, or nothing past the last.</summary>
    public ReadOnlySpan<char> this[int index] => index >= Count ? []
        : _fields[index].IsQuoted ? _row.Span[_fields[index].Start.._fields[index].End]
        : _row.Span[_fields[index].Start.._fields[index].End].Trim();

    public bool IsBlank => _row.Span.IsWhiteSpace();

    /// <summary>Whether this field or a later one is not empty.</summary>
    public bool HasTextFrom(int index) => index < Count && !_row.Span[_fields[index].Start..].IsWhiteSpace();

    /// <summary>The next line as it stands, with its line end, or null at the end of the file.</summary>
    public string? ReadLine()
    {
        _row.Length = 0;
        Line = _nextLine;
        while (_ahead >= 0 && _nextLine == Line)
        {
            _row.Append((char)Take());
        }

        return _row.Length == 0 ? null : _row.Span.ToString();
    }

    public bool Read()
    {
        _row.Length = 0;
        Line = _nextLine;
        _fields.Clear();
        _longest = LongestRow;
        if (_ahead < 0)
        {
            return false;
        }

        int last;
        do
        {
            last = ReadField();
        }
        while (last == Separator);
        IsUnterminated = last < 0;
        if (last == '\r' && _ahead == '\n')
        {
            Take();
        }

        return true;
    }

    // Returns the character that ended the field.
    private int ReadField()
    {
        var (start, end, isQuoted) = (_row.Length, -1, false);
        while (true)
        {
            var character = Take();
            if (character < 0 || character == Separator || character is '\r' or '\n')
            {
                var onlySpaceAfterQuote = end >= 0 && _row.Span[end..].IsWhiteSpace();
                _fields.Add((start, onlySpaceAfterQuote ? end : _row.Length, isQuoted));
                return character;
            }

            if (character == '"' && !isQuoted && _row.Span[start..].IsWhiteSpace())
            {
                _row.Length = start;
                isQuoted = true;
                ReadQuoted();
                end = _row.Length;
            }
            else
            {
                _row.Append((char)character);
                TakePlainText();
            }
        }
    }

    private void ReadQuoted()
    {
        for (var character = Take(); character != '"' || _ahead == '"'; character = Take())
        {
            if (character < 0)
            {
                HasOpenQuote = true;
                return;
            }

            _row.Append((char)(character == '"' ? Take() : character));
            TakePlainText();
        }
    }

    // Takes, in one step, the buffered characters that can end nothing.
    private void TakePlainText()
    {
        if (_row.Length <= ShortRow || _ahead is < 0 or '"' or '\r' or '\n' || _ahead == Separator)
        {
            return;
        }

        var rest = _buffer.AsSpan(_position.._buffered);
        var plain = rest.IndexOfAny(['"', '\r', '\n', Separator]) is >= 0 and var end ? rest[..end] : rest;
        _row.Append((char)_ahead).Append(plain);
        _position += plain.Length;
        _ahead = Next();
    }

    private int Next()
    {
        if (_position == _buffered)
        {
            _buffered = reader.Read(_buffer, 0, _buffer.Length);
            _position = 0;
        }

        return _position < _buffered ? _buffer[_position++] : -1;
    }

    private void AllowLongerRow()
    {
        if (_longest == LongestPackedRow || !_row.Span.Contains(PackedBytes.Mark, StringComparison.Ordinal))
        {
            throw RunErrors.BadRow(
                path,
                Line,
                $"The row is longer than {Text.Wording.Number(_longest)} characters. Look for a missing quote.");
        }

        _longest = LongestPackedRow;
    }

    private int Take()
    {
        if (_row.Length + _fields.Count > _longest)
        {
            AllowLongerRow();
        }

        var character = _ahead;
        _ahead = character < 0 ? character : Next();
        _nextLine += character == '\n' || (character == '\r' && _ahead != '\n') ? 1 : 0;
        return character;
    }
}
