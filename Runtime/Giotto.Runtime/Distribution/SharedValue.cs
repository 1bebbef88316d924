using Giotto.CompilerServices;

namespace Giotto.Distribution;

/// <summary>Something whose results are read on other nodes. Every node numbers them alike.</summary>
internal abstract record SharedValue(int Node, IReadOnlySet<int> Readers)
{
    public int Id { get; init; }

    /// <summary>As <c>Module.task</c>.</summary>
    public abstract string Name { get; }

    /// <summary>What travels, for the nodes to compare.</summary>
    public abstract string Description { get; }

    /// <summary>The least time from the cause of a result to its effect.</summary>
    public required long ShortestLet { get; init; }

    /// <summary>How many values a result has.</summary>
    public abstract int Width { get; }

    public abstract StandIn CreateStandIn();
}

/// <summary>What takes the place of a share on a node that reads it: the results that have come, and how far ahead it is known.</summary>
internal abstract class StandIn(SharedValue share)
{
    public SharedValue Share { get; } = share;

    public long Horizon { get; set; } = -1;

    /// <summary>It counts as late once for each of its LETs.</summary>
    public long NextLateness { get; set; }

    /// <summary>Takes a result that has values. <paramref name="wanted"/> is the time of this node's next instant.</summary>
    public abstract void Add(Result result, long wanted);

    /// <summary>Makes what has come available to the instant at this time.</summary>
    /// <returns>False if a value could not be read.</returns>
    public abstract bool Apply(long time, ValueText text);
}
