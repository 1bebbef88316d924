using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.App;

/// <summary>
/// Raises the events that the app has put into the ring, and makes its calls on LF's ports. A machine that sleeps must
/// be woken for those, so another thread than its own does this.
/// </summary>
internal sealed class EventReceiver
{
    private readonly RunRegion _region;
    private readonly Machine _machine;
    private readonly Mailbox _mailbox;
    private readonly Reporter _reporter;

    // Null for an event of another node.
    private readonly Target?[] _targets;
    private readonly int _longestValue;
    private readonly byte[] _answer;
    private readonly Lock _receiving = new();
    private readonly Dictionary<long, RelayedCall> _calls = [];
    private readonly Stack<RelayedCall> _spareCalls = [];

    // The calls that the machine has ended, linked by their Next, the last first.
    private RelayedCall? _ended;

    public EventReceiver(RunRegion region, Catalog catalog, Machine machine, Mailbox mailbox, Reporter reporter)
    {
        Dictionary<string, Target> targets = [];
        foreach (var component in machine.Components)
        {
            for (var id = 0; id < component.Events.Count; id++)
            {
                var input = component.Events[id];
                targets.TryAdd(input.Name, new Target(component.Name, id, input.Value.Length));
                _longestValue = Math.Max(_longestValue, input.Value.Length);
            }
        }

        _region = region;
        _machine = machine;
        _mailbox = mailbox;
        _reporter = reporter;
        _targets = [.. catalog.Events.Select(name => targets.GetValueOrDefault(name))];
        _answer = new byte[_longestValue + (4 * sizeof(long))];
    }

    /// <summary>Any thread may call it. What a full queue refuses stays in the ring.</summary>
    public void RaiseAll()
    {
        // Where nothing has come, a thread of low priority takes no lock that one of high priority may need.
        if (_region.Events.IsEmpty && !_region.Bell.IsRinging)
        {
            return;
        }

        lock (_receiving)
        {
            try
            {
                _region.Bell.Answer();
                while (!_machine.StopRequested && _region.Events.TryPeek(out var record) && TryRaise(new RecordReader(record)))
                {
                    _region.Events.Remove();
                }
            }
            catch (GiottoException damage)
            {
                _machine.Fail(damage);
            }
        }
    }

    /// <summary>Tells the app of the calls that have ended, in their order. It is for the reporter's thread.</summary>
    public void SendAnswers()
    {
        RelayedCall? first = null;
        for (var call = Interlocked.Exchange(ref _ended, null); call is not null;)
        {
            var next = call.Next;
            call.Next = first;
            first = call;
            call = next;
        }

        while (first is { } call)
        {
            first = call.Next;
            var record = new RecordWriter(_answer);
            record.Long(call.Number);
            record.Int(call.IsAnswered ? 1 : 0);
            record.Bytes(call.Answer);
            Forget(call);
            _reporter.Send(MessageKind.Answer, _answer.AsSpan(0, (int)record.Length));
        }
    }

    private bool TryRaise(RecordReader record)
    {
        var kind = (EventRecord)record.Index((int)EventRecord.Withdrawal + 1);
        var target = _targets[record.Index(_targets.Length)];
        var number = record.Long();
        var value = record.Bytes();
        if (target is null || value.Length != target.Size)
        {
            return target is null ? true : throw IsolationErrors.Damaged();
        }

        try
        {
            Raise(kind, target, number, value);
            return true;
        }
        catch (GiottoException)
        {
            // The machine's queue is full.
            return false;
        }
    }

    private void Raise(EventRecord kind, Target target, long number, ReadOnlySpan<byte> value)
    {
        if (kind == EventRecord.Occurrence)
        {
            _mailbox.Events.Raise(target.Module, target.Id, value);
        }
        else if (kind == EventRecord.Call)
        {
            var call = _spareCalls.TryPop(out var spare) ? spare : new RelayedCall(this);
            call.Reset(number);
            _mailbox.HostCalls.Add(target.Module, target.Id, value, call);
            call.IsAdded = true;
            _calls[number] = call;
        }
        else if (_calls.TryGetValue(number, out var call))
        {
            _mailbox.HostCalls.GiveUp(call);
        }
    }

    // The machine may still hold a call that was given up.
    private void Forget(RelayedCall call)
    {
        lock (_receiving)
        {
            _calls.Remove(call.Number);
            if (call is { IsAnswered: true, IsGivenUp: false })
            {
                _spareCalls.Push(call);
            }
        }
    }

    private void NoteEnd(RelayedCall call)
    {
        RelayedCall? last;
        do
        {
            call.Next = last = Volatile.Read(ref _ended);
        }
        while (Interlocked.CompareExchange(ref _ended, call, last) != last);

        _reporter.Wake();
    }

    private sealed record Target(string Module, int Id, int Size);

    private sealed class RelayedCall(EventReceiver receiver) : HostCall
    {
        private readonly byte[] _answer = new byte[receiver._longestValue];
        private int _length;
        private int _hasEnded;

        public long Number { get; private set; }

        public RelayedCall? Next { get; set; }

        /// <summary>A call that could not be added is tried again, or else the app cancels it when the run ends.</summary>
        public bool IsAdded { get; set; }

        public bool IsAnswered { get; private set; }

        public ReadOnlySpan<byte> Answer => _answer.AsSpan(0, _length);

        public void Reset(long number)
        {
            Number = number;
            Ticket = null;
            IsAdded = false;
            IsAnswered = false;
            _length = 0;
            _hasEnded = 0;
        }

        public override void Complete(ReadOnlySpan<byte> message)
        {
            if (Interlocked.Exchange(ref _hasEnded, 1) == 0)
            {
                message.CopyTo(_answer);
                _length = message.Length;
                IsAnswered = true;
                receiver.NoteEnd(this);
            }
        }

        public override void Cancel()
        {
            if (IsAdded && Interlocked.Exchange(ref _hasEnded, 1) == 0)
            {
                receiver.NoteEnd(this);
            }
        }
    }
}
