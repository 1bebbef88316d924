using Giotto.Kernel;

namespace Giotto.XGiotto;

/// <summary>
/// The occurrences that a program has in store for itself: simulated completions, and overruns.
/// Their buffers are reused.
/// </summary>
internal sealed class OwnEvents(int events)
{
    private readonly PriorityQueue<(ProgramEvent Event, byte[] Value), (long Time, long Order)> _queue = new(16);
    private readonly Stack<byte[]>?[] _buffers = new Stack<byte[]>?[events];
    private long _order;

    public long NextTime => _queue.TryPeek(out _, out var key) ? key.Time : Agenda.Never;

    /// <summary>Adds an occurrence, and returns the place for its value.</summary>
    public Span<byte> Add(ProgramEvent item, long time)
    {
        var value = (_buffers[item.Id] ??= []).TryPop(out var free) ? free : new byte[item.Value.Length];
        _queue.Enqueue((item, value), (time, _order++));
        return value;
    }

    /// <summary>Removes the first occurrence, and leaves its value in its event.</summary>
    public ProgramEvent Take()
    {
        var (item, value) = _queue.Dequeue();
        value.CopyTo(item.Value, 0);
        _buffers[item.Id]!.Push(value);
        return item;
    }
}
