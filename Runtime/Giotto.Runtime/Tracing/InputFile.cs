using System.Text;
using Giotto.Kernel;
using Giotto.Ports;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>
/// A trace that a run takes its inputs from. It is checked whole, and then streamed once for each kind: the next event
/// may lie behind any number of sensor rows that are not due yet.
/// </summary>
internal sealed class InputFile : InputSource, IDisposable
{
    public const string SensorKind = "sensor";
    public const string EventKind = "event";
    public const string ParameterKind = "parameter";

    private readonly List<Stream> _streams = [];
    private readonly HashSet<string> _warnings = [];
    private readonly Dictionary<string, string> _kinds = [];
    private readonly SheetNumbers _numbers = new();
    private readonly List<InputFeed> _values = [];
    private readonly List<InputFeed> _results = [];
    private readonly string _path;
    private readonly Machine _machine;
    private string _source;
    private Encoding? _encoding;
    private char _separator;
    private InputFeed? _events;
    private RecordedBackground? _background;
    private RecordedReads? _reads;
    private long _start;
    private bool _isOpen;

    /// <summary>Reads nothing yet.</summary>
    public InputFile(string path, Machine machine)
    {
        _path = path;
        _source = path;
        _machine = machine;
    }

    public override long NextEventTime => _events?.NextTime ?? Agenda.Never;

    /// <summary>Null unless <see cref="PrepareComparison"/> found a whole trace.</summary>
    public ReplayComparison? Comparison { get; private set; }

    /// <summary>Finds out whether a run wrote the file, before the modules are loaded.</summary>
    public void PrepareComparison() => Reading(() =>
    {
        if (Recording.Survey(OpenRows()) is { } recording)
        {
            _machine.RecordedUntil = recording.End;
            Comparison = new ReplayComparison(_machine, recording, OpenRows(), _numbers);
        }
    });

    /// <summary>Checks all rows, once the machine is linked.</summary>
    public void Check() => Reading(Load);

    /// <summary>The <c>parameter</c> rows of time 0, which are needed before the modules are linked.</summary>
    public List<ParameterSetting> ReadStartValues()
    {
        List<ParameterSetting> settings = [];
        Reading(() =>
        {
            // No name is known yet. One that turns out to be no parameter's is never looked up.
            var rows = new TraceRows(OpenSource(), _encoding, _path, Warn, _ => ParameterKind);
            var feed = new InputFeed(rows, ParameterKind, [], [], _numbers, anyOther: new RecordedParameter(null));
            _start = RecordedNode.StartOf(OpenRows());
            settings.AddRange(feed.Rows().Where(row => row.Time == _start).Select(row => new RecordedSetting(feed, row, _path)));
        });
        return settings;
    }

    public override EventInput TakeEvent() => (EventInput)_events!.TakeOne();

    public override void Foresee(long time)
    {
        foreach (var feed in _results)
        {
            feed.ApplyUntil(time);
        }

        _background?.CompleteRuns();
    }

    public override void ApplyValues(Machine machine)
    {
        Foresee(machine.Now);
        foreach (var feed in _values)
        {
            feed.ApplyUntil(machine.Now);
        }
    }

    public override bool TryRead(uint address, bool isMemory, Span<byte> value) =>
        _reads?.TryAnswer(_machine.Now, address, isMemory, value) == true;

    public void Dispose() => _streams.ForEach(stream => stream.Dispose());

    private void Reading(Action read)
    {
        try
        {
            if (!_isOpen)
            {
                Open();
            }

            read();
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.CannotOpen(_path, "read", FileErrors.Reason(error, _path));
        }
    }

    private void Open()
    {
        if (OpenSource() is { CanSeek: false } pipe)
        {
            var copy = Keep(RowSorter.Temporary());
            pipe.CopyTo(copy);
            copy.Flush();
            _source = copy.Name;
        }

        _encoding = TextDecoder.Detect(OpenSource());
        _isOpen = true;
        if (TextDecoder.IsMixed(_encoding))
        {
            Warn($"{_path}: The file is UTF-8, but has stray bytes that are not. Each is read as Windows-1252.");
        }
    }

    private void Load()
    {
        var components = _machine.Components;
        var ports = components.SelectMany(component => component.Ports).Where(port => port is ISensor).Distinct();
        var events = components.SelectMany(component => component.Events).Distinct().ToList();
        events.ForEach(item => _kinds[item.Name] = EventKind);
        foreach (var parameter in _machine.Parameters.All)
        {
            _kinds[parameter.Name] = ParameterKind;
        }

        CheckItsNames();
        AddValues(SensorKind, ports.ToDictionary(port => port!.Name, IInput (port) => ((ISensor)port!).Sampler));
        (_events, var replayed) = Prepare(EventKind, events.ToDictionary(item => item.Name, IInput (item) => item));
        foreach (var item in replayed)
        {
            ((EventInput)item).IsReplayed = true;
        }

        NoteCallsThatNeverReturned(events);
        var initialized = components.SelectMany(component => component.InitializedPorts);
        Look(
            RowFormatter.InitKind,
            initialized.ToDictionary(item => item.Port.Name, IInput (item) => new RecordedInitialValue(item)));
        AddParameters();
        if (_numbers.FindAmbiguity(_separator) is var (line, message))
        {
            throw RunErrors.BadRow(_path, line, message);
        }

        AddBackgroundResults();
        if (components.Any(component => component.ReadsDevice))
        {
            _reads = new RecordedReads();
            AddValues(RowFormatter.ReadKind, _reads.Inputs);
        }

        // In real time the misses are those that really happen.
        if (_machine.Executor is null)
        {
            AddRecordedMisses();
            _values.AddRange(RecordedNode.Feeds(_machine, OpenRows(), (kind, inputs) => Prepare(kind, inputs).Feed));
        }
    }

    private void CheckItsNames()
    {
        var rows = OpenRows();
        rows.Read();
        LimitedReplay.Check(_machine, rows);
    }

    // A call's return is an event. If none of a function returned in time, only the ends of its calls tell of them.
    private void NoteCallsThatNeverReturned(List<EventInput> events)
    {
        var calls = events.FindAll(item => item is { IsReturn: true, IsReplayed: false })
            .ConvertAll(item => (Event: item, Ends: new RecordedEnds()));
        Look("completion", calls.ToDictionary(call => call.Event.Name, IInput (call) => call.Ends));
        calls.ForEach(call => call.Event.IsReplayed = call.Ends.AreAllLate);
    }

    // Shows the rows of a kind to what they name, once and now.
    private void Look(string kind, Dictionary<string, IInput> inputs)
    {
        if (inputs.Count > 0)
        {
            new InputFeed(OpenRows(), kind, inputs, [], _numbers).Check();
        }
    }

    private void AddParameters()
    {
        var parameters = _machine.Parameters.All;
        var inputs = parameters.Where(parameter => parameter.IsHere)
            .ToDictionary(parameter => parameter.Name, IInput (parameter) => new RecordedParameter(parameter, _start));
        AddValues(ParameterKind, inputs);
    }

    private void AddBackgroundResults()
    {
        var jobs = _machine.Components.SelectMany(component => component.Jobs).OfType<BackgroundJob>().ToList();
        _background = jobs.Count == 0 ? null : new RecordedBackground(jobs);
        foreach (var (kind, inputs) in _background?.Kinds() ?? [])
        {
            if (inputs.Count > 0 && Prepare(kind, inputs).Feed is { } feed)
            {
                _results.Add(feed);
            }
        }
    }

    private void AddRecordedMisses()
    {
        var jobs = _machine.Components.SelectMany(component => component.Jobs).Where(job => job.IsReplayable).ToList();
        var watched = jobs.Where(job => job.IsWatched);
        var isOnNode = RemoteComponents().Any();
        AddValues("overrun", watched.ToDictionary(job => job.Name, IInput (job) => new RecordedOverrun(job)));
        AddValues("skip", jobs.ToDictionary(job => job.Name, IInput (job) => new RecordedSkip(job, isOnNode)));
    }

    private IEnumerable<Component> RemoteComponents() => _machine.AllComponents.Except(_machine.Components);

    private void AddValues(string kind, Dictionary<string, IInput> inputs)
    {
        if ((kind == SensorKind || inputs.Count > 0) && Prepare(kind, inputs).Feed is { } feed)
        {
            _values.Add(feed);
        }
    }

    // Checks the rows of a kind. Returns them in order of time, if there are any, and what they set.
    private (InputFeed? Feed, HashSet<IInput> Found) Prepare(string kind, Dictionary<string, IInput> inputs)
    {
        var remote = RemoteComponents().SelectMany(component => component.Qualifiers).ToHashSet();
        InputFeed Feed(TraceRows rows) => new(rows, kind, inputs, remote, _numbers);

        var rows = OpenRows();
        var check = Feed(rows);
        var found = check.Check();
        _separator = rows.Separator;
        var feed = found.Count == 0 ? null : Feed(OpenRows());
        if (feed is null || check.IsSorted)
        {
            return (feed, found);
        }

        var sorted = Keep(RowSorter.Temporary());
        RowSorter.Write(NoteTies(RowSorter.Sort(feed.Rows()), rows, kind == EventKind), kind, sorted);
        sorted.Position = 0;
        return (Feed(new TraceRows(sorted, Encoding.UTF8, _path, Warn)), found);
    }

    // The order of the events of one time matters, as does the last value of a sensor.
    // Whatever mixed the rows may have changed it.
    private static IEnumerable<InputRow> NoteTies(IEnumerable<InputRow> sorted, TraceRows file, bool areEvents)
    {
        var (last, hasWarned) = (new Dictionary<string, InputRow>(), false);
        foreach (var row in sorted)
        {
            var key = areEvents ? "" : row.Name;
            if (!hasWarned
                && last.TryGetValue(key, out var before)
                && before.Time == row.Time
                && (before.Name, before.Value) != (row.Name, row.Value))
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

    private TraceRows OpenRows() =>
        new(OpenSource(), _encoding, _path, Warn, name => _kinds.GetValueOrDefault(name, SensorKind));

    private FileStream OpenSource() =>
        Keep(
            new FileStream(_source, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0));

    private FileStream Keep(FileStream stream)
    {
        _streams.Add(stream);
        return stream;
    }
}
