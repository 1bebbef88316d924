using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>Raises the composed events of the 2003 dialect, in the instant of the occurrence that completes them.</summary>
internal sealed class Composer
{
    private readonly ProgramEvent[] _events;
    private readonly int[][] _expressions;
    private readonly int[][] _users;

    // For each place in each expression, whether its event has occurred since the composed one was last raised.
    private readonly bool[][] _seen;
    private readonly int[] _causes;
    private readonly bool[] _stack;
    private readonly PriorityQueue<int, int> _touched;

    public Composer(XModule code, ProgramEvent[] events)
    {
        _events = events;
        _expressions = [.. code.Events.Select(item => item.Expression.ToArray())];
        var users = _expressions.SelectMany((parts, id) => parts.Distinct().Select(part => (part, id)))
            .ToLookup(pair => pair.part, pair => pair.id);
        _users = [.. code.Events.Select((_, id) => users[id].ToArray())];
        _seen = [.. _expressions.Select(parts => new bool[parts.Length])];
        _causes = [.. _expressions.Select(_ => XModule.None)];
        _stack = new bool[_expressions.Max(parts => parts.Length)];
        _touched = new(events.Length);
    }

    /// <summary>Whether the next tick would change anything.</summary>
    public bool NeedsTick
    {
        get
        {
            foreach (var user in _users[XModule.Time])
            {
                if (!_seen[user][Array.IndexOf(_expressions[user], XModule.Time)])
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Adds to the one event that occurs those that it completes. Each is made only of events before it.</summary>
    public void Complete(List<int> occurring)
    {
        Note(occurring[0]);
        while (_touched.TryDequeue(out var id, out _))
        {
            var cause = _events[_causes[id]].Last;
            _causes[id] = XModule.None;
            if (Holds(id))
            {
                Array.Clear(_seen[id]);
                var value = _events[id].Last;
                value.Type.WriteSignal(value.Bytes);
                (cause.Type == value.Type ? cause.Bytes : []).CopyTo(value.Bytes);
                occurring.Add(id);
                Note(id);
            }
        }
    }

    private void Note(int occurred)
    {
        foreach (var user in _users[occurred])
        {
            for (var place = 0; place < _expressions[user].Length; place++)
            {
                _seen[user][place] |= _expressions[user][place] == occurred;
            }

            if (_causes[user] == XModule.None)
            {
                _causes[user] = occurred;
                _touched.Enqueue(user, user);
            }
        }
    }

    private bool Holds(int id)
    {
        var top = 0;
        for (var place = 0; place < _expressions[id].Length; place++)
        {
            var part = _expressions[id][place];
            top -= part < 0 ? 2 : 0;
            _stack[top] = part switch { XEvent.And => _stack[top] && _stack[top + 1], XEvent.Or => _stack[top] || _stack[top + 1], _ => _seen[id][place] };
            top++;
        }

        return _stack[0];
    }
}
