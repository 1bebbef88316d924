using System.Runtime.CompilerServices;

namespace Giotto.Kernel;

/// <summary>
/// Occurrences on their way from any thread to the machine, in order. Those who raise share a lock; the machine takes none.
/// </summary>
internal sealed class EventQueue : InputSource
{
    public const int Capacity = 16_384;

    /// <summary>Nothing takes occurrences before time 0, so the ring grows for them, up to so many.</summary>
    public const int EarlyCapacity = 1_000_000;

    private const int InlineSize = 32;

    private readonly Lock _raising = new();

    // Allocated at its first use, since most programs have no events.
    private Entry[] _ring = null!;
    private long _added;
    private long _taken;
    private long _reused;

    // The number of occurrences before time 0, or -1 until then.
    private long _early = -1;
    private volatile Machine? _machine;

    /// <summary>Set for a simulation that runs by itself.</summary>
    public LiveInputs? Live { get; set; }

    public override long NextEventTime => _taken < Volatile.Read(ref _added)
        ? Math.Max(_machine!.Now, At(_taken).Time)
        : Agenda.Never;

    /// <summary>Until this is called, occurrences are stamped with time 0.</summary>
    public void Attach(Machine machine)
    {
        lock (_raising)
        {
            AllocateRing();
            _machine = machine;

            // What was raised earlier, as by a constructor, is in the inputs file too if that replays the event.
            var kept = 0;
            for (var index = 0; index < _added; index++)
            {
                if (!machine.Find(At(index).Module)!.Events[At(index).Id].IsReplayed)
                {
                    Swap(kept++, index);
                }
            }

            Volatile.Write(ref _added, kept);
        }
    }

    /// <summary>From now on the ring keeps its size, and has room for <see cref="Capacity"/> beside what waits.</summary>
    public void Begin()
    {
        lock (_raising)
        {
            _early = _added;
        }

        if (_early > Capacity && _machine?.Executor is not null)
        {
            _machine.Warn(
                $"{Text.Wording.Number(_early)} events were raised before time 0, and all occur at time 0. "
                + "The first instants may be late. Start their source once the machine runs.");
        }
    }

    /// <summary>Raises the event of a job's completion, on the thread that ran it. A full queue ends the run.</summary>
    public void RaiseCompletion(Job job, int id, ReadOnlySpan<byte> value)
    {
        try
        {
            Raise(job.Owner.Name, id, value, job);
        }
        catch (GiottoException full)
        {
            _machine!.Fail(full);
            job.State = JobState.Completed;
        }
    }

    /// <summary>After logical time was shifted, brings the waiting occurrences back to this time at the latest.</summary>
    public void Restamp(long latest)
    {
        for (var index = _taken; index < Volatile.Read(ref _added); index++)
        {
            ref var time = ref At(index).Time;
            time = Math.Min(time, latest);
        }
    }

    /// <param name="module">The component's name.</param>
    /// <param name="id">The event's id in it.</param>
    /// <param name="value">The value.</param>
    /// <param name="completed">
    /// A job to mark as completed after its value is copied, and before the machine can see the event.
    /// </param>
    public void Raise(string module, int id, ReadOnlySpan<byte> value, Job? completed = null)
    {
        Machine? machine;
        lock (_raising)
        {
            machine = _machine;
            var isLive = Live?.IsOtherThread == true;
            var isWanted = machine is null || (!machine.IsOver && !machine.Find(module)!.Events[id].IsReplayed);
            isWanted &= !(isLive && Live!.AreReplaced);
            if (isWanted)
            {
                Put(module, id, value, machine, isLive);
            }

            completed?.State = JobState.Completed;
            Volatile.Write(ref _added, _added + (isWanted ? 1 : 0));
        }

        machine?.Executor?.Wake();
    }

    public override EventInput TakeEvent()
    {
        ref var entry = ref At(_taken);
        var input = _machine!.Find(entry.Module)!.Events[entry.Id];
        Span<byte> value = input.Value.Length <= InlineSize ? entry.Small : entry.Large;
        value[..input.Value.Length].CopyTo(input.Value);
        if (entry.IsLive)
        {
            Live!.WarnOnce($"raised '{input.Name}'");
        }

        Volatile.Write(ref _taken, _taken + 1);
        return input;
    }

    private ref Entry At(long index)
    {
        var ring = _ring;
        return ref ring[index & (ring.Length - 1)];
    }

    private void AllocateRing() => _ring ??= new Entry[2 * Capacity];

    private void MakeRoom(string module, int id, Machine? machine)
    {
        AllocateRing();
        var isEarly = _early < 0;
        var limit = isEarly ? EarlyCapacity : Capacity;
        if (_added - Math.Max(Volatile.Read(ref _taken), _early) == limit)
        {
            throw RunErrors.EventQueueFull(machine?.Find(module)!.Events[id].Name ?? module, limit);
        }

        if (isEarly && _added + Capacity == _ring.Length)
        {
            Array.Resize(ref _ring, 2 * _ring.Length);
        }
    }

    private void Put(string module, int id, ReadOnlySpan<byte> value, Machine? machine, bool isLive)
    {
        MakeRoom(module, id, machine);
        ref var entry = ref At(_added);
        entry.IsLive = isLive;
        entry.Module = module;
        entry.Id = id;
        entry.Time = machine?.StampOfEvent() ?? 0;
        if (value.Length > InlineSize && !(entry.Large?.Length >= value.Length))
        {
            entry.Large = Reuse(value.Length) ?? new byte[value.Length];
        }

        value.CopyTo(value.Length <= InlineSize ? entry.Small : entry.Large);
        if (machine?.Executor?.IsMachineThread == true)
        {
            OvertakeLaterOnes();
        }
    }

    // An instant that runs late raises its events at its own time, which is before that of what others raised meanwhile.
    // Only the machine's thread may do this, since it reads the ring without the lock. One event keeps its order.
    private void OvertakeLaterOnes()
    {
        for (var index = _added; index > _taken; index--)
        {
            ref var own = ref At(index);
            ref var before = ref At(index - 1);
            if (before.Time <= own.Time || (before.Module == own.Module && before.Id == own.Id))
            {
                return;
            }

            Swap(index, index - 1);
        }
    }

    private void Swap(long first, long second) => (At(first), At(second)) = (At(second), At(first));

    // Takes over the buffer of an occurrence that the machine is done with, so that
    // memory follows the backlog and not the ring.
    private byte[]? Reuse(int size)
    {
        for (_reused = Math.Max(_reused, _added - _ring.Length + 1); _reused < Volatile.Read(ref _taken); _reused++)
        {
            ref var old = ref At(_reused).Large;
            if (old?.Length >= size)
            {
                var buffer = old;
                old = null;
                return buffer;
            }
        }

        return null;
    }

    private struct Entry
    {
        public string Module;
        public int Id;
        public bool IsLive;
        public long Time;
        public SmallValue Small;
        public byte[]? Large;
    }

    [InlineArray(InlineSize)]
    private struct SmallValue
    {
        private byte _first;
    }
}
