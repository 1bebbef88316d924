using Giotto.Diagnostics;
using static Giotto.Text.Wording;

namespace Giotto.Tdl;

/// <summary>The rules of TDL that depend on the values of parameters, and are so also checked for each instance.</summary>
internal static class TimingErrors
{
    public static Problem SwitchNotHarmonic(long switchPeriod, string task, long let, long frequency) => new(
        2008,
        $"A switch every {Time(switchPeriod)} would cut into the {Time(let)} LET of task '{task}'. "
        + $"Use a frequency that divides that of every task in the mode, such as {frequency}, "
        + "or add 'abort' to cancel the task.");

    public static Problem WcetAboveLet(string task, int wcet, long let, string mode, bool hasWindow) => new(
        2010,
        $"Task '{task}' has a wcet of {Time(wcet)}, but a LET of only {Time(let)} in mode '{mode}'. "
        + (hasWindow ? "Lengthen its 'let', or lower its wcet." : "Lower its frequency or its wcet."));

    public static Problem ModeOverloaded(string mode, long load, long period) => new(
        2011,
        $"The tasks of mode '{mode}' may compute for {Time(load)} in each period of {Time(period)}. "
        + $"Save {Time(load - period)} by lower frequencies or wcets, or lengthen the period.");

    public static Problem BadAttribute(string attribute, string needs, string found) =>
        new(2013, $"The {attribute} must be {needs}, but is {found}.");

    public static Problem FrequencyTooHigh(int frequency, long period, string mode) => new(
        2043,
        $"A frequency of {Number(frequency)} in the {Time(period)} period of mode '{mode}' gives slots below 1 us. "
        + (period < 1_000
            ? "A period without a unit is in microseconds: add 'ms' or 's'."
            : "Lower the frequency, or lengthen the period."));

    public static Problem OffsetOutsideSlot(long offset, long slot) => new(
        2044,
        $"The offset of {Time(offset)} is not inside the slot of {Time(slot)}, which is the period divided by the "
        + "frequency. Use a smaller offset, or a lower frequency.");

    public static Problem LetAboveSlot(string task, long let, long slot) => new(
        2045,
        $"The LET of {Time(let)} is longer than the {Time(slot)} between two releases of task '{task}'. "
        + "Shorten the LET or lower the frequency. For work with no deadline, write 'background' instead.");

    public static Problem SwitchInWindow(string target, long time, string task, long release, long end) => new(
        2046,
        $"The switch to '{target}' at {Time(time)} falls inside the window of task '{task}', from {Time(release)} "
        + $"to {Time(end)}. Move one of them with 'offset', shorten the 'let', or add 'abort' to cancel the task.");

    public static Problem SwitchTooIrregular(string target, string task) => new(
        2047,
        $"The switch to '{target}' and task '{task}' repeat too seldom to check that the switch is never inside a "
        + "window. Give them frequencies that divide the period, or add 'abort'.");

    public static Problem TooManyInstances(string name) => new(
        2048,
        $"With '{name}', the program has more than {Number(TdlLimits.Instances)} instances, counting those inside "
        + "others. Let one instance serve several devices.");

    public static Problem InstancesTooDeep(string name) => new(
        2049,
        $"The instance {Quote(name)} is nested more than {TdlLimits.InstanceDepth} deep. Declare some of its "
        + "templates' instances side by side.");

    /// <summary>A problem that a template has only with the arguments of this instance.</summary>
    public static Problem Within(string instance, string template, Problem problem) =>
        problem with { Message = $"In '{instance}', an instance of '{template}': {problem.Message}" };
}
