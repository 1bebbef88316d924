namespace Giotto;

/// <summary>How LETs are spread over pools of threads. The dispatcher does it, and the analysis must assume the same.</summary>
internal static class PoolLayout
{
    /// <summary>With more LETs than this, neighbours share a pool.</summary>
    public const int MostPools = 16;

    /// <summary>The places of a pool's LETs among all, shortest first: from <c>First</c> up to, and not including, <c>End</c>.</summary>
    public static (int First, int End) LetsOf(int pool, int pools, int lets) => (pool * lets / pools, (pool + 1) * lets / pools);
}
