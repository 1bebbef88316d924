namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>A task in one mode, as a scheduler sees it.</summary>
/// <param name="slot">Its invocation, which is not in the background.</param>
/// <param name="delay">The time that its message needs.</param>
/// <param name="margin">The time that is to be left over.</param>
internal sealed class Demand(Slot slot, long delay, long margin)
{
    public TimedTask Task => slot.Task;

    public TimedMode Mode => slot.Mode;

    public Window Window { get; } = slot.Window;

    /// <summary>An unknown one counts as 0, so that a failure stands without it.</summary>
    public long Wcet { get; } = slot.Task.Wcet ?? 0;

    /// <summary>What the dispatcher ranks it by.</summary>
    public long Let { get; } = slot.Let;

    public long Delay { get; } = delay;

    /// <summary>How long before the end of its LET it must have finished.</summary>
    public long Lead { get; } = delay + margin;

    /// <summary>Counted from its release.</summary>
    public long Deadline => Let - Lead;

    /// <summary>The least time from a switch that cancels it to the end of its LET. Null if none can.</summary>
    public long? LeastRest { get; } = slot.Mode.Switches.Min(change => change.LeastRestOf(slot.Window));

    public bool IsCancellable => LeastRest is not null;

    public decimal Share => (decimal)Wcet * Window.Frequency / Window.Period;
}
