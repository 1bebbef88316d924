using Giotto.CompilerServices;
using Giotto.Ports;
using Giotto.Text;
using Giotto.Tracing;

namespace Giotto.Testing;

/// <summary>
/// Holds the rows of a run against those of a file. The rows of each kind and name are compared in their order, so
/// the order of different names within one time does not count.
/// </summary>
internal sealed class TraceComparison
{
    private static readonly HashSet<string> ListenersKinds = [.. Enum.GetValues<TraceKind>().Select(RowFormatter.NameOf)];

    private readonly Dictionary<(string Kind, string Name), Series> _series = [];

    public IEnumerable<string> Names => _series.Keys.Select(key => key.Name);

    public void Add(in TraceEvent row)
    {
        var key = (RowFormatter.NameOf(row.Kind), row.Name);
        if (!_series.TryGetValue(key, out var series))
        {
            _series[key] = series = new Series(row.Port?.Copy());
        }

        series.Rows.Add((row.Microseconds, row.Port is { } port ? ValueTexts.Of(port) : row.Text ?? ""));
    }

    /// <returns>The earliest difference in words, or null if there is none.</returns>
    public string? FirstDifference(TraceRows file, Func<string, bool> isWanted, Func<double, double> tolerance)
    {
        var numbers = new SheetNumbers();
        var stored = ReadRows(file, numbers, isWanted).OrderBy(row => row.Time).ToLookup(row => (row.Kind, row.Name));
        var differences = _series.Keys.Union(stored.Select(rows => rows.Key))
            .Select(key => (_series.GetValueOrDefault(key) ?? new Series(null)).Compare(key, [.. stored[key]], numbers, tolerance))
            .OfType<Difference>()
            .OrderBy(difference => difference.Time)
            .ToList();
        if (differences is not [var first, .. var others])
        {
            return null;
        }

        var place = first.Line is { } line ? $"{file.Path}({line})" : file.Path;
        var later = others.Count == 0 ? "" : $" Rows of {Wording.Count(others.Count, "other name")} differ too.";
        return $"{place}: At {Wording.Time(first.Time)}, {first.Text}.{later}";
    }

    private static IEnumerable<StoredRow> ReadRows(TraceRows file, SheetNumbers numbers, Func<string, bool> isWanted)
    {
        while (file.Read())
        {
            file.CheckWidth();
            var kind = file.Kind.ToString();
            var name = file.Name.ToString();
            if ((ListenersKinds.Contains(kind) || !RowFormatter.IsKind(kind)) && isWanted(name))
            {
                var time = numbers.Time(file.Time) ?? throw file.Error($"{Wording.Quote(file.Time.ToString())} is not a time.");
                yield return new StoredRow(time, kind, name, file.Value.ToString(), file.Line);
            }
        }
    }

    private sealed record StoredRow(long Time, string Kind, string Name, string Value, long Line);

    private sealed record Difference(long Time, long? Line, string Text);

    /// <param name="port">One of the type of its values, if they have one.</param>
    private sealed class Series(Port? port)
    {
        public List<(long Time, string Value)> Rows { get; } = [];

        public Difference? Compare(
            (string Kind, string Name) key, List<StoredRow> stored, SheetNumbers numbers, Func<double, double> tolerance)
        {
            var subject = $"the {key.Kind} row of '{key.Name}'";
            string With(string value) => value.Length == 0 ? subject : $"{subject} with {Wording.Quote(value)}";

            for (var index = 0; index < Math.Max(Rows.Count, stored.Count); index++)
            {
                var expected = stored.ElementAtOrDefault(index);
                if (index == Rows.Count || expected?.Time < Rows[index].Time)
                {
                    return new Difference(expected!.Time, expected.Line, $"the run lacks {With(expected.Value)}");
                }

                var (time, value) = Rows[index];
                if (expected?.Time != time)
                {
                    return new Difference(time, null, $"the file lacks {With(value)}");
                }

                if (!IsClose(expected.Value, value, numbers, tolerance))
                {
                    var values = $"{Wording.Quote(value)} in the run, and {Wording.Quote(expected.Value)} in the file";
                    return new Difference(time, expected.Line, $"{subject} has {values}");
                }
            }

            return null;
        }

        // The stored text goes through the port, since a spreadsheet or an earlier release may have spelt it otherwise.
        private bool IsClose(string stored, string actual, SheetNumbers numbers, Func<double, double> tolerance)
        {
            var plain = port?.IsText == true ? RowFormatter.WithoutMark(stored) : stored;
            if (port is null || port.IsText || stored == actual)
            {
                return plain.SequenceEqual(actual);
            }

            var text = new ValueText(numbers);
            text.BeginReading(stored);
            port.Transfer(text);
            return text.IsReadWhole && ValueTexts.AreClose(ValueTexts.Of(port), actual, tolerance);
        }
    }
}
