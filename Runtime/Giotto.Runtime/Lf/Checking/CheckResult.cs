namespace Giotto;

/// <summary>A verdict, with a shortest counterexample if it is a fault.</summary>
public sealed class CheckResult
{
    private readonly string _report;

    internal CheckResult(
        CheckVerdict verdict,
        string report,
        long states,
        long transitions,
        IReadOnlyList<string> steps,
        string? schedule)
    {
        Verdict = verdict;
        _report = report;
        States = states;
        Transitions = transitions;
        Steps = steps;
        Schedule = schedule;
    }

    /// <summary>What was found.</summary>
    public CheckVerdict Verdict { get; }

    /// <summary>The number of states that were stored.</summary>
    public long States { get; }

    /// <summary>The number of steps that were tried between them.</summary>
    public long Transitions { get; }

    /// <summary>The steps that lead to the fault, as lines of the source and messages. None is left out.</summary>
    public IReadOnlyList<string> Steps { get; }

    /// <summary>
    /// What <see cref="CheckerOptions.Replay"/> takes to run those steps again, or null if there is no fault.
    /// </summary>
    public string? Schedule { get; }

    /// <summary>The report that <c>giotto verify</c> prints.</summary>
    public override string ToString() => _report;
}
