using Giotto.Diagnostics;
using Giotto.Lf;
using static Giotto.Text.Wording;

namespace Giotto.Compiler.Lf;

/// <summary>GIO2301 to GIO2399: the rules of LF.</summary>
internal static class LfErrors
{
    public static Problem WrongType(string found, string wanted, string remedy) => new(2301, $"This is {found}, but {wanted} is needed.{remedy}");

    public static Problem BadOperands(string sign, string operands, string remedy) => new(2302, $"'{sign}' does not apply to {operands}.{remedy}");

    public static Problem BadLiteral(string text, string remedy) => new(2303, $"{Quote(text)} is not a value. {remedy}");

    public static Problem NotConstant() => new(2304, "This value must be known when compiling. Use numbers and constants.");

    public static Problem OutOfRange(long value, long least, long most, string what) =>
        new(2305, $"The value {Number(value)} does not fit {what}, which takes {Number(least)} to {Number(most)}.");

    public static Problem DivisionByZero() => new(2306, "This divides by zero.");

    public static Problem TooLarge(string what, int limit) => new(2307, $"{what} takes more than the limit of {Number(limit)} bytes. Make it smaller.");

    public static Problem WrongCount(string name, int wanted, int found, string noun) =>
        new(2308, $"'{name}' takes {Count(wanted, noun)}, not {found}.");

    public static Problem NotAVariable(string role) => new(2309, $"Only a variable can be {role}.");

    public static Problem PortsAreNoData(string what) => new(2310, $"A port cannot be {what}. Only NEW changes one, and only a parameter passes it on.");

    public static Problem NoSuchPart(string type, string noun, string name, string remedy) => new(2311, $"'{type}' has no {noun} '{name}'.{remedy}");

    public static Problem CallOnly(string process, string reason) => new(2312, $"'{process}' can only be called, not created, since {reason}.");

    public static Problem CannotExport(string name, string reason) => new(2313, $"'{name}' cannot be exported, since {reason}. Remove the '*'.");

    public static Problem NotExported(string name, string module) => new(2314, $"'{module}' does not export '{name}'. Put a '*' after the name there.");

    public static Problem WrongResult(string process, string advice) => new(2315, $"'{process}' {advice}.");

    public static Problem WrongEndName(string found, string name) => new(2316, $"This END closes '{name}', not '{found}'. Look for a missing or an extra END.");

    public static Problem RepeatedLabel(long value) => new(2317, $"The value {Number(value)} has a clause already. Remove one.");

    public static Problem BadTimeUse(string rule) => new(2318, $"{rule}.");

    public static Problem BadAddress(string rule) => new(2319, $"A variable with AT {rule}.");

    public static Problem ConditionHasEffect(string what) =>
        new(2320, $"This condition is tested on messages that it may refuse, so it can only compute, but {what}. Move that after THEN.");

    public static Problem ImportCycle(string path) =>
        new(2321, $"Modules cannot import each other in a cycle: {path}. Move what they share to another module.");

    public static Problem BadRange() => new(2322, $"RANGE needs {InputRange.Form}.");

    public static Problem IdleWithoutWait() =>
        new(2323, "This mark has no effect. Put it before a send, a receive, a SELECT or the END of a process.", IsError: false);

    public static Problem UnclearPrecedence() =>
        new(2324, "In LF '&' binds no tighter than OR, so it applies to all on its left. Add parentheses.", IsError: false);
}
