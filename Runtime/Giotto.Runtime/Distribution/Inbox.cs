using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>
/// Puts one node's stream back in order. A message is taken, and so acknowledged, only when this node's time has reached
/// its sender's. That keeps a producer that waits from running further ahead than the window.
/// </summary>
internal sealed class Inbox(IEnumerable<SharedValue> tasks, bool mayGiveUp)
{
    private const int Capacity = 2 * Outbox.Window;

    // A ring of the messages after the last one taken.
    private readonly Early?[] _early = new Early?[Capacity];
    private readonly BufferPool _buffers = new(Capacity);
    private bool _hasGivenUp;

    public Dictionary<int, StandIn> Tasks { get; } = tasks.ToDictionary(task => task.Id, task => task.CreateStandIn());

    public long Taken { get; private set; }

    /// <summary>The highest sequence number that is known to have been sent.</summary>
    public long Newest { get; set; }

    public long FirstMissing { get; private set; } = 1;

    public bool HasGap => Newest >= FirstMissing;

    /// <summary>Whether the current state of some task may have been in a message that it lacks.</summary>
    public bool IsStale
    {
        get
        {
            foreach (var task in Tasks.Values)
            {
                if (task.IsStale)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>It holds until the current values have come, since a request or its answer may be lost.</summary>
    public bool WantsRefresh => _hasGivenUp && IsStale;

    public long Values { get; private set; }

    /// <summary>Whether nothing is still to come that appears by this time.</summary>
    public bool Reaches(long time)
    {
        foreach (var task in Tasks.Values)
        {
            if (task.Horizon < time)
            {
                return false;
            }
        }

        return true;
    }

    public void Receive(in Results message, long wanted)
    {
        Newest = Math.Max(Newest, message.Sequence);
        if (message.Sequence > Taken + Capacity && mayGiveUp)
        {
            GiveUp(message.Sequence - 1, wanted);
        }

        if (message.Sequence > Taken && message.Sequence <= Taken + Capacity)
        {
            Slot(message.Sequence) ??= new Early(message.SentAt, message.Version, _buffers.CopyOf(message.Body));
        }

        Take(wanted);
    }

    /// <summary>Takes, in order, what was sent by the time of this node's next instant.</summary>
    public void Take(long wanted)
    {
        while (Slot(Taken + 1)?.SentAt <= wanted)
        {
            UseNext(wanted);
        }

        FirstMissing = Math.Max(FirstMissing, Taken + 1);
        while (FirstMissing <= Taken + Capacity && Slot(FirstMissing) is not null)
        {
            FirstMissing++;
        }
    }

    /// <summary>Stops waiting for what is missing up to a sequence number, and uses what has come.</summary>
    public void GiveUp(long sequence, long wanted)
    {
        _hasGivenUp = true;
        for (var count = 0; count < Capacity && Taken < sequence; count++)
        {
            if (Slot(Taken + 1) is null)
            {
                PassOver(Taken + 1);
            }
            else
            {
                UseNext(wanted);
            }
        }

        PassOver(sequence);
        Take(wanted);
    }

    /// <summary>Gives up on all that is missing before the latest message that has come.</summary>
    public void SkipToLatest(long wanted)
    {
        var ahead = Capacity;
        while (ahead > 0 && Slot(Taken + ahead) is null)
        {
            ahead--;
        }

        GiveUp(Taken + ahead, wanted);
    }

    /// <summary>The sender has started anew, and so has its stream. What it promised before no longer holds.</summary>
    public void Restart()
    {
        for (var index = 0; index < Capacity; index++)
        {
            Free(index);
        }

        Taken = 0;
        Newest = 0;
        FirstMissing = 1;
        foreach (var task in Tasks.Values)
        {
            task.Horizon = -1;
        }
    }

    private ref Early? Slot(long sequence) => ref _early[sequence & (Capacity - 1)];

    private void Free(long sequence)
    {
        if (Slot(sequence) is { } message)
        {
            _buffers.Return(message.Body);
            Slot(sequence) = null;
        }
    }

    private void PassOver(long sequence)
    {
        if (sequence > Taken)
        {
            Taken = sequence;
            foreach (var task in Tasks.Values)
            {
                task.IsStale = true;
            }
        }
    }

    private void UseNext(long wanted)
    {
        var message = Slot(++Taken)!.Value;
        foreach (var result in new Results(message.Version, message.Body.Span))
        {
            if (!Tasks.TryGetValue(result.Task, out var task))
            {
                continue;
            }

            task.Horizon = Math.Max(task.Horizon, result.Horizon);
            task.Add(result, message.SentAt, wanted);
            Values += result.Width > 0 ? 1 : 0;

            // No instant is near that would use it up.
            if (message.SentAt > wanted || wanted == Agenda.Never)
            {
                task.KeepAtMost(Capacity);
            }
        }

        Free(Taken);
    }

    private readonly record struct Early(long SentAt, WireVersion Version, ByteBuffer Body);
}
