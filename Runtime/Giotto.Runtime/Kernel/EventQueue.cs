using System.Runtime.CompilerServices;

namespace Giotto.Kernel;

/// <summary>
/// Occurrences on their way from any thread to the machine, in order. Those who raise share a lock; the machine takes none.
/// </summary>
internal sealed class EventQueue : InputSource
{
    public const int Capacity = 16_384;

    private const int InlineSize = 32;

    private readonly Lock _raising = new();

    // Allocated at its first use, since most programs have no events.
    private Entry[] _ring = null!;
    private long _added;
    private long _taken;
    private long _reused;
    private volatile Machine? _machine;

    public override long NextEventTime => _taken < Volatile.Read(ref _added)
        ? Math.Max(_machine!.Now, _ring[_taken % Capacity].Time)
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
                if (!machine.Find(_ring[index].Module)!.Events[_ring[index].Id].IsReplayed)
                {
                    Swap(kept++, index);
                }
            }

            Volatile.Write(ref _added, kept);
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
            ref var time = ref _ring[index % Capacity].Time;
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
            var isWanted = machine is null || (!machine.IsOver && !machine.Find(module)!.Events[id].IsReplayed);
            if (isWanted)
            {
                Put(module, id, value, machine);
            }

            completed?.State = JobState.Completed;
            Volatile.Write(ref _added, _added + (isWanted ? 1 : 0));
        }

        machine?.Executor?.Wake();
    }

    public override EventInput TakeEvent()
    {
        ref var entry = ref _ring[_taken % Capacity];
        var input = _machine!.Find(entry.Module)!.Events[entry.Id];
        Span<byte> value = input.Value.Length <= InlineSize ? entry.Small : entry.Large;
        value[..input.Value.Length].CopyTo(input.Value);
        Volatile.Write(ref _taken, _taken + 1);
        return input;
    }

    private void AllocateRing() => _ring ??= new Entry[Capacity];

    private void Put(string module, int id, ReadOnlySpan<byte> value, Machine? machine)
    {
        if (_added - Volatile.Read(ref _taken) == Capacity)
        {
            throw RunErrors.EventQueueFull(machine?.Find(module)!.Events[id].Name ?? module, Capacity);
        }

        AllocateRing();
        ref var entry = ref _ring[_added % Capacity];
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
            ref var own = ref _ring[index % Capacity];
            ref var before = ref _ring[(index - 1) % Capacity];
            if (before.Time <= own.Time || (before.Module == own.Module && before.Id == own.Id))
            {
                return;
            }

            Swap(index % Capacity, (index - 1) % Capacity);
        }
    }

    private void Swap(long first, long second) => (_ring[first], _ring[second]) = (_ring[second], _ring[first]);

    // Takes over the buffer of an occurrence that the machine is done with, so that
    // memory follows the backlog and not the ring.
    private byte[]? Reuse(int size)
    {
        for (_reused = Math.Max(_reused, _added - Capacity + 1); _reused < Volatile.Read(ref _taken); _reused++)
        {
            ref var old = ref _ring[_reused % Capacity].Large;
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
