using System.Numerics;
using Giotto.Kernel;

namespace Giotto.RealTime;

/// <summary>Counts durations in buckets about 3% wide, in fixed memory. One thread records; any may read.</summary>
internal sealed class Histogram
{
    private const int SubBits = 5;

    private readonly long[] _counts = new long[64 << SubBits];
    private long _count;
    private long _max;

    public long Count => Volatile.Read(ref _count);

    public long Max => Volatile.Read(ref _max);

    public void Record(long value)
    {
        value = Math.Max(value, 0);
        var shift = Math.Max(0, BitOperations.Log2((ulong)value) - SubBits);
        ref var bucket = ref _counts[(shift << SubBits) + (int)(value >> shift)];
        Untorn.Write(ref bucket, bucket + 1);
        Volatile.Write(ref _max, Math.Max(_max, value));
        Volatile.Write(ref _count, _count + 1);
    }

    /// <summary>A value that at least this fraction of the records do not exceed.</summary>
    public long Quantile(double fraction)
    {
        var needed = (long)Math.Ceiling(fraction * Count);
        for (var index = 0; index < _counts.Length; index++)
        {
            if ((needed -= Untorn.Read(ref _counts[index])) <= 0)
            {
                var shift = Math.Max(0, (index >> SubBits) - 1);
                return Math.Min(Max, ((long)(index - (shift << SubBits) + 1) << shift) - 1);
            }
        }

        return Max;
    }
}
