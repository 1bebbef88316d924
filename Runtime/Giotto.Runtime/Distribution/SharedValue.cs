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
