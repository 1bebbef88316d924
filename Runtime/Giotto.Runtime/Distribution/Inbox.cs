using Giotto.CompilerServices;

namespace Giotto.Distribution;

/// <summary>The stand-in for a task of another node: the values that have come, and how far ahead it is known.</summary>
internal sealed class RemoteTask(SharedTask task)
{
    private readonly List<Result> _values = [];
    private long _appliedTime = -1;

    public SharedTask Task { get; } = task;

    public long Horizon { get; set; } = -1;

    /// <summary>It counts as late once for each of its LETs.</summary>
    public long NextLateness { get; set; }

    /// <summary>Of the values that appear by <paramref name="wanted"/> only the last is kept, so that this stays small.</summary>
    public void Add(Result result, long wanted)
    {
        Horizon = Math.Max(Horizon, result.Horizon);
        if (result.Values.Length > 0 && result.Time >= _appliedTime)
        {
            _values.Insert(_values.FindLastIndex(other => other.Time <= result.Time) + 1, result);
            _values.RemoveRange(0, Math.Max(0, _values.FindLastIndex(other => other.Time <= wanted)));
        }
    }

    /// <summary>Gives the ports the values that they have at this time.</summary>
    /// <returns>False if a value could not be read.</returns>
    public bool Apply(long time, ValueText text)
    {
        var last = _values.FindLastIndex(result => result.Time <= time);
        if (last < 0)
        {
            return true;
        }

        var (values, isWhole) = (_values[last].Values, true);
        _appliedTime = _values[last].Time;
        _values.RemoveRange(0, last + 1);
        foreach (var (id, value) in Task.Ports.Zip(values))
        {
            // A port that nobody here reads does not exist here.
            if (Task.Module.Ports[id] is { } port)
            {
                text.BeginReading(value);
                text.Open('[');
                port.Transfer(text, isPrivate: false);
                text.Close(']');
                isWhole &= text.IsReadWhole;
            }
        }

        return isWhole;
    }
}

/// <summary>
/// Puts one node's stream back in order. A message is taken, and so acknowledged, only when this node's time has reached its
/// sender's. That keeps a producer from running further ahead than the window.
/// </summary>
internal sealed class Inbox(IEnumerable<SharedTask> tasks, bool mayGiveUp)
{
    private readonly Dictionary<long, Results> _early = [];
    private long _firstMissing = 1;

    public Dictionary<int, RemoteTask> Tasks { get; } = tasks.ToDictionary(task => task.Id, task => new RemoteTask(task));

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
                task.Add(result, wanted);
                Values += result.Values.Length > 0 ? 1 : 0;
            }
        }
    }
}
