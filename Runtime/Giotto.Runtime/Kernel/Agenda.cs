using System.Runtime.CompilerServices;

namespace Giotto.Kernel;

/// <summary>
/// The time triggers of a machine, one for each component. Components that are due together are chained in one bucket,
/// so that a trigger costs the same however many modules share its time.
/// </summary>
internal sealed class Agenda(int capacity)
{
    public const long Never = long.MaxValue;

    /// <summary>Ends a chain.</summary>
    public const int End = -1;

    // Sorted from the latest to the earliest, which is the one most often added to and removed.
    private readonly Bucket[] _buckets = new Bucket[capacity];
    private int _count;

    /// <summary>For each component, the one after it in its chain.</summary>
    public int[] Next { get; } = new int[capacity];

    public long EarliestTime { get; private set; } = Never;

    /// <summary>Removes the earliest chain, and returns its first component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TakeEarliest()
    {
        EarliestTime = --_count == 0 ? Never : _buckets[_count - 1].Time;
        return _buckets[_count].First;
    }

    /// <summary>
    /// Adds the chain from <paramref name="first"/> to <paramref name="last"/>, whose inner links are in place.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long time, int first, int last)
    {
        Next[last] = End;
        if (time < EarliestTime)
        {
            _buckets[_count++] = new Bucket(time, first, last);
            EarliestTime = time;
        }
        else if (time != Never)
        {
            Insert(time, first, last);
        }
    }

    /// <summary>Removes a component's trigger for this time, and makes it a chain of its own.</summary>
    public void Remove(long time, int component)
    {
        if (time != Never)
        {
            var index = Find(time);
            ref var bucket = ref _buckets[index];
            var before = End;
            for (var link = bucket.First; link != component; link = Next[link])
            {
                before = link;
            }

            bucket.Last = bucket.Last == component ? before : bucket.Last;
            if (before != End)
            {
                Next[before] = Next[component];
            }
            else if ((bucket.First = Next[component]) == End)
            {
                Array.Copy(_buckets, index + 1, _buckets, index, --_count - index);
                EarliestTime = _count == 0 ? Never : _buckets[_count - 1].Time;
            }
        }

        Next[component] = End;
    }

    // The latest bucket that is not after the time.
    private int Find(long time)
    {
        var low = 0;
        var high = _count - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_buckets[middle].Time > time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private void Insert(long time, int first, int last)
    {
        var low = Find(time);
        ref var bucket = ref _buckets[low];
        if (bucket.Time == time)
        {
            Next[bucket.Last] = first;
            bucket.Last = last;
        }
        else
        {
            Array.Copy(_buckets, low, _buckets, low + 1, _count++ - low);
            bucket = new Bucket(time, first, last);
        }
    }

    private record struct Bucket(long Time, int First, int Last);
}
