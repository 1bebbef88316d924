using System.Text;
using System.Text.RegularExpressions;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>The rows of a trace, as a run writes it, a spreadsheet saves it or a crash leaves it.</summary>
internal sealed partial class TraceRows
{
    private const int MostLinesAboveHeader = 100;
    private const string Separators = ",;\t|";

    private static readonly string[] Columns = RowFormatter.Header.TrimEnd().Split(',');

    private readonly CsvReader _csv;
    private readonly Action<string> _warn;
    private readonly int[] _columns = new int[Columns.Length];
    private readonly Func<string, string>? _kindOf;
    private WideTable? _wide;
    private int _width;
    private bool _hasEvents;
    private bool _isRecorded;

    /// <param name="stream">The file.</param>
    /// <param name="encoding">From <see cref="TextDecoder.Detect"/>.</param>
    /// <param name="path">Its name in messages.</param>
    /// <param name="warn">Takes warnings.</param>
    /// <param name="kindOf">The kind of row for a name. If it is given, the file may be a <see cref="WideTable"/>.</param>
    public TraceRows(
        Stream stream, Encoding? encoding, string path, Action<string> warn, Func<string, string>? kindOf = null)
    {
        _kindOf = kindOf;
        Path = path;
        _warn = warn;
        _csv = new CsvReader(TextDecoder.Open(stream, encoding), path);
        IsEncodingGuessed = encoding is null;
        HasOurHeader = FindHeader() == RowFormatter.Header && _csv.Line == 1;
    }

    public string Path { get; }

    public bool IsEncodingGuessed { get; }

    /// <summary>Whether it has passed a place where rows were dropped.</summary>
    public bool HasGap => Gaps > 0;

    public int Gaps { get; private set; }

    /// <summary>Whether it has left out a last row that was not whole.</summary>
    public bool WasCutOff { get; private set; }

    /// <summary>Whether the header is byte for byte a run's, so that most likely no spreadsheet has saved the file.</summary>
    public bool HasOurHeader { get; }

    /// <summary>The names that the run was told to trace. It says so before its first row.</summary>
    public NamePatterns Only { get; } = new([]);

    public char Separator => _csv.Separator;

    public long Line => _csv.Line;

    public ReadOnlySpan<char> Time => _csv[_wide?.TimeColumn ?? _columns[0]];

    public ReadOnlySpan<char> Kind => _wide is null ? _csv[_columns[1]] : _wide.Kind;

    public ReadOnlySpan<char> Name => _wide is null ? _csv[_columns[2]] : _wide.Name;

    public ReadOnlySpan<char> Value => _csv[_wide?.Column ?? _columns[3]];

    /// <summary>Moves to the next row that is whole and not blank.</summary>
    public bool Read()
    {
        if (_wide is not null)
        {
            return ReadCell(_wide);
        }

        while (_csv.Read())
        {
            if (_csv.IsUnterminated && !_csv.IsBlank && IsCutOff())
            {
                WasCutOff = true;
                Warn(Line, "This row is left out: it has no line end, so the trace seems to be cut off within it.");
            }
            else if (_csv.HasOpenQuote)
            {
                throw Error("A quote in this row is never closed.");
            }
            else if (Kind is RowFormatter.DroppedKind)
            {
                Gaps++;
                Warn(Line, "Rows were dropped here when the trace was written, so what follows may differ from the run.");
            }
            else if (Kind is RowFormatter.OnlyKind)
            {
                _isRecorded = true;
                Only.Add(Name.ToString());
            }
            else if (!_csv.IsBlank)
            {
                // LF records only events and outputs.
                _hasEvents |= Kind is InputFile.EventKind;
                _isRecorded = _isRecorded || (Kind is "output" ? _hasEvents : !IsInput(Kind) && RowFormatter.IsKind(Kind));
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Refuses a row with too many or too few fields. A spreadsheet may leave out a last one that is empty.
    /// </summary>
    public void CheckWidth()
    {
        // An extra field is most often the rest of a value that has a comma in it.
        var isLong = _csv.HasTextFrom(_width);
        if (isLong || _csv.Count <= Math.Max(_columns[0], Math.Max(_columns[1], _columns[2])))
        {
            var remedy = isLong
                ? $"Put a number or a text that has '{Separator}' in it in quotes."
                : "Add the missing ones.";
            throw Error($"The row has {Wording.Count(_csv.Count, "field")}, and the header {_width}. {remedy}");
        }
    }

    public GiottoException Error(string message) => RunErrors.BadRow(Path, Line, message);

    public void Warn(long line, string message) => _warn($"{Path}({line}): {message}");

    private static bool IsInput(ReadOnlySpan<char> kind) =>
        kind.Equals(InputFile.SensorKind, StringComparison.OrdinalIgnoreCase)
        || kind.Equals(InputFile.ParameterKind, StringComparison.OrdinalIgnoreCase)
        || kind.Equals(InputFile.EventKind, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"\n\d+,[a-z]+,")]
    private static partial Regex FurtherRow();

    private bool ReadCell(WideTable table)
    {
        while (!table.NextCell(_csv))
        {
            if (!_csv.Read())
            {
                return false;
            }

            if (_csv.HasOpenQuote)
            {
                throw Error("A quote in this row is never closed.");
            }

            CheckWidth();
            table.BeginRow();
        }

        return true;
    }

    // People leave out the last line end too. Their files hold only inputs, or have been through a spreadsheet.
    private bool IsCutOff() =>
        HasOurHeader
        && (_isRecorded || _csv.Count < _width)
        && !(_csv.HasOpenQuote && FurtherRow().IsMatch(_csv[_csv.Count - 1]));

    // Returns the header's line. A title may stand above it, but no row: that would be lost.
    private string FindHeader()
    {
        // A line with two of the columns or more was probably meant for the header.
        (long Line, string[] Missing)? nearest = null;
        var rowAbove = 0L;
        for (var lines = 0; lines <= MostLinesAboveHeader && _csv.ReadLine() is { } line; lines += line.Any(char.IsLetter) ? 1 : 0)
        {
            foreach (var separator in Separators)
            {
                var fields = Fields(line, separator);
                var names = fields.ConvertAll(ColumnName);
                var missing = Columns.Except(names).ToArray();
                if (missing.Length == 0)
                {
                    UseHeader(names, separator, rowAbove);
                    return line;
                }

                var mayBeWide = _kindOf is not null && missing.Length == Columns.Length - 1 && rowAbove == 0;
                if (mayBeWide && WideTable.From(fields, _kindOf!) is { } table)
                {
                    _wide = table.Repeated is { } name ? throw Repeated(name) : table;
                    _csv.Separator = separator;
                    _width = fields.Count;
                    return line;
                }

                nearest = missing.Length < (nearest?.Missing.Length ?? Columns.Length - 1) ? (Line, missing) : nearest;
                rowAbove = rowAbove == 0 && names.Count >= Columns.Length - 1 && names.Exists(name => IsInput(name))
                    ? Line
                    : rowAbove;
            }
        }

        var lack = nearest is null ? "" : $" This one lacks {Wording.Quoted(nearest.Value.Missing, "and")}.";
        throw RunErrors.BadRow(
            Path,
            nearest?.Line ?? 1,
            $"A row at the top must name the columns, as in '{RowFormatter.Header.TrimEnd()}'.{lack}");
    }

    private List<string> Fields(string line, char separator)
    {
        var row = new CsvReader(new StringReader(line), Path) { Separator = separator };
        row.Read();
        return [.. Enumerable.Range(0, row.Count).Select(index => row[index].ToString())];
    }

    private static string ColumnName(string field) =>
        string.Concat(field.Where(c => !LookAlikes.IsSpace(c))).ToLowerInvariant();

    private GiottoException Repeated(string column) => Error($"Two columns are named '{column}'. Rename or remove one.");

    private void UseHeader(List<string> names, char separator, long rowAbove)
    {
        if (rowAbove > 0)
        {
            throw RunErrors.BadRow(
                Path,
                rowAbove,
                $"This row stands above the header, which is on line {Line}. Move the header to the top.");
        }

        foreach (var (index, column) in Columns.Index())
        {
            _columns[index] = names.IndexOf(column) == names.LastIndexOf(column)
                ? names.IndexOf(column)
                : throw Repeated(column);
        }

        _csv.Separator = separator;
        _width = names.Count;
    }
}
