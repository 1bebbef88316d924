using Giotto.Diagnostics;
using static Giotto.Text.Wording;

namespace Giotto.Cli.Tuning;

/// <summary>GIO7040 to GIO7059: <c>giotto tune</c>.</summary>
internal static class TuningErrors
{
    public static Problem NoChain() => new(
        7040,
        "There is nothing to tune, since no chain of TDL tasks leads from a sensor to an actuator. "
        + "Name one with --chain.")
    { IsCallers = true };

    public static Problem NotSafe(string reason, bool ranOut) => new(
        7041,
        $"No offsets and LETs were found that are proven time-safe. As the program is written, {reason} "
        + "Lower a wcet or a rate, or declare more cores with GiottoCores or --cores."
        + (ranOut ? " More --effort may help too." : ""));

    public static Problem OverBudget(string chain, long reaction, long budget, long least) => new(
        7042,
        $"The chain {chain} takes up to {Time(reaction)} to react after tuning, "
        + $"which is {Time(reaction - budget)} above its budget of {Time(budget)}. " + (least > budget
            ? $"The budget cannot be met, since no timing that may be chosen gets below {Time(least)}. Raise it, or a rate."
            : "No timing was found that meets it beside the other tasks and budgets. Raise it, or a rate."));

    public static Problem Refused(string reason) => new(
        7043, $"The tuned sources do not pass the checks of a build, so they are not written. {reason}");

    public static Problem WasLate(string incident) => new(
        7044,
        $"{incident}. Tuning takes only the execution times from a trace, and those cannot show a late start. "
        + "Choose a --margin that covers it.",
        IsError: false);

    public static Problem OnlySafeAsMeasured(string reason) => new(
        7045,
        $"The result is safe with the measured times, but a build judges it by the declared wcets, and will warn: {reason}",
        IsError: false);

    public static Problem InsideProject(string project) => new(
        7046,
        $"The folder is inside the project '{project}', whose build will now find each module twice. "
        + "Move the files over the sources, or use --in-place.",
        IsError: false);
}
