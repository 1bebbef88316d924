using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>
/// The three sets of reactions of the 2003 dialect.
/// In an instant, terminations come first, then deactivations, then timings.
/// </summary>
internal sealed class ReactionFilter : EventFilter
{
    private const int UsualCapacity = 256;

    private readonly string _program;
    private readonly Stack<Reaction> _free;

    // A reaction is never in its set twice.
    // These find an equal one by what it does, its event and the occurrence that it is due at.
    private readonly HashSet<(XOpcode Kind, int Address, int Event, long Due)> _waiting;
    private readonly Dictionary<(int Task, int Event, long Due), TaskInstance> _live;

    // By address: the first of the timing reactions to it, and the last instants in which it was deactivated and invoked.
    private readonly (Reaction? First, long DeactivatedAt, long InvokedAt)[] _timings;
    private readonly WaitQueue _due;
    private readonly List<int> _timingsDue;
    private readonly Queue<int> _invoked;
    private int _allocated;
    private long _order;

    public ReactionFilter(XModule code)
        : base(code, _ => Math.Min(Capacity(code), UsualCapacity))
    {
        _program = code.Name;
        _allocated = Capacity(code);
        _free = new Stack<Reaction>(Enumerable.Range(0, _allocated).Select(_ => new Reaction()));
        _waiting = new(_allocated);
        _live = new(_allocated);
        _due = new(_allocated);
        _timingsDue = new(_allocated);
        _timings = new (Reaction?, long, long)[code.Code.Count];
        _invoked = new Queue<int>(code.Code.Count(instruction => instruction.Opcode == XOpcode.Return));
    }

    public override int NextReaction() => _invoked.TryDequeue(out var address) ? address : XModule.None;

    public override void Execute(in XInstruction instruction)
    {
        var (kind, address, id, count, _) = instruction;
        if (count == 0)
        {
            Invoke(address);
        }
        else if (_waiting.Add((kind, address, id, Occurrences[id] + count))
            && Add(instruction, null) is var reaction
            && kind == XOpcode.Future)
        {
            reaction.Previous = null;
            reaction.Next = _timings[address].First;
            reaction.Next?.Previous = reaction;
            _timings[address].First = reaction;
        }
    }

    public override bool IsRepeated(int task, TaskFrame staged, in XInstruction termination)
    {
        var twin = _live.GetValueOrDefault((task, termination.Arg2, Occurrences[termination.Arg2] + termination.Arg3));
        while (twin is not null && !twin.Repeats(staged))
        {
            twin = twin.Twin;
        }

        return twin is not null;
    }

    public override void Terminate(TaskInstance instance, in XInstruction termination)
    {
        var key = (instance.Pool.Id, termination.Arg2, Add(termination, instance).Due);
        instance.Twin = _live.GetValueOrDefault(key);
        _live[key] = instance;
    }

    protected override void Filter(List<int> events)
    {
        foreach (var id in events)
        {
            while (Queues[id].Take(Occurrences[id]) is Reaction reaction)
            {
                Forget(reaction);
                reaction.Due = 0;
                _due.Add(reaction);
            }
        }

        while (_due.Take() is Reaction reaction)
        {
            Apply(reaction);
            _free.Push(reaction);
        }

        foreach (var address in _timingsDue)
        {
            if (_timings[address].DeactivatedAt != Instant)
            {
                Invoke(address);
            }
        }

        _timingsDue.Clear();
        if (events.Count == 0)
        {
            Invoke(0);
        }
    }

    private static int Capacity(XModule code) =>
        code.Bounds.Reactions == XModule.None ? UsualCapacity : code.Bounds.Reactions;

    private void Apply(Reaction reaction)
    {
        if (reaction.Instance is { } instance)
        {
            Terminating.Add(instance);
        }
        else if (reaction.Kind == XOpcode.Future)
        {
            _timingsDue.Add(reaction.Address);
        }
        else
        {
            _timings[reaction.Address].DeactivatedAt = Instant;
            while (_timings[reaction.Address].First is { } timing)
            {
                timing.Leave();
                Forget(timing);
                _free.Push(timing);
            }
        }
    }

    // To run a timing twice in an instant would only repeat its reactions, which the sets would drop.
    private void Invoke(int address)
    {
        if (_timings[address].InvokedAt != Instant)
        {
            _timings[address].InvokedAt = Instant;
            _invoked.Enqueue(address);
        }
    }

    private Reaction Add(in XInstruction instruction, TaskInstance? instance)
    {
        if (!_free.TryPop(out var reaction))
        {
            var time = Occurrences[XModule.Time] * XModule.Tick;
            reaction = ++_allocated <= XModule.ReactionLimit
                ? new()
                : throw RunErrors.TooMany($"waiting reactions in '{_program}'", XModule.ReactionLimit, time);
        }

        reaction.Kind = instruction.Opcode;
        reaction.Address = instruction.Arg1;
        reaction.Event = instruction.Arg2;
        reaction.Instance = instance;
        reaction.Due = Occurrences[reaction.Event] + instruction.Arg3;
        reaction.Order = _order++;
        Queues[reaction.Event].Add(reaction);
        return reaction;
    }

    private void Forget(Reaction reaction)
    {
        _ = reaction.Instance is { } instance
            ? _live.Remove((instance.Pool.Id, reaction.Event, reaction.Due))
            : _waiting.Remove((reaction.Kind, reaction.Address, reaction.Event, reaction.Due));
        if (reaction.Kind == XOpcode.Future)
        {
            reaction.Next?.Previous = reaction.Previous;
            reaction.Previous?.Next = reaction.Next;
            _timings[reaction.Address].First = reaction.Previous is null ? reaction.Next : _timings[reaction.Address].First;
        }
    }

    private sealed class Reaction : Wait
    {
        public XOpcode Kind { get; set; }

        public int Address { get; set; }

        public int Event { get; set; }

        public TaskInstance? Instance { get; set; }

        public Reaction? Previous { get; set; }

        public Reaction? Next { get; set; }
    }
}
