using System.Globalization;
using System.Runtime.InteropServices;
using Giotto.Isolation;
using Giotto.Tracing;

namespace Giotto.Cli.Monitor;

/// <summary>The lateness of all instants so far, in microseconds.</summary>
internal sealed record Lateness(double P50, double P90, double P99, double Most);

/// <summary>How often one thing has gone wrong with one task, or with the run, and when last.</summary>
internal sealed record Incident(string What, string Name, long Count, long Time);

/// <summary>What a monitor has learnt of one run from its records. It is for one thread at a time.</summary>
internal sealed class WatchedRun
{
    private static readonly int RecordTypes = Enum.GetValues<MonitorRecord>().Length;

    private readonly TrackTable _tracks;
    private readonly Dictionary<(string What, string Name), Incident> _incidents = [];
    private long _nextRow;
    private long _gaps;

    public WatchedRun(string id, RunDescription description)
    {
        Id = id;
        Description = description;
        _tracks = new TrackTable(History, description);
        Tasks = description.Tasks.DistinctBy(task => task.Name).ToDictionary(task => task.Name, task => new TaskTimes(task));
    }

    /// <summary>Tells it from every other run.</summary>
    public string Id { get; }

    public RunDescription Description { get; }

    public History History { get; } = new();

    public IEnumerable<Signal> Values => _tracks.Values;

    public Dictionary<string, TaskTimes> Tasks { get; }

    public IEnumerable<Incident> Incidents => _incidents.Values;

    /// <summary>The logical time up to which all is known.</summary>
    public long Now { get; private set; }

    public Lateness Lateness { get; private set; } = new(0, 0, 0, 0);

    /// <summary>What holds logical time up, while something does.</summary>
    public string? Stall { get; private set; }

    public bool HasEnded { get; private set; }

    /// <summary>The error with which it has ended, if any.</summary>
    public string? Error { get; private set; }

    /// <summary>Is told the number of each request that the run answers, and why that was refused if it was.</summary>
    public Action<int, string?>? Answered { get; set; }

    public Signal? Find(SignalSource source, string name) => _tracks.Find(source, name);

    /// <exception cref="GiottoException">The record is damaged.</exception>
    public void Take(ReadOnlySpan<byte> bytes)
    {
        var record = new RecordReader(bytes);
        var type = (MonitorRecord)record.Index(RecordTypes);
        var time = record.Time();
        switch (type)
        {
            case MonitorRecord.Row or MonitorRecord.LargeRow:
                TakeRow(time, type == MonitorRecord.Row ? TrackRole.Traced : TrackRole.TooLarge, ref record);
                break;
            case MonitorRecord.Held:
                TakeHeld(time, ref record);
                break;
            case MonitorRecord.Instant:
                History.Add(time, _tracks.Lateness, Microseconds(record.Long()).ToString(CultureInfo.InvariantCulture));
                break;
            case MonitorRecord.Figures:
                TakeFigures(time, ref record);
                break;
            case MonitorRecord.Task:
                Tasks.GetValueOrDefault(record.Name())?.TakeFigures(ref record);
                break;
            case MonitorRecord.Answer:
                Answered?.Invoke(record.Int(), record.Text());
                break;
            case MonitorRecord.End:
                Error = record.Text();
                Stall = null;
                HasEnded = true;
                break;
        }

        Now = Math.Max(Now, time);
    }

    private static double Microseconds(long nanoseconds) => nanoseconds / 1_000.0;

    private static ReadOnlySpan<char> Characters(scoped ref RecordReader record) =>
        MemoryMarshal.Cast<byte, char>(record.Bytes());

    private void TakeRow(long time, TrackRole role, ref RecordReader record)
    {
        var number = record.Long();
        var id = _tracks.IdOf(Characters(ref record), Characters(ref record), role);
        var value = Characters(ref record);
        if (number > _nextRow)
        {
            NoteGap(time, number - _nextRow);
        }

        _nextRow = Math.Max(0, number + 1);
        var track = History.Tracks[id];
        Add(time, id, value);
        switch (track.Kind)
        {
            case RowFormatter.ExecutionKind:
                Tasks.GetValueOrDefault(track.Name)?.TakeRun(value);
                break;
            case "overrun" or "miss":
                Note(track.Kind, track.Name, time);
                break;
            case "skip":
                Note($"skip, {value.ToString().Split(' ')[0]}", track.Name, time);
                break;
        }
    }

    // Most of these only repeat what is known.
    private void TakeHeld(long time, ref RecordReader record)
    {
        var id = _tracks.IdOf(Characters(ref record), Characters(ref record), TrackRole.Held);
        var value = Characters(ref record);
        if (History.Tracks[id].Signal is { } signal
            && (signal.GapsBefore != _gaps || signal.Latest is null || !value.SequenceEqual(signal.Latest)))
        {
            Add(time, id, value);
        }
    }

    private void Add(long time, int id, ReadOnlySpan<char> value)
    {
        History.Add(time, id, value);
        if (History.Tracks[id] is { Signal: { } signal, Kind: not RowFormatter.ExecutionKind } track)
        {
            signal.Kind = track.Kind == "safe" ? "actuator" : track.Kind;
            signal.IsTooLarge = track.Role == TrackRole.TooLarge;
            signal.Latest = signal.IsTooLarge ? null : value.ToString();
            signal.GapsBefore = _gaps;
        }
    }

    // A gap begins where the last known row was, so that no plot holds a value across it.
    // The rows from before the monitor came are no incident.
    private void NoteGap(long time, long rows)
    {
        var isFirst = _nextRow == 0;
        _gaps++;
        History.Add(isFirst ? time : 0, _tracks.Gap, rows.ToString(CultureInfo.InvariantCulture));
        if (!isFirst)
        {
            Note("rows missed by the monitor", "", time, rows);
        }
    }

    private void TakeFigures(long time, ref RecordReader record)
    {
        Lateness = new Lateness(
            Microseconds(record.Long()), Microseconds(record.Long()), Microseconds(record.Long()), Microseconds(record.Long()));
        var stall = record.Text();
        if (stall is not null && stall != Stall)
        {
            Note("stall", stall[(stall.IndexOf(':', StringComparison.Ordinal) + 1)..].Trim(' ', '.'), time);
        }

        Stall = stall;
    }

    private void Note(string what, string name, long time, long count = 1)
    {
        var before = _incidents.GetValueOrDefault((what, name))?.Count ?? 0;
        _incidents[(what, name)] = new Incident(what, name, before + count, time);
    }
}
