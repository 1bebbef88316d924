using Giotto.CompilerServices;

namespace Giotto.Distribution;

/// <summary>The values of a result that no instant has used yet.</summary>
internal readonly record struct PendingResult(long Time, WireVersion Version, ByteBuffer Values);

/// <summary>
/// What takes the place of a shared value on a node that reads it: the results that
/// have come, and how far ahead it is known.
/// </summary>
internal abstract class StandIn(SharedValue share)
{
    /// <summary>How many results it has room for from the start.</summary>
    protected const int Prepared = 32;

    private long _forgottenUntil;

    public SharedValue Share { get; } = share;

    public List<PendingResult> Pending { get; } = new(Prepared);

    public long Horizon { get; set; } = -1;

    /// <summary>It counts as late once for each of its LETs.</summary>
    public long NextLateness { get; set; }

    /// <summary>Whether its current state has yet to come, at the start or after messages were lost for good.</summary>
    public bool IsStale { get; set; } = true;

    /// <summary>
    /// Whether its ports hold, or will by the first instant, values that they have had on their own node.
    /// </summary>
    public bool HasValues { get; protected set; } = true;

    /// <summary>If the node records what it receives, to be called where a result takes effect.</summary>
    public Action? Record { get; set; }

    protected BufferPool Buffers { get; } = new(Prepared);

    public bool IsKnownAt(long time) => time <= Horizon && time >= _forgottenUntil;

    /// <summary>Is called once the machine is linked, before any result comes.</summary>
    public abstract void Initialize();

    /// <param name="result">A result, with values or without.</param>
    /// <param name="sentAt">Its sender's logical time.</param>
    /// <param name="wanted">The time of this node's next instant.</param>
    public abstract void Add(in Result result, long sentAt, long wanted);

    /// <summary>Makes what has come available to the instant at this time.</summary>
    /// <returns>False if a value could not be read.</returns>
    public abstract bool Apply(long time, ValueReader reader);

    /// <summary>Is called when that instant begins.</summary>
    public virtual void BeginInstant()
    {
    }

    /// <summary>During <see cref="Record"/>, writes the result as the value of its row.</summary>
    public abstract void WriteRow(ValueText text);

    /// <summary>Reads such a value. With <paramref name="apply"/>, it takes effect in the instant that begins.</summary>
    public abstract void ReadRow(ValueText text, bool apply);

    /// <summary>Forgets the oldest pending results. The instants that would have used them count as misses.</summary>
    public void KeepAtMost(int count)
    {
        if (Pending.Count > count)
        {
            var excess = Pending.Count - count;
            _forgottenUntil = Math.Max(Pending[excess - 1].Time + 1, Pending[excess].Time);
            Forget(excess);
        }
    }

    /// <summary>Removes so many pending results from the front.</summary>
    protected void Forget(int count)
    {
        for (var index = 0; index < count; index++)
        {
            Buffers.Return(Pending[index].Values);
        }

        Pending.RemoveRange(0, count);
    }
}
