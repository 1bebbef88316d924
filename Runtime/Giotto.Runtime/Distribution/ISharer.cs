using Giotto.Nodes;

namespace Giotto.Distribution;

/// <summary>A component whose language lets values cross between nodes, or forbids it.</summary>
internal interface ISharer
{
    /// <summary>What other nodes read of it. Every node calls this on every module, and must get the same.</summary>
    /// <exception cref="GiottoException">The program could not behave on these nodes as it does on one.</exception>
    IEnumerable<SharedValue> FindShares(NodeMap nodes);

    /// <summary>
    /// On its own node, lets it take up what is no <see cref="SharedTask"/>. Those the node sends by itself.
    /// </summary>
    /// <param name="sent">All that this node sends.</param>
    /// <param name="received">All that it receives.</param>
    IResultSource? Connect(IReadOnlyList<SharedValue> sent, IReadOnlyList<StandIn> received) => null;
}

/// <summary>What a node asks for results after each instant.</summary>
internal interface IResultSource
{
    void TakeNews(long now, ResultBatch batch);

    /// <summary>
    /// Adds its latest promises, for a reader that has missed them. Any thread may ask, under the node's lock.
    /// </summary>
    void RecallPromises(long now, ResultBatch batch);
}

/// <summary>Which module runs where.</summary>
internal sealed class NodeMap(Placement placement)
{
    /// <summary>-1 for a library, which is everywhere.</summary>
    public int NodeOf(string module) => placement.Modules.TryGetValue(module, out var place) ? place.Node : -1;

    /// <summary>An error at the line that places a module.</summary>
    public GiottoException Refuse(string module, string reason) =>
        RunErrors.NotTransparent($"{placement.Path}({placement.Modules[module].Line})", reason);
}
