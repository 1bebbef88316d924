using Giotto.Ports;

namespace Giotto.Tracing;

/// <summary>What one pass tells of an inputs file that a run wrote, as opposed to a person or a logger.</summary>
internal sealed class Recording
{
    private readonly Dictionary<string, HashSet<string>> _namesByKind = [];

    /// <summary>The time of the last row, or of the first gap. Rows of that time may be missing.</summary>
    public long End { get; private set; }

    /// <summary>The tasks and functions that it has runs of.</summary>
    public IEnumerable<string> Functions =>
        _namesByKind.Where(pair => pair.Key is "release" or "call").SelectMany(pair => pair.Value);

    /// <returns>Null if the file has only inputs, or its rows are not in the order of a run.</returns>
    public static Recording? Survey(TraceRows rows)
    {
        var recording = new Recording();
        var numbers = new SheetNumbers();
        while (rows.Read() && !rows.HasGap)
        {
            if (numbers.Time(rows.Time) is not { } time || time < recording.End)
            {
                return null;
            }

            recording.End = time;
            recording.Note(rows.Kind, rows.Name);
        }

        // People write the rows of misses too, to test what follows them.
        var hasResults = recording._namesByKind.Keys.Any(kind =>
            kind is "release" or "call" or "mode" or "actuator" or "output" or RowFormatter.ReadKind);
        return hasResults ? recording : null;
    }

    public bool Has(string kind, string name) => _namesByKind.TryGetValue(kind, out var names) && names.Contains(name);

    private void Note(ReadOnlySpan<char> kind, ReadOnlySpan<char> name)
    {
        if (!_namesByKind.TryFind(kind, out var names))
        {
            _namesByKind[kind.ToString()] = names = [];
        }

        if (!names.Has(name))
        {
            names.Add(name.ToString());
        }
    }
}
