using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>A task with outputs that are read on other nodes.</summary>
internal sealed record SharedTask(Job Job, int Node, IReadOnlySet<int> Readers) : SharedValue(Node, Readers)
{
    /// <summary>The ids of those outputs among the ports of the job's owner.</summary>
    public required IReadOnlyList<int> Ports { get; init; }

    /// <summary>The earliest time after the current instant at which the task can be released.</summary>
    public required Func<long> NextRelease { get; init; }

    /// <summary>
    /// On a node that reads it, gives its ports their constants. False if one needs an initializer instead.
    /// </summary>
    public required Func<bool> SetInitialValues { get; init; }

    public override string Name => Job.Name;

    public override string Description => $"the ports {string.Join(" ", Ports)} of '{Name}'";

    public override int Width => Ports.Count;

    public override StandIn CreateStandIn() => new RemoteTask(this);
}
