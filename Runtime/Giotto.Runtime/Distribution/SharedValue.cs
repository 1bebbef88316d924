using Giotto.CompilerServices;
using Giotto.Ports;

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

    /// <summary>For each port that travels, the other nodes that read it.</summary>
    public required IReadOnlyList<IReadOnlySet<int>> ReadersOfPorts { get; init; }

    /// <summary>How many values a result has.</summary>
    public virtual int Width => ReadersOfPorts.Count;

    /// <summary>Once the machine is linked, the ports that travel. One that nobody here reads does not exist here.</summary>
    public Port?[] LocalPorts => field ??= [.. Enumerable.Range(0, ReadersOfPorts.Count).Select(FindPort)];

    /// <summary>Their binary forms, where they have one.</summary>
    public BinaryLayout?[] Layouts =>
        field ??= Array.ConvertAll(LocalPorts, port => port is null ? null : LayoutSurvey.Of(port, Wire.LargestMessage));

    public abstract StandIn CreateStandIn();

    protected abstract Port? FindPort(int index);
}
