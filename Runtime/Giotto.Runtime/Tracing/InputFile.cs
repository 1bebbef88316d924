using System.Text;
using Giotto.Kernel;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>
/// A trace that a run takes its inputs from. It is checked whole, and then streamed twice over: the next event
/// may lie behind any number of sensor rows that are not due yet.
/// </summary>
internal sealed class InputFile : IDisposable
{
    public const string SensorKind = "sensor";
    public const string EventKind = "event";

    private readonly List<Stream> _streams = [];
    private readonly HashSet<string> _warnings = [];
    private readonly SheetNumbers _numbers = new();
    private readonly string _path;
    private readonly Machine _machine;
    private string _source;
    private Encoding? _encoding;
    private char _separator;

    private InputFile(string path, Machine machine) => (_path, _source, _machine) = (path, path, machine);

    /// <summary>Null if the file sets no sensor.</summary>
    public InputFeed? Sensors { get; private set; }

    /// <summary>Null if the file has no event to raise.</summary>
    public InputFeed? Events { get; private set; }

    public static InputFile Open(string path, Machine machine)
    {
        var file = new InputFile(path, machine);
        try
        {
            file.Load();
            return file;
        }
        catch (Exception error) when (FileErrors.Covers(error) || error is GiottoException)
        {
            file.Dispose();
            throw error as GiottoException ?? RunErrors.CannotOpen(path, "read", FileErrors.Reason(error, path));
        }
    }

    public void Dispose() => _streams.ForEach(stream => stream.Dispose());

    private void Load()
    {
        if (OpenSource() is { CanSeek: false } pipe)
        {
            var copy = Keep(RowSorter.Temporary());
            pipe.CopyTo(copy);
            copy.Flush();
            _source = copy.Name;
        }

        _encoding = TextDecoder.Detect(OpenSource());
        var sensors = _machine.Components.SelectMany(component => component.Ports).Where(port => port is IInput).Distinct();
        var events = _machine.Components.SelectMany(component => component.Events).Distinct();
        (Sensors, _) = Prepare(SensorKind, sensors.ToDictionary(port => port!.Name, port => (IInput)port!));
        (Events, var replayed) = Prepare(EventKind, events.ToDictionary(item => item.Name, IInput (item) => item));
        _numbers.CheckMarks(_path, _separator);
        foreach (var item in replayed)
        {
            ((EventInput)item).IsReplayed = true;
        }
    }

    // Checks the rows of a kind. Returns them in order of time, if there are any, and what they set.
    private (InputFeed? Feed, HashSet<IInput> Found) Prepare(string kind, Dictionary<string, IInput> inputs)
    {
        var remote = _machine.RemoteComponents.SelectMany(component => component.Qualifiers).ToHashSet();
        InputFeed Feed(TraceRows rows) => new(rows, kind, inputs, remote, _numbers);

        var rows = new TraceRows(OpenSource(), _encoding, _path, Warn);
        var check = Feed(rows);
        var found = check.Check();
        _separator = rows.Separator;
        var feed = found.Count == 0 ? null : Feed(new TraceRows(OpenSource(), _encoding, _path, Warn));
        if (feed is null || check.IsSorted)
        {
            return (feed, found);
        }

        var sorted = Keep(RowSorter.Temporary());
        RowSorter.Write(NoteTies(RowSorter.Sort(feed.Rows()), rows, kind == EventKind), kind, sorted);
        sorted.Position = 0;
        return (Feed(new TraceRows(sorted, Encoding.UTF8, _path, Warn)), found);
    }

    // The order of the events of one time matters, as does the last value of a sensor. Whatever mixed the rows may have changed it.
    private static IEnumerable<InputRow> NoteTies(IEnumerable<InputRow> sorted, TraceRows file, bool areEvents)
    {
        var (last, hasWarned) = (new Dictionary<string, InputRow>(), false);
        foreach (var row in sorted)
        {
            var key = areEvents ? "" : row.Name;
            if (!hasWarned && last.TryGetValue(key, out var before) && before.Time == row.Time && (before.Name, before.Value) != (row.Name, row.Value))
            {
                file.Warn(row.Line, $"The rows are not in order of time, and this one has the time of line {before.Line}. It takes effect after that one.");
                hasWarned = true;
            }

            yield return last[key] = row;
        }
    }

    // Each pass over the file meets the same things.
    private void Warn(string warning)
    {
        if (_warnings.Add(warning))
        {
            _machine.Warn(warning);
        }
    }

    private FileStream OpenSource() => Keep(new FileStream(_source, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0));

    private FileStream Keep(FileStream stream)
    {
        _streams.Add(stream);
        return stream;
    }
}
