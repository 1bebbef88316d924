using Giotto.CompilerServices;

namespace Giotto.Distribution;

/// <summary>
/// What takes the place of a shared value on a node that reads it: the results that
/// have come, and how far ahead it is known.
/// </summary>
internal abstract class StandIn(SharedValue share)
{
    private long _forgottenUntil;

    public SharedValue Share { get; } = share;

    /// <summary>The results with values that no instant has used yet.</summary>
    public List<Result> Pending { get; } = [];

    public long Horizon { get; set; } = -1;

    /// <summary>It counts as late once for each of its LETs.</summary>
    public long NextLateness { get; set; }

    /// <summary>Whether its current state has yet to come, at the start or after messages were lost for good.</summary>
    public bool IsStale { get; set; } = true;

    /// <summary>
    /// Whether its ports hold, or will by the first instant, values that they have had on their own node.
    /// </summary>
    public bool HasValues { get; protected set; } = true;

    public bool IsKnownAt(long time) => time <= Horizon && time >= _forgottenUntil;

    /// <summary>Gives its ports the initial values that this node knows.</summary>
    public virtual void SetInitialValues()
    {
    }

    /// <param name="result">A result, with values or without.</param>
    /// <param name="sentAt">Its sender's logical time.</param>
    /// <param name="wanted">The time of this node's next instant.</param>
    public abstract void Add(Result result, long sentAt, long wanted);

    /// <summary>Makes what has come available to the instant at this time.</summary>
    /// <returns>False if a value could not be read.</returns>
    public abstract bool Apply(long time, ValueText text);

    /// <summary>Forgets the oldest pending results. The instants that would have used them count as misses.</summary>
    public void KeepAtMost(int count)
    {
        if (Pending.Count > count)
        {
            var excess = Pending.Count - count;
            _forgottenUntil = Math.Max(Pending[excess - 1].Time + 1, Pending[excess].Time);
            Pending.RemoveRange(0, excess);
        }
    }
}
