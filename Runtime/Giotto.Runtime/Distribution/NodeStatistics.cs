namespace Giotto;

/// <summary>A node's traffic so far, and how well it knows the system's time.</summary>
public sealed class NodeStatistics
{
    internal NodeStatistics()
    {
    }

    /// <summary>The node's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The messages with results that it sent, not counting repeats.</summary>
    public long MessagesSent { get; internal init; }

    /// <summary>The messages that it sent again.</summary>
    public long MessagesResent { get; internal init; }

    /// <summary>The malformed, oversized and foreign messages that it dropped.</summary>
    public long MessagesDropped { get; internal init; }

    /// <summary>The results that it received.</summary>
    public long Values { get; internal init; }

    /// <summary>How often a remote task's value was not known when an instant was due in real time.</summary>
    public long LateValues { get; internal init; }

    /// <summary>How far the first node's clock is ahead of this one's.</summary>
    public TimeSpan ClockOffset { get; internal init; }

    /// <summary>By how much that estimate can be wrong: half of the round trip that it comes from.</summary>
    public TimeSpan ClockUncertainty { get; internal init; }

    /// <summary>The line that an app prints at the end of a run.</summary>
    public override string ToString() => string.Create(
        global::System.Globalization.CultureInfo.InvariantCulture,
        $"Node '{Name}': {MessagesSent:#,0} messages sent, {MessagesResent:#,0} resent, {MessagesDropped:#,0} dropped; "
        + $"{Values:#,0} values received, {LateValues:#,0} late; "
        + $"clock offset {ClockOffset.TotalMilliseconds:0.000} ms, known to {ClockUncertainty.TotalMilliseconds:0.000} ms.");
}
