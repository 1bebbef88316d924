using System.Numerics;

namespace Giotto.RealTime.Platform;

/// <summary>The processors of a run on Linux. It moves a thread between one of them and all of them.</summary>
internal sealed unsafe class Affinity
{
    public const int Anywhere = -1;

    private const int MaskSize = 128;

    private readonly byte[] _all = new byte[MaskSize];

    private Affinity()
    {
    }

    public static int CurrentProcessor => Libc.SchedGetCpu();

    /// <returns>Null if the calling thread has no choice of processors.</returns>
    public static Affinity? OfCurrentThread()
    {
        var affinity = new Affinity();
        fixed (byte* mask = affinity._all)
        {
            _ = Libc.SchedGetAffinity(0, MaskSize, mask);
        }

        var count = 0;
        foreach (var bits in affinity._all)
        {
            count += BitOperations.PopCount(bits);
        }

        return count > 1 && CurrentProcessor >= 0 ? affinity : null;
    }

    /// <param name="thread">The system's id of a thread.</param>
    /// <param name="processor">One processor, or <see cref="Anywhere"/>.</param>
    public void Move(int thread, int processor)
    {
        Span<byte> mask = stackalloc byte[MaskSize];
        if (processor == Anywhere)
        {
            _all.CopyTo(mask);
        }
        else
        {
            mask[processor / 8] = (byte)(1 << (processor % 8));
        }

        fixed (byte* bits = mask)
        {
            _ = Libc.SchedSetAffinity(thread, MaskSize, bits);
        }
    }
}
