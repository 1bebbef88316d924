using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Generators.Binding;

/// <summary>GIO3008 to GIO3011: faults in the C# type of an opaque type, or in how it is passed.</summary>
internal static class TypeErrors
{
    public static Problem Ambiguous(string name, IReadOnlyList<string> types) => new(
        3008,
        $"The opaque type '{name}' could be {Wording.Quoted(types, "or")}, which global usings all bring in. "
        + $"Choose one in a C# file, as in: global using {name} = {types[0]};");

    public static Problem TooLarge(string name, long size, long limit) => new(
        3009,
        $"The opaque type '{name}' has at least {Wording.Number(size)} bytes, and a port holds at most "
        + $"{Wording.Number(limit)}. Divide the value among several ports.");

    public static Problem LargeArgument(string method, string parameter) => new(
        3010,
        $"The method '{method}' takes '{parameter}', of 64 KiB or more, by value, and has further arguments on the "
        + $"stack. On x64 Linux and macOS, .NET refuses to call it. Declare '{parameter}' as 'in'.",
        IsError: false);
}
