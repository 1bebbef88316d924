using System.Buffers;
using Giotto.Isolation;
using Giotto.Tracing;

namespace Giotto.Cli.Monitor;

/// <summary>Finds the track and the signal of a row by its kind and its name, and makes them at the first such row.</summary>
internal sealed class TrackTable
{
    // A name is written into a trace as it is.
    private static readonly SearchValues<char> NotInNames = SearchValues.Create("\",;\t\r\n");

    private readonly History _history;
    private readonly Dictionary<string, List<int>> _idsByName = [];
    private readonly Dictionary<(SignalSource, string), Signal> _signals = [];

    public TrackTable(History history, RunDescription description)
    {
        _history = history;
        description.Ports.ForEach(port => _signals[(SignalSource.Value, port.Name)] = new Signal(port.Name, port));
        description.Tasks.ForEach(task => SignalOf(SignalSource.Task, task.Name));
        Lateness = history.Add(new Track("lateness", "", SignalOf(SignalSource.Lateness, ""), TrackRole.Measured));
        Gap = history.Add(new Track(RowFormatter.DroppedKind, "", null, TrackRole.Gap));
    }

    public int Lateness { get; }

    public int Gap { get; }

    /// <summary>The ports, parameters, events and modes that are known to have values.</summary>
    public IEnumerable<Signal> Values => _signals.Values.Where(signal => signal.Kind is not null);

    public Signal? Find(SignalSource source, string name) => _signals.GetValueOrDefault((source, name));

    /// <exception cref="GiottoException">No run has such a row.</exception>
    public int IdOf(ReadOnlySpan<char> kind, ReadOnlySpan<char> name, TrackRole role)
    {
        if (_idsByName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var ids))
        {
            foreach (var id in ids)
            {
                if (_history.Tracks[id].Role == role && kind.SequenceEqual(_history.Tracks[id].Kind))
                {
                    return id;
                }
            }
        }

        return RowFormatter.IsKind(kind) && !name.ContainsAny(NotInNames) && !RowFormatter.NeedsMark(name)
            ? Add(kind.ToString(), name.ToString(), role)
            : throw IsolationErrors.Damaged();
    }

    private int Add(string kind, string name, TrackRole role)
    {
        var signal = kind switch
        {
            RowFormatter.ExecutionKind => SignalOf(SignalSource.Task, name),

            // The return of an E machine's function is an event, whose value only numbers the call.
            "event" when Find(SignalSource.Task, name) is not null => null,
            "sensor" or "output" or "actuator" or "mode" or "event" or "signal" or "safe" or "parameter" or "state" =>
                SignalOf(SignalSource.Value, name),
            _ => null,
        };
        var id = _history.Add(new Track(kind, name, signal, role));
        _idsByName.TryAdd(name, []);
        _idsByName[name].Add(id);
        return id;
    }

    private Signal SignalOf(SignalSource source, string name) =>
        Find(source, name) ?? (_signals[(source, name)] = new Signal(name, null));
}
