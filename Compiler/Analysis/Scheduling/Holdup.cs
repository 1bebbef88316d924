using Giotto.Text;

namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>Time that the machine takes from all tasks of a node. Its place among their windows is not known.</summary>
/// <param name="Cause">What the time is for, as the end of the sentence "That counts …".</param>
/// <param name="OnAllCores">The most of a span in which it holds back every release.</param>
internal sealed record Holdup(string Cause, Func<long, long> OnAllCores)
{
    private const long LongestBacklog = 1_000_000;

    public static Holdup None { get; } = new("", _ => 0);

    /// <summary>The most of a span, from an instant on, in which the machine's thread runs.</summary>
    public Func<long, long> OnOneCore { get; init; } = _ => 0;

    /// <summary>The longest from an instant until its jobs can start, even on an idle core.</summary>
    public long ReleaseDelay { get; init; }

    public bool IsNone => Cause.Length == 0;

    /// <summary>At each slot of a background task on another node, logical time may wait for its message.</summary>
    public static Holdup OfWaits(IReadOnlyList<Slot> remoteSlots, long delay)
    {
        if (delay == 0 || remoteSlots.Count == 0)
        {
            return None;
        }

        // Slots that begin together are awaited together. A module that switches has a time 0 of its own.
        var distances = remoteSlots
            .GroupBy(slot => slot.Mode.Module.Grid == 0 ? slot.Window : (object)slot.Task)
            .Select(slots => slots.Min(slot => Math.Min(slot.Window.ShortestSlot, slot.Mode.Module.ShortestStay)))
            .GroupBy(distance => distance, (distance, all) => (Every: new Window(distance, 1), Count: all.Count()))
            .ToList();
        long Waits(long span) => distances.Sum(item => item.Count * Math.Min(
            4 * BusyPeriod.Longest / delay, item.Every.MostWithin(span + delay - 1)) * delay);

        var tasks = Verdict.List(remoteSlots.Select(slot => slot.Task.Name).Distinct());
        return new Holdup($"a wait of {Wording.Time(delay)} for the network at each slot of {tasks}", Waits);
    }

    /// <summary>These waits, and the machine's own time for the instants of these modules.</summary>
    public Holdup With(MachineCost cost, IEnumerable<TimedModule> modules)
    {
        if (cost == MachineCost.None)
        {
            return this;
        }

        var instants = new Instants(modules);
        var backlog = BusyPeriod.Of(span => instants.Within(span) * cost.Instant, LongestBacklog);
        return this with
        {
            Cause = IsNone ? cost.Cause : $"{Cause}, and {cost.Cause}",
            OnOneCore = span => cost.Within(span, instants.Within(span)),
            ReleaseDelay = Math.Min(backlog, BusyPeriod.Longest),
        };
    }

    public long Within(long span) => OnAllCores(span) + OnOneCore(span);
}
