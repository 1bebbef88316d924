using Giotto.Diagnostics;

namespace Giotto.Generators.Binding;

/// <summary>GIO3001 to GIO3999: timing files and C# code that do not fit together.</summary>
internal static class BindingErrors
{
    public static Problem FunctionMissing(string role, string name, string place, string hint, string signature) =>
        new(3001, $"The {role} '{name}' has no C# method.{hint} Add to {place}: {signature}");

    public static Problem FunctionMismatch(string role, string name, string found, string reason, string signature) =>
        new(3002, $"'{found}' cannot be the {role} '{name}': {reason}. Declare it as: {signature}");

    public static Problem ClassUnusable(string module, string type, string reason) =>
        new(3003, $"'{type}' cannot hold the functions of module '{module}': {reason}. Declare it as a 'partial class'.");

    public static Problem NameClash(string module, string type, string other) =>
        new(3004, $"Module '{module}' needs the class '{type}', whose name clashes with {other}. Rename the module, or give it a qualifier.");

    public static Problem TypeMissing(string name, string place) =>
        new(3005, $"The opaque type '{name}' has no C# type. Add to {place}: public record struct {name}(double Value);");

    public static Problem TypeLeaks(string name, string culprit) => new(
        3006,
        $"The opaque type '{name}' could show a result before its LET ends: {culprit}, and copies of it would share what they refer to. "
        + "Use a struct of numbers, strings, enums, inline arrays, ImmutableArray<T> and other such structs.");

    public static Problem TypeHidden(string name, string hidden) =>
        new(3007, $"The opaque type '{name}' cannot be copied and traced here, since '{hidden}' is not accessible. Make it public.");
}
