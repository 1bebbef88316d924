using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>A task with outputs that are read on other nodes.</summary>
internal sealed record SharedTask(Job Job, int Node, IReadOnlySet<int> Readers) : SharedValue(Node, Readers)
{
    /// <summary>The ids of those outputs among the ports of the job's owner.</summary>
    public required IReadOnlyList<int> Ports { get; init; }

    /// <summary>The earliest time after the current instant at which the task can be released.</summary>
    public required Func<long> NextRelease { get; init; }

    public override string Name => Job.Name;

    public override string Description => $"the ports {string.Join(" ", Ports)} of '{Name}'";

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

        var values = _values[last].Values;
        var isWhole = true;
        _appliedTime = _values[last].Time;
        _values.RemoveRange(0, last + 1);
        foreach (var (id, value) in task.Ports.Zip(values))
        {
            // A port that nobody here reads does not exist here.
            isWhole &= task.Job.Owner.Ports[id] is not { } port || Wire.Decode(value, text, port.Transfer);
        }

        return isWhole;
    }
}
