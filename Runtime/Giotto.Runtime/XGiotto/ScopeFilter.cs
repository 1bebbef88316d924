using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>The tree-based event filter of the 2004 dialect.</summary>
internal sealed class ScopeFilter : EventFilter
{
    private readonly Scope[] _scopes;
    private readonly ScopeWait[] _triggers;

    // By id, which puts children before parents and siblings as written.
    private readonly PriorityQueue<Scope, int> _pending;
    private readonly List<Scope> _hurrying;
    private readonly List<Scope> _reacting;
    private int _occurring;
    private XWait _invoker;
    private Scope _entered;
    private long _order;
    private bool _isStarting;

    public ScopeFilter(XModule code)
        : this(code, code.Scopes.Select(scope => scope.Until).Concat(code.Triggers.Select(trigger => trigger.Wait)).ToLookup(wait => wait.Event))
    {
    }

    private ScopeFilter(XModule code, ILookup<int, XWait> waits)
        : base(code, id => Math.Min(waits[id].Count(), code.Bounds.Reactions))
    {
        _scopes = [.. code.Scopes.Select((scope, id) => new Scope(id, scope))];
        _triggers = [.. code.Triggers.Select(trigger => new ScopeWait(_scopes[trigger.Scope], trigger.Wait, trigger))];
        _pending = new(code.Bounds.Scopes);
        _reacting = new(code.Bounds.Scopes);
        _hurrying = new(code.Bounds.Reactions);
        _entered = _scopes[^1];
        var (children, triggers) =
            (_scopes.ToLookup(scope => code.Scopes[scope.Id].Parent), _triggers.ToLookup(trigger => trigger.Scope));
        foreach (var scope in _scopes)
        {
            scope.Parent = _scopes.ElementAtOrDefault(code.Scopes[scope.Id].Parent);
            scope.Children = [.. children[scope.Id]];
            scope.Waits = [new ScopeWait(scope, code.Scopes[scope.Id].Until, null), .. triggers[scope]];
            scope.Forgetful = [.. scope.Waits.Where(wait => wait.Rule.Handling == Handling.Forget)];
            scope.Invoked = new WaitQueue(scope.Waits.Length - 1);
        }

        foreach (var group in _triggers.Where(item => item.Rule.Count == 0).GroupBy(item => (item.Scope, item.Rule.Event, item.Rule.Period)))
        {
            group.ToList().ForEach(trigger => trigger.Leader = group.First());
        }

        foreach (var instruction in code.Code)
        {
            _entered = instruction.Opcode == XOpcode.Enter ? _scopes[instruction.Arg1] : _entered;
            _entered.ReadySet.Capacity += instruction.Opcode == XOpcode.Schedule ? 1 : 0;
        }
    }

    public override int NextReaction()
    {
        if (_isStarting)
        {
            _isStarting = false;
            _invoker = new XWait(XModule.None);
            return 0;
        }

        while (_pending.TryDequeue(out var scope, out _))
        {
            scope.IsPending = false;
            if (scope.Invoked.Take() is ScopeWait trigger)
            {
                if (trigger.Trigger!.Repeats)
                {
                    Arm(trigger, isDue: trigger.Rule.Event == XModule.None);
                }

                Pause(scope);
                _invoker = trigger.Rule;
                return trigger.Trigger.Address;
            }
        }

        return XModule.None;
    }

    public override void Execute(in XInstruction instruction)
    {
        if (instruction.Opcode == XOpcode.Enter)
        {
            Enter(_scopes[instruction.Arg1]);
            return;
        }

        var trigger = _triggers[instruction.Arg1];
        var isDue = trigger.Rule.Event == XModule.None
            || (trigger.Leader is { } leader && leader.ServedAt != Instant && (trigger.Rule.IsSameEvent(_invoker) || IsOccurring(trigger.Rule)));
        if (isDue)
        {
            trigger.Leader!.ServedAt = Instant;
            Look(_entered);
        }

        Arm(trigger, isDue);
    }

    public override void Terminate(TaskInstance instance, in XInstruction termination) => _entered.ReadySet.Add(instance);

    protected override void Filter(List<int> events)
    {
        (_isStarting, _occurring) = events.Count == 0 ? (true, XModule.None) : (false, events[0]);
        while (!_isStarting && Queues[_occurring].Take(Occurrences[_occurring]) is ScopeWait wait)
        {
            Serve(wait);
        }

        foreach (var scope in _hurrying)
        {
            scope.DisableDescendants();
        }

        _hurrying.Clear();
        RemoveEnded();
    }

    // Every termination comes before any reaction, so the leaves that live on are put aside and then back.
    private void RemoveEnded()
    {
        while (_pending.TryDequeue(out var scope, out _))
        {
            scope.IsPending = false;
            if (scope is { LiveChildren: 0, HasEnded: true })
            {
                Remove(scope);
            }
            else if (scope.LiveChildren == 0)
            {
                _reacting.Add(scope);
            }
        }

        foreach (var scope in _reacting)
        {
            Look(scope);
        }

        _reacting.Clear();
    }

    private static void Invoke(ScopeWait trigger)
    {
        trigger.Due = 0;
        trigger.Scope.Invoked.Add(trigger);
    }

    private bool IsOccurring(XWait rule) => rule.Period == 0
        ? rule.Event == _occurring
        : _occurring <= XModule.Time && Occurrences[XModule.Time] % rule.Period == 0;

    private void Serve(ScopeWait wait)
    {
        if (wait.Leader?.ServedAt == Instant)
        {
            Wait(wait, 1);
            return;
        }

        wait.Leader?.ServedAt = Instant;
        if (wait.Trigger is null)
        {
            wait.Scope.HasEnded = true;
        }
        else
        {
            Invoke(wait);
        }

        if (wait.Rule.Handling == Handling.Asap && wait.Scope.LiveChildren > 0)
        {
            _hurrying.Add(wait.Scope);
        }

        Look(wait.Scope);
    }

    private void Look(Scope scope)
    {
        if (!scope.IsPending)
        {
            scope.IsPending = true;
            _pending.Enqueue(scope, scope.Id);
        }
    }

    private void Enter(Scope scope)
    {
        _entered = scope;
        scope.IsAlive = true;
        scope.HasEnded = false;

        // The block's last scope may have been served in this very instant.
        foreach (var wait in scope.Waits)
        {
            wait.ServedAt = 0;
        }

        if (scope.Parent is { } parent)
        {
            parent.LiveChildren++;
            Arm(scope.Waits[0], isDue: false);
        }
    }

    private void Remove(Scope scope)
    {
        Terminating.AddRange(scope.ReadySet);
        scope.ReadySet.Clear();
        scope.Disable();
        scope.IsAlive = false;
        var parent = scope.Parent!;
        if (--parent.LiveChildren == 0)
        {
            Resume(parent);
            Look(parent);
        }
        else if (scope.IsAsapParallel)
        {
            parent.DisableDescendants();
        }
    }

    private void Arm(ScopeWait wait, bool isDue)
    {
        wait.Order = _order++;
        if (isDue)
        {
            Invoke(wait);
        }
        else
        {
            Wait(wait, Math.Max(1, wait.Rule.Count));
        }
    }

    private void Wait(ScopeWait wait, long occurrences)
    {
        var (period, past) = (wait.Rule.Period, Occurrences[wait.Rule.Event]);
        wait.Due = period > 0 ? ((past / period) + 1) * period : past + occurrences;
        wait.Left = 0;
        Queues[wait.Rule.Event].Add(wait);
    }

    private void Pause(Scope scope)
    {
        foreach (var wait in scope.Forgetful)
        {
            if (wait.Queue is not null && wait.Queue != scope.Invoked)
            {
                wait.Leave();
                wait.Left = wait.Due - Occurrences[wait.Rule.Event];
            }
        }
    }

    private void Resume(Scope scope)
    {
        foreach (var wait in scope.Forgetful)
        {
            if (wait.Left > 0)
            {
                Wait(wait, wait.Left);
            }
        }
    }
}
