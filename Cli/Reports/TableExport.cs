using System.Buffers;
using System.Globalization;
using System.Text;
using Giotto.Text;
using Giotto.Tracing;

namespace Giotto.Cli.Reports;

/// <summary>A run as a wide table: a row for each time at which a port has a row, and a column for each field.</summary>
internal static class TableExport
{
    private const int SheetRows = 1 << 20;
    private const int SheetColumns = 1 << 14;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;");

    public static void Write(Recording run, Stream stream, Action<string> warn)
    {
        List<Port> ports = [.. run.Values.Values.Where(track => track.IsPort).Select(track => new Port(track))];
        List<Field> fields = [.. ports.SelectMany(port => port.Fields)];

        // Excel takes a file without a byte-order mark for the system's code page. Other readers are better off without one.
        var isAscii = fields.TrueForAll(field => Ascii.IsValid(field.Name) && field.Values.All(value => Ascii.IsValid(value)));
        using var text = new StreamWriter(stream, new UTF8Encoding(!isAscii), bufferSize: 1 << 16, leaveOpen: true);
        text.Write(string.Join(',', fields.Select(field => TextCell(field.Name)).Prepend("time_us")));
        text.Write('\n');
        var rows = 1L;
        for (var time = NextTime(ports); time < long.MaxValue; time = NextTime(ports))
        {
            text.Write(time.ToString(CultureInfo.InvariantCulture));
            foreach (var port in ports)
            {
                text.Write(port.CellsAt(time));
            }

            text.Write('\n');
            rows++;
        }

        if (rows > SheetRows || fields.Count >= SheetColumns)
        {
            warn($"The table has {Wording.Count(rows, "row")} and {Wording.Count(fields.Count + 1, "column")}. "
                + $"Excel shows at most {Wording.Number(SheetRows)} and {Wording.Number(SheetColumns)}.");
        }
    }

    private static long NextTime(List<Port> ports) => ports.Count == 0 ? long.MaxValue : ports.Min(port => port.NextTime);

    // Every reader can plot 1 and 0.
    private static string Cell(Field field, int row) => field.Values[row] switch
    {
        null => "",
        var text when !field.IsNumeric => TextCell(text),
        "true" => "1",
        "false" => "0",
        var number => number.Trim(),
    };

    // A row is one line, since some readers split lines before they look for quotes.
    private static string TextCell(string text)
    {
        var line = ValueFields.WithoutControls(text);
        var marked = RowFormatter.NeedsMark(line) ? RowFormatter.TextMark + line : line;
        var isPlain = marked.Length > 0 && !marked.AsSpan().ContainsAny(NeedQuotes) && marked.Trim().Length == marked.Length;
        return isPlain ? marked : $"\"{marked.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private sealed class Port
    {
        private readonly List<long> _times;
        private int _next;
        private string _cells;

        public Port(ValueTrack track)
        {
            _times = track.Times;
            Fields = ValueFields.Of(track);
            _cells = new string(',', Fields.Count);
        }

        public List<Field> Fields { get; }

        public long NextTime => _next < _times.Count ? _times[_next] : long.MaxValue;

        /// <summary>Its last values up to this time, each after a comma.</summary>
        public string CellsAt(long time)
        {
            if (NextTime == time)
            {
                while (NextTime == time)
                {
                    _next++;
                }

                _cells = string.Concat(Fields.Select(field => $",{Cell(field, _next - 1)}"));
            }

            return _cells;
        }
    }
}
