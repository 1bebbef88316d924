using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>
/// Decides what an occurrence terminates and invokes. A wait is filed under its event by the number of the occurrence
/// that ends it, so neither idle ticks nor the waits for other events cost anything.
/// </summary>
internal abstract class EventFilter(XModule code, Func<int, int> capacity)
{
    /// <summary>For each event, how often it has occurred. For time, the number of the last tick.</summary>
    protected long[] Occurrences { get; } = new long[code.Events.Count];

    protected WaitQueue[] Queues { get; } = [.. code.Events.Select((_, id) => new WaitQueue(capacity(id)))];

    /// <summary>Counts the instants.</summary>
    protected long Instant { get; private set; }

    /// <summary>The instances that this instant terminates, in the order in which they publish.</summary>
    public List<TaskInstance> Terminating { get; } = new(code.Bounds.Instances.Sum(bound => Math.Max(bound, 0)));

    public long NextTick => Queues[XModule.Time].NextDue;

    /// <summary>Whether anything waits for an event other than time.</summary>
    public bool AwaitsEvents => AnyWaits(Queues.AsSpan(1));

    /// <summary>
    /// Starts an instant, in which the <paramref name="events"/> occur. There are none at the start of the program.
    /// </summary>
    public void Begin(long tick, List<int> events)
    {
        Instant++;
        Terminating.Clear();
        foreach (var id in events)
        {
            Occurrences[id]++;
        }

        Occurrences[XModule.Time] = tick;
        Filter(events);
    }

    /// <summary>The address of the next reaction to run in this instant, or -1.</summary>
    public abstract int NextReaction();

    /// <summary>Carries out an instruction that only this dialect has.</summary>
    public abstract void Execute(in XInstruction instruction);

    /// <summary>Whether a staged activation is one that is live already, and so is not to be released again.</summary>
    public virtual bool IsRepeated(int task, TaskFrame staged, in XInstruction termination) => false;

    /// <summary>Has an instance terminated as its <c>FUTURETE</c> says.</summary>
    public abstract void Terminate(TaskInstance instance, in XInstruction termination);

    protected abstract void Filter(List<int> events);

    private static bool AnyWaits(ReadOnlySpan<WaitQueue> queues)
    {
        foreach (var queue in queues)
        {
            if (queue.Count > 0)
            {
                return true;
            }
        }

        return false;
    }
}
