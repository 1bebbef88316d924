using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Ports;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>
/// Holds the rows of a replay against those of its trace, and warns of the first that differs. Rows of one time may
/// come in another order, as those of several nodes do, unless they have the same kind and name.
/// </summary>
internal sealed class ReplayComparison(Machine machine, Recording recording, TraceRows rows, SheetNumbers numbers)
{
    // Inputs that hold, what only real time or the end of a run brings about, and what listeners never get.
    private static readonly string[] OtherKinds =
    [
        InputFile.SensorKind, InputFile.ParameterKind, "overrun", "miss", "safe",
        RowFormatter.ExecutionKind, RowFormatter.InitKind, RowFormatter.ReadKind,
        NodeRecording.JoinedKind, NodeRecording.ReceivedKind,
    ];

    private readonly Dictionary<string, Component?> _owners = [];
    private readonly Dictionary<(string Kind, string Name), Queue<InputRow>> _passedOver = [];
    private readonly ValueText _replayed = new();
    private readonly ValueText _recorded = new(numbers);
    private HashSet<Component?>? _wholeModules;
    private long _time;
    private long _nextTime = -1;
    private bool _hasDeparted;

    /// <summary>Once the replay has run to its end with no difference, the time up to which the trace tells.</summary>
    public long? EqualUntil { get; private set; }

    /// <summary>The names that are compared.</summary>
    public NamePatterns Only => rows.Only;

    public void Compare(TraceEvent row)
    {
        var kind = RowFormatter.NameOf(row.Kind);
        if (_hasDeparted || row.Microseconds > recording.End || !IsCompared(kind, row.Name))
        {
            return;
        }

        MoveTo(row.Microseconds);
        if (!_hasDeparted && (recording.Has(kind, row.Name) || WouldHave(row.Name)))
        {
            Match(kind, row);
        }
    }

    /// <summary>Looks for rows that the replay has left out, after its last instant.</summary>
    public void Finish()
    {
        var end = Math.Min(recording.End, machine.StopRequested ? machine.Now - 1 : machine.EndTime);
        MoveTo(end + 1);
        EqualUntil = _hasDeparted || end < 0 ? null : end;
    }

    private static ReadOnlySpan<char> WithoutMark(ReadOnlySpan<char> value, Port? port) =>
        port?.IsText == true ? RowFormatter.WithoutMark(value) : value;

    private static string Describe(string kind, string name, string value) =>
        $"the {kind} row of '{name}'{(value.Length == 0 ? "" : $" with {Wording.Quote(value)}")}";

    private void Match(string kind, in TraceEvent row)
    {
        var value = TextOf(row.Port, row.Text);
        var hasPassedOver = _passedOver.Count > 0;
        if (!hasPassedOver && _nextTime == _time && rows.Kind.SequenceEqual(kind) && rows.Name.SequenceEqual(row.Name)
            && WithoutMark(rows.Value, row.Port).SequenceEqual(value))
        {
            Advance();
            return;
        }

        var replayed = value.ToString();
        var line = rows.Line;
        while (_nextTime == _time)
        {
            PassOver();
        }

        if (TakePassedOver(kind, row.Name) is not { } recorded)
        {
            if (_time < recording.End)
            {
                Depart(line, $"the trace lacks {Describe(kind, row.Name, replayed)}");
            }
        }
        else if (!IsSameValue(WithoutMark(recorded.Value, row.Port), replayed, row.Port))
        {
            var values = $"{Wording.Quote(replayed)} in the replay, and {Wording.Quote(recorded.Value)} in the trace";
            Depart(recorded.Line, $"the {kind} row of '{row.Name}' has {values}");
        }
    }

    // A spreadsheet or an earlier release may have written the same value in another way.
    private bool IsSameValue(ReadOnlySpan<char> recorded, string replayed, Port? port)
    {
        if (port is null || recorded.SequenceEqual(replayed))
        {
            return recorded.SequenceEqual(replayed);
        }

        var copy = port.Copy();
        _recorded.BeginReading(recorded);
        copy.Transfer(_recorded);
        return _recorded.IsReadWhole && TextOf(copy, null).SequenceEqual(replayed);
    }

    private ReadOnlySpan<char> TextOf(Port? port, string? text)
    {
        if (port is null)
        {
            return text;
        }

        _replayed.BeginWriting();
        port.Transfer(_replayed);
        return _replayed.Written;
    }

    private void MoveTo(long time)
    {
        if (_nextTime < 0)
        {
            Advance();
        }

        if (_hasDeparted || time <= _time)
        {
            return;
        }

        if (_passedOver.Count == 0 && _nextTime < time)
        {
            _time = _nextTime;
            PassOver();
        }

        if (_passedOver.Count > 0)
        {
            var ((kind, name), left) = _passedOver.MinBy(pair => pair.Value.Peek().Line);
            Depart(left.Peek().Line, $"the replay lacks {Describe(kind, name, left.Peek().Value)}");
        }

        _time = time;
    }

    private void PassOver()
    {
        var row = new InputRow(_nextTime, rows.Line, rows.Name.ToString(), rows.Value.ToString());
        var key = (rows.Kind.ToString(), row.Name);
        if (!_passedOver.TryGetValue(key, out var queue))
        {
            _passedOver[key] = queue = [];
        }

        queue.Enqueue(row);
        Advance();
    }

    private InputRow? TakePassedOver(string kind, string name)
    {
        if (!_passedOver.TryGetValue((kind, name), out var queue))
        {
            return null;
        }

        if (queue.Count == 1)
        {
            _passedOver.Remove((kind, name));
        }

        return queue.Dequeue();
    }

    private void Advance()
    {
        _nextTime = Agenda.Never;
        while (_nextTime == Agenda.Never && rows.Read() && !rows.HasGap)
        {
            if (RowFormatter.IsKind(rows.Kind) && IsCompared(rows.Kind, rows.Name))
            {
                _nextTime = numbers.Time(rows.Time) ?? Agenda.Never;
            }
        }
    }

    private bool IsCompared(ReadOnlySpan<char> kind, ReadOnlySpan<char> name)
    {
        foreach (var other in OtherKinds)
        {
            if (kind.SequenceEqual(other))
            {
                return false;
            }
        }

        var runsAll = machine.Components.Count == machine.AllComponents.Count;
        return runsAll || (OwnerOf(name.ToString()) is { } owner && machine.Runs(owner.Name));
    }

    private bool WouldHave(string name) => Only.IsLimited ? Only.Includes(name) : IsWhole(OwnerOf(name));

    // A trace that somebody cut down to a few names says nothing of the others. One with a module's runs has all its rows.
    private bool IsWhole(Component? module) =>
        module is not null && (_wholeModules ??= [.. recording.Functions.Select(OwnerOf)]).Contains(module);

    private Component? OwnerOf(string name)
    {
        if (!_owners.TryGetValue(name, out var owner))
        {
            var dot = name.LastIndexOf('.');
            _owners[name] = owner = machine.Find(name) ?? (dot < 0 ? null : OwnerOf(name[..dot]));
        }

        return owner;
    }

    private void Depart(long line, string difference)
    {
        _hasDeparted = true;
        rows.Warn(line, $"The replay first departs from this trace at {Wording.Time(_time)}: {difference}.");
    }
}
