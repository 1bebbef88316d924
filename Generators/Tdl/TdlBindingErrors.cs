using Giotto.Diagnostics;

namespace Giotto.Generators.Tdl;

/// <summary>What does not fit between C# and TDL's background tasks, parameters, enums and comparisons.</summary>
internal static class TdlBindingErrors
{
    public static Problem NeedsBackground(string function, string reason, string task, string mode) => new(
        3012,
        $"'{function}' {reason}, which only a background task may, but mode '{mode}' gives task '{task}' a LET. "
        + "Add 'background' to that invocation, as in '[freq=1, background]', or make the method an ordinary one.");

    public static Problem ConstructorParameter(string name, string found, string wanted) => new(
        3013,
        $"The constructor takes '{name}' as {found}, but the TDL parameter of that name is {wanted}. "
        + "Give both one type, or rename one of them.");

    public static Problem NotAnEnum(string value, string type) => new(
        3014,
        $"'{value}' is no constant, since '{type}' is not an enum. Get the value from an 'init' function or a getter.");

    public static Problem UnknownMember(string member, string type, string remedy) =>
        new(3015, $"The enum '{type}' has no member '{member}'.{remedy}");

    public static Problem NoOperator(string type, string sign) =>
        new(3016, $"'{type}' has no operator '{sign}'. Declare one, or compare the values in a guard function.");

    public static Problem UnknownCSharpType(string name, string remedy) =>
        new(3017, $"'{name}' is neither a TDL type nor the full name of a C# type.{remedy}");

    public static Problem ForgottenUses(string kind, string port, string method) => new(
        8005,
        $"{kind} '{port}' has no 'uses', so the method '{method}' is never called. "
        + $"End its declaration with 'uses {char.ToLowerInvariant(method[0])}{method[1..]};', or rename the method.",
        IsError: false);
}
