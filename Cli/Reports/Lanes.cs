namespace Giotto.Cli.Reports;

/// <summary>Spreads spans over as few lanes as keep them from overlapping.</summary>
internal sealed class Lanes
{
    private readonly PriorityQueue<int, long> _busyUntil = new();
    private readonly PriorityQueue<int, int> _free = new();

    /// <summary>The lowest free lane, counted from 0. Spans must come in the order of their starts.</summary>
    public int Take(long start, long end)
    {
        while (_busyUntil.TryPeek(out var done, out var until) && until <= start)
        {
            _busyUntil.Dequeue();
            _free.Enqueue(done, done);
        }

        var lane = _free.Count > 0 ? _free.Dequeue() : _busyUntil.Count;
        _busyUntil.Enqueue(lane, end);
        return lane;
    }
}
