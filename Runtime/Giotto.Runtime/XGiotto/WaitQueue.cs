namespace Giotto.XGiotto;

/// <summary>
/// Something that waits for an event's occurrence with the number <see cref="Due"/>. For time, that is a tick.
/// </summary>
internal class Wait
{
    public long Due { get; set; }

    /// <summary>Of two that are due together, the one with the lower order comes first.</summary>
    public long Order { get; set; }

    /// <summary>The queue that holds it, if any.</summary>
    public WaitQueue? Queue { get; set; }

    public int Position { get; set; }

    public void Leave() => Queue?.Remove(this);
}

/// <summary>A binary heap from which any wait can be removed, so that an event costs only what it ends.</summary>
internal sealed class WaitQueue(int capacity)
{
    private Wait[] _heap = new Wait[capacity];

    public int Count { get; private set; }

    public long NextDue => Count == 0 ? long.MaxValue : _heap[0].Due;

    public void Add(Wait wait)
    {
        if (Count == _heap.Length)
        {
            Array.Resize(ref _heap, (2 * Count) + 4);
        }

        wait.Queue = this;
        Settle(wait, Count++);
    }

    /// <summary>Removes the first wait if it is due by this occurrence.</summary>
    public Wait? Take(long occurrence = long.MaxValue)
    {
        var first = Count > 0 && _heap[0].Due <= occurrence ? _heap[0] : null;
        first?.Leave();
        return first;
    }

    public void Remove(Wait wait)
    {
        wait.Queue = null;
        if (_heap[--Count] is var last && last != wait)
        {
            Settle(last, wait.Position);
        }
    }

    private static bool Precedes(Wait a, Wait b) => a.Due < b.Due || (a.Due == b.Due && a.Order < b.Order);

    private void Settle(Wait wait, int hole)
    {
        for (; hole > 0 && Precedes(wait, _heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
        {
            Place(_heap[(hole - 1) / 2], hole);
        }

        for (var child = (2 * hole) + 1; child < Count; hole = child, child = (2 * hole) + 1)
        {
            child += child + 1 < Count && Precedes(_heap[child + 1], _heap[child]) ? 1 : 0;
            if (!Precedes(_heap[child], wait))
            {
                break;
            }

            Place(_heap[child], hole);
        }

        Place(wait, hole);
    }

    private void Place(Wait wait, int position) => (_heap[position], wait.Position) = (wait, position);
}
