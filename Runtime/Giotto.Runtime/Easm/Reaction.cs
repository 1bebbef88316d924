using Giotto.Kernel;

namespace Giotto.Easm;

/// <summary>A scheduled computation or communication, from its instruction until it completes, is discarded or is terminated.</summary>
internal sealed class Reaction(BoundFunction function, Job? job)
{
    public BoundFunction Function { get; } = function;

    /// <summary>Null for a frame from another node.</summary>
    public Job? Job { get; } = job;

    /// <summary>Its copies of the ports, created at its first use.</summary>
    public Frame Frame => field ??= Function.CreateFrame();

    /// <summary>Its place among the calls of its function, from 1. The event of its real completion names it by that.</summary>
    public long Serial { get; set; }

    /// <summary>Its place among the scheduled calls of its machine.</summary>
    public long Order { get; set; }

    /// <summary>The signal whose occurrences time it, or null once it has ended.</summary>
    public SignalPort? Timer { get; set; }

    public SignalPort? Emits { get; set; }

    /// <summary>The count at which it completes if it is ready, and is discarded if not.</summary>
    public long Due { get; set; }

    public bool IsReady { get; set; }

    /// <summary>A <c>trm</c> came before its completion time was known, and covers the counts up to this one.</summary>
    public long TerminatedUntil { get; set; }

    public bool IsFree => Timer is null && Job!.State != JobState.Released;
}
