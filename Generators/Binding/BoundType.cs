using Giotto.ECode;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>The C# type of an opaque type, and the method that formats it.</summary>
internal sealed record BoundType(PortType Type, string Name, bool IsPublic, string Format)
{
    /// <summary>Whether generated code keeps its values off the stack.</summary>
    public bool IsLarge { get; init; }
}

internal static class PortTypes
{
    /// <summary>Null for a basic type.</summary>
    public static BoundType? Find(this IEnumerable<BoundType> opaque, PortType type) =>
        type.Kind == ValueKind.Opaque ? opaque.First(bound => bound.Type == type) : null;

    public static string NameOf(this IEnumerable<BoundType> opaque, PortType type) =>
        opaque.Find(type)?.Name ?? (type.Kind == ValueKind.Boolean ? "bool" : type.ToString());

    public static ITypeSymbol BasicType(this Compilation compilation, ValueKind kind) => compilation.GetSpecialType(kind switch
    {
        ValueKind.Byte => SpecialType.System_Byte,
        ValueKind.Short => SpecialType.System_Int16,
        ValueKind.Int => SpecialType.System_Int32,
        ValueKind.Long => SpecialType.System_Int64,
        ValueKind.Float => SpecialType.System_Single,
        ValueKind.Double => SpecialType.System_Double,
        ValueKind.Boolean => SpecialType.System_Boolean,
        ValueKind.Char => SpecialType.System_Char,
        _ => SpecialType.System_String,
    });
}
