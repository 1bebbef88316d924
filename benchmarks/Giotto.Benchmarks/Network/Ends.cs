using System.Diagnostics;

namespace Giotto.Benchmarks;

/// <summary>One end of a link with a LET in microseconds. It notes when each count is computed and when it is driven.</summary>
internal abstract class End(int let, int periods) : Probe(periods)
{
    public long[] Completions { get; } = new long[periods + 2];

    protected void Work(ref int count) => Completions[++count] = Stopwatch.GetTimestamp();

    protected bool Is250() => let == 250;

    protected bool Is500() => let == 500;

    protected bool Is1000() => let == 1000;

    protected bool Is2000() => let == 2000;

    protected bool Is5000() => let == 5000;

    protected bool Is10000() => let == 10000;
}

internal sealed partial class Near(int let, int periods) : End(let, periods);

internal sealed partial class Far(int let, int periods) : End(let, periods);
