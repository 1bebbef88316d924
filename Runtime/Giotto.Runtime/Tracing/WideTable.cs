using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>
/// The header of a table with a column for the time and one for each input, as loggers write it.
/// Each cell that is not empty stands for one row of a trace.
/// </summary>
internal sealed class WideTable
{
    private const string TimeName = "time_us";

    private readonly string[] _names;
    private readonly string[] _kinds;

    private WideTable(string[] names, Func<string, string> kindOf)
    {
        _names = names;
        _kinds = Array.ConvertAll(names, name => kindOf(name));
        TimeColumn = Array.FindIndex(names, IsTime);
        Column = names.Length;
    }

    public int TimeColumn { get; }

    /// <summary>That of the current cell.</summary>
    public int Column { get; private set; }

    public string Name => _names[Column];

    public string Kind => _kinds[Column];

    /// <summary>A name that two columns have.</summary>
    public string? Repeated => _names.Where(name => name.Length > 0).CountBy(name => name)
        .FirstOrDefault(count => count.Value > 1).Key;

    /// <summary>Null unless the fields are the time and at least one name of an input, which always has a dot.</summary>
    public static WideTable? From(IEnumerable<string> fields, Func<string, string> kindOf)
    {
        string[] names = [.. fields.Select(field => string.Concat(field.Where(c => !LookAlikes.IsSpace(c))))];
        return names.Any(IsTime) && names.Any(name => name.Contains('.')) ? new WideTable(names, kindOf) : null;
    }

    public void BeginRow() => Column = -1;

    /// <summary>Moves to the next cell of the row that has a value.</summary>
    public bool NextCell(CsvReader row)
    {
        while (Column < _names.Length && ++Column < _names.Length)
        {
            if (Column != TimeColumn && !row[Column].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsTime(string name) => name.Equals(TimeName, StringComparison.OrdinalIgnoreCase);
}
