using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>
/// The scope of one reaction block. A block has one at most, so all are allocated once and only marked as alive.
/// </summary>
internal sealed class Scope(int id, XScope entry)
{
    public int Id { get; } = id;

    public bool IsAsapParallel { get; } = entry.IsAsapParallel;

    public Scope? Parent { get; set; }

    public Scope[] Children { get; set; } = [];

    /// <summary>The until, and then the triggers.</summary>
    public ScopeWait[] Waits { get; set; } = [];

    /// <summary>Those of <see cref="Waits"/> that do not count while it is passive.</summary>
    public ScopeWait[] Forgetful { get; set; } = [];

    /// <summary>The triggers whose events have come, in the order of the trigger queue.</summary>
    public WaitQueue Invoked { get; set; } = null!;

    public List<TaskInstance> ReadySet { get; set; } = [];

    public bool IsAlive { get; set; }

    public int LiveChildren { get; set; }

    public bool HasEnded { get; set; }

    /// <summary>Whether it is among the scopes that this instant is still to look at.</summary>
    public bool IsPending { get; set; }

    /// <summary>Empties the trigger queues of all scopes below it.</summary>
    public void DisableDescendants()
    {
        foreach (var child in Children)
        {
            if (child.IsAlive)
            {
                child.Disable();
                child.DisableDescendants();
            }
        }
    }

    public void Disable()
    {
        foreach (var trigger in Waits.AsSpan(1))
        {
            trigger.Leave();
            trigger.Left = 0;
        }
    }
}

/// <summary>A scope's until, or one of its triggers.</summary>
internal sealed class ScopeWait(Scope scope, XWait rule, XTrigger? trigger) : Wait
{
    public Scope Scope { get; } = scope;

    public XWait Rule { get; } = rule;

    public XTrigger? Trigger { get; } = trigger;

    /// <summary>While it is paused, the occurrences that it still needs; otherwise 0.</summary>
    public long Left { get; set; }

    /// <summary>
    /// For a trigger without a count, the first such trigger of its scope on the same event.
    /// One occurrence serves one of them.
    /// </summary>
    public ScopeWait? Leader { get; set; }

    /// <summary>In a leader, the last instant in which one of its group was served.</summary>
    public long ServedAt { get; set; }
}
