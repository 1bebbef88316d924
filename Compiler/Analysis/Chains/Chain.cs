using Giotto.Diagnostics;

namespace Giotto.Compiler.Analysis.Chains;

/// <summary>Tasks that each read the one before.</summary>
internal sealed class Chain
{
    private readonly List<Link> _links;

    public Chain(IReadOnlyList<TimedTask> tasks)
    {
        Tasks = tasks;
        _links = [.. tasks.Select((task, index) =>
            new Link(task.Name, task.Slots, tasks.ElementAtOrDefault(index - 1)))];
        Reaction = Reaction.Of(_links);
    }

    public IReadOnlyList<TimedTask> Tasks { get; }

    public string Name => string.Join(" -> ", Tasks.Select(task => task.Name));

    /// <summary>Up to the outputs of the last task.</summary>
    public Reaction Reaction { get; }

    /// <summary>A change just after a sample shows when that sample's result is replaced, so this is equal.</summary>
    public long? MaxDataAge => Reaction.Max;

    public long? Budget { get; init; }

    /// <summary>What a measured run shows to have gone wrong in one of its tasks.</summary>
    public Incident? Incident { get; init; }

    /// <summary>Why its budget, if it has one, does not pass.</summary>
    public Problem? BudgetProblem => (Budget, Reaction.Max) switch
    {
        (null, _) => null,
        ({ } budget, null) => AnalysisErrors.NoGuarantee(Name, budget, Reaction.Gap),
        ({ } budget, { } most) when most > budget => AnalysisErrors.OverBudget(Name, most, Reaction.IsExact, budget),
        ({ } budget, _) when Reaction.Gap.Length > 0 =>
            AnalysisErrors.BudgetNotProven(Name, budget, Reaction.Gap, wasMeasured: false),
        ({ } budget, _) when Incident is not null =>
            AnalysisErrors.BudgetNotProven(Name, budget, $"{Incident}", wasMeasured: true),
        _ => null,
    };

    /// <summary>The reaction up to each actuator that the last task drives, with the wait for its update.</summary>
    public IEnumerable<(string Actuator, Reaction Reaction)> ToActuators() => Tasks[^1].Updates
        .GroupBy(update => update.Actuator)
        .OrderBy(updates => updates.Key, StringComparer.Ordinal)
        .Select(updates => (updates.Key, ToActuator(updates.Key, [.. updates])));

    private static bool FollowsAtOnce(TimedUpdate update, Slot slot)
    {
        var job = slot.Window;
        var times = update.Window;
        var meetsEachEnd = times.Frequency == 1 && job.Frequency == 1
            ? job.Period % times.Period == 0 && (job.End(0) - times.Offset) % times.Period == 0
            : job == times with { Let = null };
        return update.Mode == slot.Mode && !update.IsGuarded && meetsEachEnd;
    }

    private Reaction ToActuator(string actuator, List<TimedUpdate> updates)
    {
        var last = Tasks[^1];
        if (Reaction.Max is null || last.Slots.TrueForAll(slot => updates.Exists(item => FollowsAtOnce(item, slot))))
        {
            return Reaction;
        }

        // The longer chain may be bounded more closely, but it is never quicker.
        var whole = Reaction.Of([.. _links, new Link(actuator, updates, last)]);
        return whole.Max < Reaction.Max ? whole with { Max = Reaction.Max } : whole;
    }
}
