using static Giotto.Text.Wording;

namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>The verdicts on tasks that lack time.</summary>
internal static class Shortage
{
    public static Verdict Of(bool isCertain, IEnumerable<Demand> tasks, long missing, long span)
    {
        List<string> names = [.. tasks.Select(item => item.Task.Name).Distinct()];
        var lack = Math.Max(1, missing);
        var reason = $"{Verdict.List(names)} may lack {Time(lack)} of processor time within {Time(span)}.";
        return new Verdict(isCertain ? Safety.Unsafe : Safety.Unproven, reason) { Tasks = names, Missing = lack };
    }

    /// <summary>Its own work and its message are too much for its LET.</summary>
    public static Verdict InLet(Demand item)
    {
        var missing = item.Wcet - item.Deadline;
        var message = item.Delay > 0 ? $" and its message {Time(item.Delay)}" : "";
        return Unsafe(item, missing, $"takes {Time(item.Wcet)}{message}, which is {Time(missing)} more than its LET");
    }

    /// <summary>Its result leaves the node only when no switch can cancel it any more, and that is too late.</summary>
    public static Verdict AfterAbort(Demand item, long rest) => Unsafe(
        item,
        item.Delay - rest,
        $"can be aborted until {Time(rest)} before its LET ends, and only then is its result sent, "
        + $"which takes {Time(item.Delay)}");

    private static Verdict Unsafe(Demand item, long missing, string predicate) =>
        new(Safety.Unsafe, $"'{item.Task.Name}' {predicate}.") { Tasks = [item.Task.Name], Missing = missing };
}
