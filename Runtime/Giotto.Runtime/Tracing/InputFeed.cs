using System.Globalization;
using System.Text;
using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>Something that rows of an inputs file can set.</summary>
internal interface IInput
{
    bool IsText { get; }

    /// <summary>Reads a value, and takes it if <paramref name="apply"/> is set and it is good.</summary>
    void Parse(ValueText text, bool apply);
}

/// <summary>Streams the rows of one kind from a trace.</summary>
internal sealed class InputFeed
{
    private static readonly string[] Columns = ["time_us", "kind", "name", "value"];

    private readonly string _path;
    private readonly string _kind;
    private readonly CsvReader _rows;
    private readonly Dictionary<string, IInput> _inputs;
    private readonly HashSet<string> _ignoredModules;
    private readonly ValueText _value = new();
    private readonly int[] _columns;
    private readonly int _width;
    private IInput? _pending;
    private long _time;

    public InputFeed(string path, Stream stream, string kind, Dictionary<string, IInput> inputs, HashSet<string> otherNodesModules)
    {
        (_path, _kind, _inputs, _ignoredModules) = (path, kind, inputs, otherNodesModules);
        _rows = new CsvReader(new StreamReader(stream, new UTF8Encoding(false, throwOnInvalidBytes: true), true, 1 << 16), path);
        _columns = ReadHeader();
        _width = _rows.Count;
        Advance();
    }

    public long NextTime => _pending is null ? Agenda.Never : _time;

    /// <summary>Reads all rows without applying any, and returns what they would set.</summary>
    public HashSet<IInput> Check()
    {
        var found = new HashSet<IInput>();
        while (_pending is not null)
        {
            found.Add(TakeOne(apply: false));
        }

        return found;
    }

    /// <summary>Applies every row up to and including <paramref name="time"/>.</summary>
    public void ApplyUntil(long time)
    {
        while (_pending is not null && _time <= time)
        {
            TakeOne();
        }
    }

    public IInput TakeOne(bool apply = true)
    {
        var input = _pending!;
        var text = Column(3);
        _value.BeginReading(input.IsText && text is [RowFormatter.TextMark, .. var rest] && RowFormatter.NeedsMark(rest) ? rest : text);
        input.Parse(_value, apply);
        if (!_value.IsReadWhole)
        {
            throw RunErrors.BadInputValue(_path, _rows.Line, Column(2).ToString(), text.ToString(), _value.Needs);
        }

        try
        {
            Advance();
            return input;
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw InputFile.Unreadable(_path, error);
        }
    }

    private ReadOnlySpan<char> Column(int index) => _rows[_columns[index]];

    private int[] ReadHeader()
    {
        while (_rows.Read() && _rows.IsBlank)
        {
        }

        var names = Enumerable.Range(0, _rows.Count).Select(index => _rows[index].ToString().ToLowerInvariant()).ToList();
        var columns = Columns.Select(name => names.IndexOf(name)).ToArray();
        return columns.Contains(-1)
            ? throw RunErrors.BadRow(_path, _rows.Line, $"The first row must name the columns, as in '{RowFormatter.Header.TrimEnd()}'.")
            : columns;
    }

    // Moves to the next row of its kind.
    private void Advance()
    {
        for (_pending = null; _pending is null && _rows.Read();)
        {
            if (_rows.HasOpenQuote)
            {
                throw RunErrors.BadRow(_path, _rows.Line, "A quote in this row is never closed.");
            }

            if (!_rows.IsBlank && IsOfKind() && !IsOfAnotherNode(Column(2)))
            {
                CheckWidth();
                ReadTime();
                _pending = _inputs.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(Column(2), out var input) ? input : throw UnknownName();
                _pending = _pending is EventInput { IsDerived: true } ? null : _pending;
            }
        }
    }

    private bool IsOfAnotherNode(ReadOnlySpan<char> name) =>
        _ignoredModules.GetAlternateLookup<ReadOnlySpan<char>>().Contains(name[..Math.Max(0, name.LastIndexOf('.'))])
        && !_inputs.GetAlternateLookup<ReadOnlySpan<char>>().ContainsKey(name);

    private bool IsOfKind()
    {
        var kind = Column(1);
        if (kind.Equals(_kind, StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        // Other kinds are ignored, even those of later releases, but not one that is missing or a slip of the hand.
        return kind.IsEmpty || (char.ToLowerInvariant(kind[0]) == _kind[0] && Spelling.Nearest(kind.ToString(), [_kind]) is not null)
            ? throw RunErrors.BadRow(_path, _rows.Line, $"{Wording.Quote(kind.ToString())} is not a kind of row. Did you mean '{_kind}'?")
            : false;
    }

    // An extra field is most often the rest of a value that has a comma in it.
    private void CheckWidth()
    {
        if (_rows.Count <= _columns.Max() || (_rows.Count > _width && !_rows[_width].IsEmpty))
        {
            var remedy = _rows.Count > _width ? "Write numbers with a decimal point, and put text with a comma in quotes." : "Add the missing ones.";
            throw RunErrors.BadRow(_path, _rows.Line, $"The row has {Wording.Count(_rows.Count, "field")}, and the header {_width}. {remedy}");
        }
    }

    private void ReadTime()
    {
        if (!long.TryParse(Column(0), NumberStyles.None, CultureInfo.InvariantCulture, out var time))
        {
            throw RunErrors.BadRow(_path, _rows.Line, $"{Wording.Quote(Column(0).ToString())} is not a time. Give whole microseconds, 0 or more.");
        }

        _time = time >= _time ? time : throw RunErrors.BadRow(_path, _rows.Line, $"The time {time} comes after {_time}. Sort the rows by time.");
    }

    private GiottoException UnknownName()
    {
        var name = Column(2).ToString();
        var remedy = _inputs.Keys.FirstOrDefault(key => key.EndsWith($".{name}", StringComparison.Ordinal)) is { } full
            ? $" Did you mean '{full}'?"
            : Spelling.Suggest(name, _inputs.Keys, "A name begins with that of its module, and a dot.");
        return RunErrors.UnknownInput(_path, _rows.Line, _kind, name, remedy);
    }
}
