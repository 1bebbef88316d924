using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Scheduling;

namespace Giotto.Cli.Tuning.Model;

/// <summary>Tasks of one node that may lack time.</summary>
internal sealed record Lateness(NodeJudge Node, List<Slot> Slots, long Missing);

/// <summary>Asks the analysis whether one node is time-safe with the windows that it has now, and with a margin.</summary>
internal sealed class NodeJudge
{
    private const long StepsForATask = 600;
    private const long StepsForASwitch = 2_000;

    private readonly List<TimedModule> _modules;
    private readonly TimedActivity[] _activities;
    private readonly Platform _platform;
    private readonly Holdup _waits;
    private readonly long _margin;
    private readonly Steps _steps;
    private readonly Dictionary<TimedTask, long> _delays;
    private readonly Dictionary<Slot, long> _writtenLets;
    private readonly List<Slot> _withoutWcet;
    private readonly bool _isTestable;
    private Window[] _lastWindows = [];
    private Lateness? _lastResult;

    public NodeJudge(IGrouping<string, TimedModule> node, TimingAnalysis analysis, long margin, Steps steps)
    {
        _modules = [.. node];
        _platform = analysis.Platform!;
        _waits = _platform.Waits(analysis.Model).GetValueOrDefault(node.Key, Holdup.None);
        _margin = margin;
        _steps = steps;
        _activities = [.. node.SelectMany(module => module.Modes).SelectMany(mode => mode.Activities)];
        Slots = [.. _activities.OfType<Slot>().Where(slot => !slot.IsBackground)];
        _delays = node.SelectMany(module => module.Tasks).ToDictionary(task => task, _platform.DelayOf);
        _writtenLets = Slots.ToDictionary(slot => slot, slot => slot.Let);
        _withoutWcet = Slots.FindAll(slot => slot.Task.Wcet is null);
        _isTestable = _withoutWcet.Count == 0 || (_withoutWcet.Count < Slots.Count && IsSafeWithoutMargin());

        // Only priorities can keep a task of unknown length out of the way of others.
        ProvesLets = _isTestable
            && analysis.Covers(node.Key)
            && (_withoutWcet.Count == 0 || _platform.Policy == Policy.DeadlineMonotonic);
    }

    /// <summary>The invocations that have a LET.</summary>
    public List<Slot> Slots { get; }

    /// <summary>Whether the response time of a task with a wcet can be bounded at all.</summary>
    public bool ProvesLets { get; }

    /// <summary>The tasks that cannot have the margin. They go without it as long as their LETs get no shorter.</summary>
    public HashSet<TimedTask> Excused { get; } = [];

    /// <summary>The part of a LET in which the task must no longer run.</summary>
    public long LeadOf(Slot slot) => _delays[slot.Task] + MarginOf(slot);

    /// <summary>The shortest LET that a task could have if it were alone.</summary>
    public long ShortestLetOf(Slot slot)
    {
        var cost = _platform.Cost.Under(_platform.Policy);
        var wcet = slot.Task.Wcet!.Value;
        var response = Schedulability.UsableCores(_platform.Policy, _platform.Cores) > 1
            ? wcet + cost.Instant
            : BusyPeriod.Of(span => wcet + cost.Within(span, instants: 1), BusyPeriod.Longest);

        // The compiler holds a LET against the declared wcet, also where a measured time stands in for it.
        var declared = slot.Mode.Module.Code.Tasks.First(task => task.Name == slot.Task.OwnName).Wcet;
        var let = Math.Max(Math.Max(1, declared), response + _delays[slot.Task] + _margin);
        return Excused.Contains(slot.Task) ? Math.Min(let, _writtenLets[slot]) : let;
    }

    public bool IsSafeWithoutMargin() => Test(_ => 0).Safety == Safety.Safe;

    /// <returns>Null if the node is safe.</returns>
    public Lateness? FindLateness()
    {
        var windows = Array.ConvertAll(_activities, activity => activity.Window);
        _steps.Spend(2 * windows.Length);
        if (!windows.SequenceEqual(_lastWindows))
        {
            _lastResult = FindUnprovenLet() ?? LatenessOf(_isTestable ? Test(MarginOf) : Glance());
            _lastWindows = windows;
        }

        return _lastResult;
    }

    public void Excuse(IEnumerable<Slot> slots)
    {
        Excused.UnionWith(slots.Select(slot => slot.Task));
        _lastWindows = [];
    }

    /// <summary>Whether the excused tasks have come to have the margin after all.</summary>
    public bool KeepsEveryMargin() =>
        Excused.Count == 0 || Test(slot => slot.Task.Wcet is null ? 0 : _margin).Safety == Safety.Safe;

    private long MarginOf(Slot slot) =>
        slot.Task.Wcet is null || (Excused.Contains(slot.Task) && slot.Let >= _writtenLets[slot]) ? 0 : _margin;

    private Schedulability Tasks(Func<Slot, long> marginOf) =>
        new(_modules, task => _delays[task], marginOf) { Waits = _waits, Cost = _platform.Cost };

    private Verdict Test(Func<Slot, long> marginOf)
    {
        var effort = new Effort();
        var verdict = Tasks(marginOf).Prove(_platform.Policy, _platform.Cores, effort);

        // The analysis counts only its walks. The rest of its work grows with the tasks and their modes.
        var switches = _activities.Count(activity => activity is TimedSwitch);
        _steps.Spend(effort.Spent + (Slots.Count * StepsForATask) + ((1 + switches) * StepsForASwitch));
        return verdict;
    }

    // Where the wcets are missing, the analysis finds only what no wcet could mend.
    private Verdict Glance()
    {
        _steps.Spend(100L * Slots.Count);
        return Tasks(_ => 0).Under(_platform.Policy, _platform.Cores);
    }

    private Lateness? LatenessOf(Verdict verdict)
    {
        HashSet<string> late = [.. verdict.Tasks];
        return verdict.Safety < Safety.Unproven
            ? null
            : new Lateness(this, Slots.FindAll(slot => late.Contains(slot.Task.Name)), verdict.Missing);
    }

    // A LET may be shortened only into a pool above every task with no wcet.
    private Lateness? FindUnprovenLet()
    {
        if (_withoutWcet.Count == 0)
        {
            return null;
        }

        List<long> lets = [.. _modules.SelectMany(module => module.AllLets).Distinct().Order()];
        var place = lets.IndexOf(_withoutWcet.Min(slot => slot.Let));
        var pools = Math.Min(lets.Count, PoolLayout.MostPools);
        var firstOfPool = Enumerable.Range(0, pools)
            .Select(pool => PoolLayout.LetsOf(pool, pools, lets.Count).First)
            .Last(first => first <= place);
        var unproven = Slots.FindAll(slot => slot.Let >= lets[firstOfPool] && slot.Let < _writtenLets[slot]);
        return unproven.Count == 0 ? null : new Lateness(this, unproven, unproven.Max(slot => _writtenLets[slot]));
    }
}
