using Giotto.Ports;

namespace Giotto.Tracing;

/// <summary>Reads CSV a row at a time, without allocating.</summary>
internal sealed class CsvReader(TextReader reader, string path)
{
    public const int LongestRow = 1 << 22;

    private readonly CharBuffer _row = new();
    private readonly List<(int Start, int End, bool IsQuoted)> _fields = new(16);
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
        }
    }

    private int Take()
    {
        if (_row.Length + _fields.Count > LongestRow)
        {
            throw RunErrors.BadRow(
                path,
                Line,
                $"The row is longer than {Text.Wording.Number(LongestRow)} characters. Look for a missing quote.");
        }

        var character = _ahead;
        _ahead = character < 0 ? character : reader.Read();
        _nextLine += character == '\n' || (character == '\r' && _ahead != '\n') ? 1 : 0;
        return character;
    }
}
