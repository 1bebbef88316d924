using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>
/// The least number of bytes in a value. The compiler knows no more: padding is the runtime's choice, and a reference
/// assembly may hide fields.
/// </summary>
internal sealed class ValueSize
{
    /// <summary>Above this, generated code keeps a value off the stack.</summary>
    public const int LargestOnStack = 1 << 16;

    /// <summary>A task's port holds two copies in one object, and .NET loads no object of 128 MiB.</summary>
    public const int Limit = 64_000_000;

    // Far above the limit, and small enough to be multiplied by any length.
    private const long Ceiling = uint.MaxValue;

    private readonly Dictionary<ITypeSymbol, long> _known = new(SymbolEqualityComparer.Default);

    /// <param name="type">Must not be nested without end.</param>
    public long Of(ITypeSymbol type)
    {
        if (!_known.TryGetValue(type, out var size))
        {
            // A struct that contains itself is an error that C# reports.
            _known[type] = 0;
            _known[type] = size = Math.Min(Ceiling, Measure(type));
        }

        return size;
    }

    private static long OfScalar(ITypeSymbol type) => type.Name switch
    {
        "Boolean" or "Byte" or "SByte" => 1,
        "Char" or "Int16" or "UInt16" or "Half" => 2,
        "Int32" or "UInt32" or "Single" or "DateOnly" => 4,
        "Decimal" or "Int128" or "UInt128" or "Guid" or "DateTimeOffset" => 16,
        _ => 8,
    };

    private static bool IsUnion(ITypeSymbol type) => type.GetMembers().OfType<IFieldSymbol>()
        .Any(field => field.GetAttributes().Any(item => item.AttributeClass?.Name == "FieldOffsetAttribute"));

    private static long Declared(ITypeSymbol type) => type.GetAttributes()
        .Where(item => item.AttributeClass?.Name == "StructLayoutAttribute")
        .SelectMany(item => item.NamedArguments)
        .FirstOrDefault(argument => argument.Key == "Size").Value.Value as int? ?? 0;

    private long Measure(ITypeSymbol type) => ValueShape.Of(type) switch
    {
        ValueShape.InlineArray array => array.Length * Of(array.Item),
        ValueShape.Wrapper { Method: "Optional" } optional => 1 + Of(optional.Item),
        ValueShape.Struct value => Math.Max(Declared(type), OfFields(value)),
        _ => OfScalar((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type),
    };

    private long OfFields(ValueShape.Struct value)
    {
        var sizes = value.Fields.Select(OfField).DefaultIfEmpty();
        return IsUnion(value.Type) ? sizes.Max() : sizes.Sum();
    }

    private long OfField(IFieldSymbol field) => field is { IsFixedSizeBuffer: true, Type: IPointerTypeSymbol pointer }
        ? field.FixedSize * Of(pointer.PointedAtType)
        : Of(field.Type);
}
