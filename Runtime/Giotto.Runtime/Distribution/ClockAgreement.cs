using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>Keeps this node's time 0 at the same moment as the first node's.</summary>
internal sealed class ClockAgreement(Clock clock, Action<long> originMoved)
{
    /// <summary>The most by which one status moves time 0, so that tracking never makes time jump.</summary>
    private const long LargestSlew = Clock.Millisecond / 2;

    /// <summary>How far the first node's clock is ahead.</summary>
    public ClockEstimate Estimate { get; } = new();

    /// <summary>The clock's reading at logical time 0.</summary>
    public long Origin
    {
        get;
        set
        {
            field = value;
            originMoved(value);
        }
    }

    /// <summary>The real time since time 0, in nanoseconds.</summary>
    public long Elapsed => clock.Now - Origin;

    /// <summary>Takes the round trip that a status of the first node ends.</summary>
    /// <param name="status">The status.</param>
    /// <param name="now">When it came.</param>
    /// <param name="isOfThisRun">Whether both nodes have the same time 0 already.</param>
    public void Follow(in Status status, long now, bool isOfThisRun)
    {
        Estimate.Add(status.Echo.SentAt, status.Echo.ReceivedAt, status.SentAt, now);
        if (isOfThisRun && Estimate.IsSettled)
        {
            Origin += Math.Clamp(status.Origin - Estimate.Offset - Origin, -LargestSlew, LargestSlew);
        }
    }
}
