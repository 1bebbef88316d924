using Giotto.Diagnostics;
using static Giotto.Text.Wording;

namespace Giotto.Compiler.Tdl;

/// <summary>GIO8001 to GIO8099: TDL that is legal, and almost surely not what was meant.</summary>
internal static class MistakeErrors
{
    public static Problem PeriodWithoutUnit(string mode, long period, long shortest) => new(
        8001,
        $"The period of mode '{mode}' has no unit, so it is {Time(period)}"
        + (shortest < period ? $", and an activity happens every {Time(shortest)}" : "")
        + $". Write '{period}ms', or '{period}us' if that is meant.",
        IsError: false);

    public static Problem UnreachableMode(string mode, string start) => new(
        8002,
        $"Mode '{mode}' is never entered: no switches lead to it from the start mode '{start}'. "
        + $"Add one, as in 'mode [1] if … then {mode};', or remove the mode.",
        IsError: false);

    public static Problem TaskNeverInvoked(string task) => new(
        8003,
        $"Task '{task}' never runs, since no mode invokes it. Add 'task [1] {task}(…);' to a mode, or remove the task.",
        IsError: false);

    public static Problem ImportedTwice(string module, string first, string second) => new(
        8004,
        $"'{first}' and '{second}' are one and the same module, '{module}', with one set of ports. "
        + $"For two copies, make it a 'template' and write 'instance {first} = {module}; {second} = {module};'.",
        IsError: false);
}
