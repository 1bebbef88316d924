using Giotto.CompilerServices;
using Giotto.Tdl;

namespace Giotto.Distribution;

/// <summary>Something whose results are read on other nodes. Every node numbers them alike.</summary>
internal abstract record Share(int Node, IReadOnlySet<int> Readers)
{
    public int Id { get; init; }

    /// <summary>As <c>Module.task</c>.</summary>
    public abstract string Name { get; }

    /// <summary>What travels, for the nodes to compare.</summary>
    public abstract string Description { get; }

    /// <summary>The least time from the cause of a result to its effect.</summary>
    public abstract long ShortestLet { get; }

    /// <summary>How many values a result has.</summary>
    public abstract int Width { get; }

    public abstract StandIn CreateStandIn();
}

/// <summary>What takes the place of a share on a node that reads it: the results that have come, and how far ahead it is known.</summary>
internal abstract class StandIn(Share share)
{
    public Share Share { get; } = share;

    public long Horizon { get; set; } = -1;

    /// <summary>It counts as late once for each of its LETs.</summary>
    public long NextLateness { get; set; }

    /// <summary>Takes a result that has values. <paramref name="wanted"/> is the time of this node's next instant.</summary>
    public abstract void Add(Result result, long wanted);

    /// <summary>Makes what has come available to the instant at this time.</summary>
    /// <returns>False if a value could not be read.</returns>
    public abstract bool Apply(long time, ValueText text);
}

/// <summary>A TDL task with outputs that are read on other nodes.</summary>
internal sealed record SharedTask(TdlModule Module, int Task, int Node, IReadOnlyList<int> Ports, IReadOnlySet<int> Readers) : Share(Node, Readers)
{
    public Kernel.Job Job => Module.Jobs[Task];

    public override string Name => Job.Name;

    public override string Description => $"the ports {string.Join(" ", Ports)} of '{Name}'";

    public override long ShortestLet => Module.ShortestLet(Task);

    public override int Width => Ports.Count;

    public override StandIn CreateStandIn() => new RemoteTask(this);
}

internal sealed class RemoteTask(SharedTask task) : StandIn(task)
{
    private readonly List<Result> _values = [];
    private long _appliedTime = -1;

    // Of the values that appear by the wanted time only the last is kept, so that this stays small.
    public override void Add(Result result, long wanted)
    {
        if (result.Time >= _appliedTime)
        {
            _values.Insert(_values.FindLastIndex(other => other.Time <= result.Time) + 1, result);
            _values.RemoveRange(0, Math.Max(0, _values.FindLastIndex(other => other.Time <= wanted)));
        }
    }

    public override bool Apply(long time, ValueText text)
    {
        var last = _values.FindLastIndex(result => result.Time <= time);
        if (last < 0)
        {
            return true;
        }

        var (values, isWhole) = (_values[last].Values, true);
        _appliedTime = _values[last].Time;
        _values.RemoveRange(0, last + 1);
        foreach (var (id, value) in task.Ports.Zip(values))
        {
            // A port that nobody here reads does not exist here.
            isWhole &= task.Module.Ports[id] is not { } port || Wire.Decode(value, text, _ => port.Transfer(text, isPrivate: false));
        }

        return isWhole;
    }
}
