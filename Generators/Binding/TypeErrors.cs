using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Generators.Binding;

/// <summary>GIO3008 to GIO3011: C# types that cannot stand for an opaque type.</summary>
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
}
