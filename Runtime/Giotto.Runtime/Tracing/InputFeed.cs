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

/// <summary>Streams the sensor rows of a trace into a machine. The whole file is checked before the run starts.</summary>
internal sealed class InputFeed : IDisposable
{
    private static readonly string[] Columns = ["time_us", "kind", "name", "value"];

    private readonly string _path;
    private readonly StreamReader _reader;
    private readonly CsvReader _rows;
    private readonly Dictionary<string, IInput> _sensors;
    private readonly ValueText _value = new();
    private readonly int[] _columns;
    private readonly int _width;
    private IInput? _pending;
    private long _time;

    private InputFeed(string path, Stream stream, Dictionary<string, IInput> sensors)
    {
        (_path, _sensors) = (path, sensors);
        _reader = new StreamReader(stream, new UTF8Encoding(false, throwOnInvalidBytes: true), true, 1 << 16);
        _rows = new CsvReader(_reader, path);
        _columns = ReadHeader();
        _width = _rows.Count;
        Advance();
    }

    public static InputFeed Open(string path, Machine machine)
    {
        var sensors = machine.Components.SelectMany(component => component.Ports).Where(port => port is IInput)
            .ToDictionary(port => port!.Name, port => (IInput)port!);
        FileStream? stream = null;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
            if (stream.CanSeek)
            {
                new InputFeed(path, stream, sensors).Take(long.MaxValue, apply: false);
                stream.Position = 0;
            }

            return new InputFeed(path, stream, sensors);
        }
        catch (Exception error) when (FileErrors.Covers(error) || error is GiottoException)
        {
            stream?.Dispose();
            throw error as GiottoException ?? Unreadable(path, error);
        }
    }

    /// <summary>Gives each sensor the value of its last row at or before <paramref name="time"/>.</summary>
    public void ApplyUntil(long time)
    {
        try
        {
            Take(time, apply: true);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw Unreadable(_path, error);
        }
    }

    public void Dispose() => _reader.Dispose();

    private static GiottoException Unreadable(string path, Exception error) => RunErrors.CannotOpen(
        path, "read", error is DecoderFallbackException ? "it is not UTF-8 text. Save it as CSV in UTF-8" : FileErrors.Reason(error, path));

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

    private void Take(long time, bool apply)
    {
        while (_pending is { } input && _time <= time)
        {
            var text = Column(3);
            _value.BeginReading(input.IsText && text is [RowFormatter.TextMark, .. var rest] && RowFormatter.NeedsMark(rest) ? rest : text);
            input.Parse(_value, apply);
            if (!_value.IsReadWhole)
            {
                throw RunErrors.BadInputValue(_path, _rows.Line, Column(2).ToString(), text.ToString(), _value.Needs);
            }

            Advance();
        }
    }

    // Moves to the next sensor row.
    private void Advance()
    {
        for (_pending = null; _pending is null && _rows.Read();)
        {
            if (_rows.HasOpenQuote)
            {
                throw RunErrors.BadRow(_path, _rows.Line, "A quote in this row is never closed.");
            }

            if (!_rows.IsBlank && IsSensorRow())
            {
                CheckWidth();
                ReadTime();
                _pending = _sensors.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(Column(2), out var sensor) ? sensor : throw UnknownSensor();
            }
        }
    }

    private bool IsSensorRow()
    {
        var kind = Column(1);
        if (kind.Equals("sensor", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        // Other kinds are ignored, even those of later releases, but not one that is missing or a slip of the hand.
        return kind.IsEmpty || (kind.Length is >= 5 and <= 7 && kind[0] is 's' or 'S' && Spelling.Nearest(kind.ToString(), ["sensor"]) is not null)
            ? throw RunErrors.BadRow(_path, _rows.Line, $"{Wording.Quote(kind.ToString())} is not a kind of row. Did you mean 'sensor'?")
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

    private GiottoException UnknownSensor()
    {
        var name = Column(2).ToString();
        var remedy = _sensors.Keys.FirstOrDefault(key => key.EndsWith($".{name}", StringComparison.Ordinal)) is { } full
            ? $" Did you mean '{full}'?"
            : Spelling.Suggest(name, _sensors.Keys, "A sensor is named as 'Module.port'.");
        return RunErrors.UnknownInput(_path, _rows.Line, "sensor", name, remedy);
    }
}
