using static Giotto.Text.Wording;

namespace Giotto.Compiler;

/// <summary>The processor time that the machine's own thread takes, above all tasks, in microseconds.</summary>
/// <param name="Spin">The longest that it spins before an instant. It never spins for more than half of a wait.</param>
/// <param name="Instant">To wake, to carry out one instant and to wake the workers.</param>
internal sealed record MachineCost(long Spin, long Instant)
{
    public static MachineCost None { get; } = new(0, 0);

    /// <summary>The runtime's default spin on Linux, and an allowance for an instant with quick drivers.</summary>
    public static MachineCost Usual { get; } = new(120, 20);

    /// <summary>As the end of the sentence "That counts …".</summary>
    public string Cause => $"the machine's own time: {Time(Instant)} for each instant"
        + (Spin > 0 ? $", and a spin of up to {Time(Spin)} before it" : "");

    /// <summary>A machine that runs the tasks itself spins only when they are done.</summary>
    public MachineCost Under(Policy policy) => policy == Policy.Inline ? this with { Spin = 0 } : this;

    /// <summary>The most that it takes of a span that begins at an instant, and has this many.</summary>
    public long Within(long span, long instants)
    {
        var work = Math.Min(instants, (span / Math.Max(1, Instant)) + 1) * Instant;
        return work + (long)Math.Min((decimal)instants * Spin, Math.Max(0, span - work + 1) / 2);
    }
}
