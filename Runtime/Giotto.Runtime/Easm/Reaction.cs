using System.Runtime.InteropServices;
using Giotto.Kernel;

namespace Giotto.Easm;

/// <summary>
/// A scheduled computation or communication, from its instruction until it completes, is discarded or is terminated.
/// </summary>
internal sealed class Reaction
{
    public Reaction(BoundFunction function, bool isLocal)
    {
        Function = function;
        Job = isLocal ? new CallJob(this) { TimesOut = true } : null;
    }

    public BoundFunction Function { get; }

    /// <summary>Null for a frame from another node.</summary>
    public Job? Job { get; }

    /// <summary>Its copies of the ports, created at its first use.</summary>
    public Frame Frame => field ??= Function.CreateFrame();

    /// <summary>
    /// Its place among the calls of its function, from 1. The event of its real completion names it by that.
    /// </summary>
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

    private sealed class CallJob(Reaction call) : Job(
        call.Function.Name, call.Function.UserFunction, call.Function.Code.Wcet)
    {
        // One that has ended while it was queued is not started, so that a backlog drains.
        public override void Run() => _ = call.Timer is not null && call.Function.Run(call.Frame);

        public override void MarkCompleted()
        {
            var serial = call.Serial;
            var value = MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in serial));
            Owner.Machine.Events.RaiseCompletion(this, call.Function.Completion!.Id, value);
        }
    }
}
