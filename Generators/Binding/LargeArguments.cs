using Giotto.Diagnostics;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>
/// Finds methods that .NET cannot compile on x64 Linux and macOS. A struct that is passed by value lies among the
/// arguments on the stack there, and the JIT reaches no argument that begins after their first 64 KiB.
/// </summary>
internal static class LargeArguments
{
    private const int LargestInRegisters = 16;
    private const int IntegerRegisters = 6;

    /// <summary>A warning for the first such method of a module's class.</summary>
    public static Problem? Check(INamedTypeSymbol? home, Compilation compilation)
    {
        var formats = new ValueFormats(compilation);
        var methods = home.WithBases().SelectMany(type => type.GetMembers()).OfType<IMethodSymbol>();
        foreach (var method in methods.Where(method => method.Parameters.Length > 1))
        {
            if (FirstInTheWay(method, formats) is { } large)
            {
                return TypeErrors.LargeArgument(method.Name, large.Name);
            }
        }

        return null;
    }

    /// <summary>A warning for a function of another class.</summary>
    public static Problem? Check(IMethodSymbol method, Compilation compilation) =>
        FirstInTheWay(method, new ValueFormats(compilation)) is { } large
            ? TypeErrors.LargeArgument(method.Name, large.Name)
            : null;

    private static IParameterSymbol? FirstInTheWay(IMethodSymbol method, ValueFormats formats)
    {
        IParameterSymbol? large = null;
        var registers = method.IsStatic ? 0 : 1;
        foreach (var parameter in method.Parameters)
        {
            var isByValue = parameter.RefKind == RefKind.None;
            var isStruct = parameter.Type is { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None };
            var size = isByValue && isStruct ? formats.SizeOf(parameter.Type) : 0;
            var isReal = parameter.Type.SpecialType is SpecialType.System_Single or SpecialType.System_Double;
            var takesRegister = !isByValue || !(isStruct || isReal);
            var isOnStack = takesRegister ? ++registers > IntegerRegisters : size > LargestInRegisters;
            if (isOnStack && large is not null)
            {
                return large;
            }

            large ??= size >= ValueSize.LargestOnStack ? parameter : null;
        }

        return null;
    }
}
