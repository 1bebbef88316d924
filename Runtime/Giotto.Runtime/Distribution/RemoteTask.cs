using Giotto.CompilerServices;

namespace Giotto.Distribution;

/// <summary>Stands in for a task of another node. Its pending results are in the order of their times.</summary>
internal sealed class RemoteTask(SharedTask task) : StandIn(task)
{
    private long _appliedTime = -1;

    public override void SetInitialValues() => HasValues = task.HasKnownInitialValues();

    public override void Add(Result result, long sentAt, long wanted)
    {
        if (result.Values.Length == 0)
        {
            return;
        }

        if (result.Time <= sentAt)
        {
            // These are visible on their node. If that began later than this one, there are no older ones to use first.
            result = HasValues ? result : result with { Time = 0 };
            HasValues = true;
            IsStale = false;
        }

        if (result.Time >= _appliedTime)
        {
            // Of the values that appear by the wanted time, only the last is of use.
            Pending.Insert(LastBy(result.Time) + 1, result);
            Pending.RemoveRange(0, Math.Max(0, LastBy(wanted)));
        }
    }

    public override bool Apply(long time, ValueText text)
    {
        var last = LastBy(time);
        if (last < 0)
        {
            return true;
        }

        var result = Pending[last];
        var isWhole = true;
        _appliedTime = result.Time;
        Pending.RemoveRange(0, last + 1);
        foreach (var (id, value) in task.Ports.Zip(result.Values))
        {
            // A port that nobody here reads does not exist here.
            isWhole &= task.Owner.Ports[id] is not { } port || Wire.Decode(value, text, port.Transfer);
        }

        return isWhole;
    }

    private int LastBy(long time) => Pending.FindLastIndex(result => result.Time <= time);
}
