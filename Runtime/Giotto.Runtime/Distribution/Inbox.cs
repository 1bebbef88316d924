namespace Giotto.Distribution;

/// <summary>
/// Puts one node's stream back in order. A message is taken, and so acknowledged, only when this node's time has reached its
/// sender's. That keeps a producer from running further ahead than the window.
/// </summary>
internal sealed class Inbox(IEnumerable<SharedValue> tasks, bool mayGiveUp)
{
    private readonly Dictionary<long, Results> _early = [];
    private long _firstMissing = 1;

    public Dictionary<int, StandIn> Tasks { get; } = tasks.ToDictionary(task => task.Id, task => task.CreateStandIn());

    public long Taken { get; private set; }

    /// <summary>The highest sequence number that is known to have been sent.</summary>
    public long Newest { get; set; }

    public long FirstMissing => _firstMissing;

    public bool HasGap => Newest >= _firstMissing;

    public bool WantsRefresh { get; set; }

    public long Values { get; private set; }

    public void Receive(Results message, long wanted)
    {
        Newest = Math.Max(Newest, message.Sequence);
        if (message.Sequence > Taken + (2 * Outbox.Window) && mayGiveUp)
        {
            GiveUp(message.Sequence - 1, wanted);
        }

        if (message.Sequence > Taken && message.Sequence <= Taken + (2 * Outbox.Window))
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
            _early.Remove(++Taken);
            Use(message, wanted);
        }

        for (_firstMissing = Math.Max(_firstMissing, Taken + 1); _early.ContainsKey(_firstMissing);)
        {
            _firstMissing++;
        }
    }

    /// <summary>Stops waiting for what is missing up to a sequence number, and uses what has come.</summary>
    public void GiveUp(long sequence, long wanted)
    {
        foreach (var number in _early.Keys.Where(number => number <= sequence).Order().ToList())
        {
            _early.Remove(number, out var message);
            Use(message!, wanted);
        }

        (Taken, WantsRefresh) = (Math.Max(Taken, sequence), true);
        Take(wanted);
    }

    /// <summary>The sender has started anew, and so has its stream.</summary>
    public void Restart()
    {
        _early.Clear();
        (Taken, Newest, _firstMissing) = (0, 0, 1);
    }

    private void Use(Results message, long wanted)
    {
        foreach (var result in message.Items)
        {
            if (Tasks.TryGetValue(result.Task, out var task))
            {
                task.Horizon = Math.Max(task.Horizon, result.Horizon);
                if (result.Values.Length > 0)
                {
                    task.Add(result, wanted);
                    Values++;
                }
            }
        }
    }
}
