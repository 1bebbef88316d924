using Giotto.Diagnostics;
using static Giotto.Text.Wording;

namespace Giotto.Compiler.Analysis;

/// <summary>GIO7001 to GIO7999: time safety and latency.</summary>
internal static class AnalysisErrors
{
    public static Problem CanMiss(string reason) => new(7001, $"A LET can be missed. {reason}", IsError: false);

    public static Problem NotProven(string reason) =>
        new(7002, $"Time safety is not proven. {reason}", IsError: false);

    public static bool IsOnTimeSafety(Problem problem) => problem.Number is 7001 or 7002;

    public static Problem OverBudget(string chain, long latency, bool isExact, long budget) => new(
        7003,
        $"The chain {chain} takes up to {Time(latency)} to react{(isExact ? "" : ", as far as can be shown")}. "
        + $"That is {Time(latency - budget)} above its budget of {Time(budget)}. "
        + "Let 'giotto tune' choose the offsets and LETs, or raise the budget.");

    public static Problem BadSetting(string message) => new(7004, message) { IsCallers = true };

    public static Problem BadPlacement(string message) => new(7005, message) { IsCallers = true };

    public static Problem NoGuarantee(string chain, long budget, string reason) => new(
        7006,
        $"The chain {chain} has no guaranteed latency, since {reason}. So it cannot keep its budget of {Time(budget)}. "
        + "Give each of its tasks a LET that it can finish, or put the budget on a part of the chain.");

    public static Problem BudgetNotProven(string chain, long budget, string cause, bool wasMeasured) => new(
        7007,
        $"The chain {chain} is not proven to keep its budget of {Time(budget)}, since {cause}. " + (wasMeasured
            ? "Its figures hold only while every run has its result in time."
            : "Let every mode run the whole chain without a guard, or put the budget on a part that always runs."),
        IsError: false);
}

/// <summary>Ends an analysis whose request is wrong.</summary>
internal sealed class RequestException(Diagnostic diagnostic) : Exception(diagnostic.Problem.Message)
{
    public Diagnostic Diagnostic { get; } = diagnostic;
}
