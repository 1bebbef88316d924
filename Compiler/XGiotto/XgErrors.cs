using Giotto.Diagnostics;
using static Giotto.Text.Wording;

namespace Giotto.Compiler.XGiotto;

/// <summary>GIO2101 to GIO2199: the static rules of xGiotto. A remedy that is a parameter begins with a space.</summary>
internal static class XgErrors
{
    public static Problem TypeMismatch(string found, string wanted, string remedy) =>
        new(2101, $"This has the type '{found}', but {wanted} is needed here.{remedy}");

    public static Problem BadOperands(string sign, string types, string needs) => new(2102, $"'{sign}' does not apply to {types}. {needs}");

    public static Problem NumberTooLarge(string text) => new(2103, $"{Quote(text)} is too large. Integers and reals have 32 bits.");

    public static Problem NotConstant() => new(2104, "This must be known when compiling. Write a number, a truth value or a constant's name.");

    public static Problem BadCount(string what, string remedy) => new(2105, $"{what} must be an integer, 1 or more.{remedy}");

    public static Problem BadInitial(string type, string needs) => new(2106, $"This is not a value of the type '{type}'. Write {needs}.");

    public static Problem TooLarge(string what, long size, int limit) =>
        new(2107, $"{what} takes {Number(size)} bytes, above the limit of {Number(limit)}. Use smaller arrays.");

    public static Problem EmptyRecord(string name) => new(2108, $"The record '{name}' has no field. Add one.");

    public static Problem NotInTask(string name, string what) =>
        new(2109, $"'{name}' is {what}, and a task sees only its own parameters and variables. Pass it as a parameter.");

    public static Problem NotAssignable(string what) => new(2110, $"{what} cannot be assigned. Assign to a parameter or a variable.");

    public static Problem ArgumentCount(string task, string kind, int needed, int given) =>
        new(2111, $"Task '{task}' has {Count(needed, kind)}, but is given {given}. Pass one for each.");

    public static Problem OutputTwice(string port) => new(2112, $"'{port}' receives two outputs of this task. Give each its own port.");

    public static Problem BadEvent(string reason) => new(2113, reason);

    public static Problem Recursion(IEnumerable<string> cycle) =>
        new(2114, $"The reaction blocks {string.Join(" -> ", cycle)} invoke each other without end. Repeat with 'whenever' or 'loop' instead.");

    public static Problem ZeroTimeCycle(IEnumerable<string> cycle) =>
        new(2115, $"The timings {string.Join(" -> ", cycle)} call each other with [0], so time would never pass. Let one of them wait.");

    public static Problem TooManyBlocks() => new(
        2116, $"With its named blocks written out, the program has more than {Number(Limits.ExpandedSize)} blocks and statements. Use them less often.");

    public static Problem Race(string port, string first, int line, string second, string events) => new(
        2117,
        $"A race on '{port}': '{second}' here and '{first}' on line {line} both write it when they terminate together, after {events}. "
        + "Give them different ports or termination events, or allow races.");

    public static Problem RaceUndecided(string port, int line, int visited) => new(
        2118,
        $"A race on '{port}' with the release on line {line} was neither found nor ruled out in {Number(visited)} configurations. "
        + "Give the tasks different ports or termination events, or allow races.",
        IsError: false);

    public static Problem InstancesCollide(string port, string task, string events) => new(
        2119,
        $"Two instances of '{task}' from here terminate together after {events}, and '{port}' keeps only the later result. "
        + "Wait for the termination before releasing again, or allow races.",
        IsError: false);

    public static Problem NeverTerminates(string task) => new(
        2120, $"The main block never ends, so '{task}' never writes its outputs. Release it in a block that has an 'until'.", IsError: false);

    public static Problem NeedsProject(string function) => new(
        2121, $"'{function}' is not declared, so it is a C# method, which only a project can supply. A call of it will end this run.", IsError: false);
}
