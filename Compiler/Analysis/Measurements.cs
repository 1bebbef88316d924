using static Giotto.Text.Wording;

namespace Giotto.Compiler.Analysis;

/// <summary>A task that a trace shows to have been late, or to have had no result.</summary>
/// <param name="Task">Its full name.</param>
/// <param name="Fault">What it did, as in "missed its LET".</param>
/// <param name="Count">How often.</param>
/// <param name="First">When it first did.</param>
/// <param name="IsLate">Whether it is a matter of time safety.</param>
internal sealed record Incident(string Task, string Fault, int Count, long First, bool IsLate)
{
    /// <summary>As a clause.</summary>
    public override string ToString() => $"'{Task}' {Fault} in the measured run, "
        + (Count == 1 ? $"at {Time(First)}" : $"{Number(Count)} times from {Time(First)} on");
}

/// <summary>What the traces of a run in real time say about its tasks.</summary>
/// <param name="WorstTimes">They stand in for the wcets of these tasks.</param>
/// <param name="Incidents">They overrule what the times alone would show.</param>
internal sealed record Measurements(IReadOnlyDictionary<string, long> WorstTimes, IReadOnlyList<Incident> Incidents)
{
    public static Measurements None { get; } = new(new Dictionary<string, long>(), []);

    /// <summary>The dispatcher that ran was not in time if one of its tasks was late, whatever their times.</summary>
    public Verdict OnDispatcher(Verdict verdict, Func<string, bool> isItsTask)
    {
        var late = Late(isItsTask);
        if (late.Count == 0 || verdict.Safety == Safety.Unsafe)
        {
            return verdict;
        }

        List<string> tasks = [.. late.Select(item => item.Task).Distinct()];
        var others = tasks.Count > 1 ? $" So did {Verdict.List(tasks.Skip(1))}." : "";
        return new Verdict(Safety.Unsafe, $"{late[0]}.{others}") { Tasks = tasks };
    }

    /// <summary>Another scheduler might have met the same delays, of which the times say nothing.</summary>
    public Verdict OnOtherScheduler(Verdict verdict, Func<string, bool> isItsTask) =>
        verdict.Safety == Safety.Safe && Late(isItsTask) is [var first, ..]
            ? new Verdict(Safety.Unknown, $"The measured times fit, but {first}.")
            : verdict;

    private List<Incident> Late(Func<string, bool> isItsTask) =>
        [.. Incidents.Where(item => item.IsLate && isItsTask(item.Task)).OrderBy(item => item.First)];
}
