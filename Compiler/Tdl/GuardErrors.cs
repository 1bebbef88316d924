using Giotto.Diagnostics;
using Giotto.ECode;
using static Giotto.Text.Wording;

namespace Giotto.Compiler.Tdl;

/// <summary>The static rules of guards.</summary>
internal static class GuardErrors
{
    public static Problem WatchArgumentCount(string guard, string task, int given) => new(
        2041,
        $"The built-in guard '{guard}' takes one task, but is given {Count(given, "argument")}. Write '{guard}({task})'.");

    public static Problem WatchNeverHolds(WatchKind kind, string task) => new(
        2042,
        $"'{TaskWatch.FunctionOf(kind)}({task})' can never hold, since an {TaskWatch.FunctionOf(kind)} in task '{task}' "
        + "ends the run. Give the task the attribute "
        + (kind == WatchKind.Overrun ? "'overrun=skip' or 'overrun=wait'." : "'exception=skip'."));

    public static Problem BackgroundNeverOverruns(string task) => new(
        2068,
        $"'overrun({task})' can never hold, since task '{task}' runs only in the background, where it has no LET. "
        + "To notice a stale result, let it output its release time, and test that.");

    public static Problem NotBoolean(string source, PortType type) => new(
        2061,
        $"{Quote(source)} has the type '{type}', but true or false is needed here. "
        + "Compare it with a port or a value, or pass it to a guard function.");

    public static Problem NotComparable(string left, PortType leftType, string right, PortType rightType) => new(
        2062,
        $"{Quote(left)} has the type '{leftType}' and {Quote(right)} has '{rightType}', so they cannot be compared. "
        + "Compare two numbers, or two values of one type.");

    public static Problem NoOrder(PortType type, string sign) =>
        new(2063, $"Values of the type '{type}' have no order for '{sign}'. Compare them with '==' or '!='.");

    public static Problem OrderOfConditions(string sign) => new(
        2064,
        $"One side of '{sign}' is true or false, as is every comparison, call and '!'. "
        + $"Write a range as 'a {sign} b && b {sign} c', and a negation as '!(a {sign} b)'.");
}
