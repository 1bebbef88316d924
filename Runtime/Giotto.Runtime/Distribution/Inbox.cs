using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>
/// Puts one node's stream back in order. A message is taken, and so acknowledged, only when this node's time has reached
/// its sender's. That keeps a producer that waits from running further ahead than the window.
/// </summary>
internal sealed class Inbox(IEnumerable<SharedValue> tasks, bool mayGiveUp)
{
    private const int Capacity = 2 * Outbox.Window;

    private readonly Dictionary<long, Results> _early = [];
    private bool _hasGivenUp;

    public Dictionary<int, StandIn> Tasks { get; } = tasks.ToDictionary(task => task.Id, task => task.CreateStandIn());

    public long Taken { get; private set; }

    /// <summary>The highest sequence number that is known to have been sent.</summary>
    public long Newest { get; set; }

    public long FirstMissing { get; private set; } = 1;

    public bool HasGap => Newest >= FirstMissing;

    /// <summary>Whether the current state of some task may have been in a message that it lacks.</summary>
    public bool IsStale => Tasks.Values.Any(task => task.IsStale);

    /// <summary>It holds until the current values have come, since a request or its answer may be lost.</summary>
    public bool WantsRefresh => _hasGivenUp && IsStale;

    public long Values { get; private set; }

    /// <summary>Whether nothing is still to come that appears by this time.</summary>
    public bool Reaches(long time) => Tasks.Values.All(task => task.Horizon >= time);

    public void Receive(Results message, long wanted)
    {
        Newest = Math.Max(Newest, message.Sequence);
        if (message.Sequence > Taken + Capacity && mayGiveUp)
        {
            GiveUp(message.Sequence - 1, wanted);
        }

        if (message.Sequence > Taken && message.Sequence <= Taken + Capacity)
        {
            _early.TryAdd(message.Sequence, message);
        }

        Take(wanted);
    }

    /// <summary>Takes, in order, what was sent by the time of this node's next instant.</summary>
    public void Take(long wanted)
    {
        while (_early.TryGetValue(Taken + 1, out var message) && message.SentAt <= wanted)
        {
            Use(message, wanted);
        }

        FirstMissing = Math.Max(FirstMissing, Taken + 1);
        while (_early.ContainsKey(FirstMissing))
        {
            FirstMissing++;
        }
    }

    /// <summary>Stops waiting for what is missing up to a sequence number, and uses what has come.</summary>
    public void GiveUp(long sequence, long wanted)
    {
        _hasGivenUp = true;
        foreach (var number in _early.Keys.Where(number => number <= sequence).Order().ToList())
        {
            PassOver(number - 1);
            Use(_early[number], wanted);
        }

        PassOver(sequence);
        Take(wanted);
    }

    /// <summary>Gives up on all that is missing before the latest message that has come.</summary>
    public void SkipToLatest(long wanted) => GiveUp(_early.Keys.Append(Taken).Max(), wanted);

    /// <summary>The sender has started anew, and so has its stream. What it promised before no longer holds.</summary>
    public void Restart()
    {
        _early.Clear();
        Taken = 0;
        Newest = 0;
        FirstMissing = 1;
        foreach (var task in Tasks.Values)
        {
            task.Horizon = -1;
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

    private void Use(Results message, long wanted)
    {
        _early.Remove(message.Sequence);
        Taken = message.Sequence;
        foreach (var result in message.Items)
        {
            if (!Tasks.TryGetValue(result.Task, out var task))
            {
                continue;
            }

            task.Horizon = Math.Max(task.Horizon, result.Horizon);
            task.Add(result, message.SentAt, wanted);
            Values += result.Values.Length > 0 ? 1 : 0;

            // No instant is near that would use it up.
            if (message.SentAt > wanted || wanted == Agenda.Never)
            {
                task.KeepAtMost(Capacity);
            }
        }
    }
}
