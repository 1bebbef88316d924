using System.Diagnostics;

namespace Giotto.Benchmarks;

/// <summary>Notes when each value reaches the setter. The values count up, so a lost period leaves a hole.</summary>
internal abstract class Probe(int periods)
{
    public long[] Stamps { get; } = new long[periods + 1];

    protected static void Toggle(ref int count) => count++;

    protected void Drive(int count) => Stamps[count] = Stopwatch.GetTimestamp();
}

internal sealed partial class Pulse(int periods) : Probe(periods);

internal sealed partial class Chord(int periods) : Probe(periods);

internal sealed partial class FastPulse(int periods) : Probe(periods);
