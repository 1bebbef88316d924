using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>A task with outputs that are read on other nodes. One of its jobs at a time has a run that counts.</summary>
internal sealed record SharedTask(IReadOnlyList<Job> Jobs, int Node, IReadOnlySet<int> Readers)
    : SharedValue(Node, Readers)
{
    /// <summary>The ids of those outputs among the ports of the <see cref="Owner"/>.</summary>
    public required IReadOnlyList<int> Ports { get; init; }

    public required ITaskTimes Times { get; init; }

    /// <summary>On a node that reads it, false if one of its ports needs an initializer instead of a constant.</summary>
    public required Func<bool> HasKnownInitialValues { get; init; }

    public Component Owner => Jobs[0].Owner;

    public override string Name => Jobs[0].Name;

    public override string Description => $"the ports {string.Join(" ", Ports)} of '{Name}'";

    public override StandIn CreateStandIn() => new RemoteTask(this);

    protected override Port? FindPort(int index) => Owner.Ports[Ports[index]];
}

/// <summary>What a task's own node knows of its future. Only the machine's thread may ask.</summary>
internal interface ITaskTimes
{
    /// <summary>The earliest time after the current instant at which it can be released.</summary>
    long NextRelease();

    /// <summary>The earliest time after the current instant at which a switch can cancel its run.</summary>
    long NextCancellation();

    /// <summary>The beginning of its first slot after this time, if the mode stays as it is.</summary>
    long NextSlot(long time);
}
