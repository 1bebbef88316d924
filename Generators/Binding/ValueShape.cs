using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>How a C# type is made, as far as copying and tracing it go.</summary>
internal abstract record ValueShape(ITypeSymbol Type)
{
    /// <summary>The types of its items or fields.</summary>
    public IEnumerable<ITypeSymbol> Parts => this switch
    {
        Wrapper wrapper => [wrapper.Item],
        InlineArray array => [array.Item],
        Struct value => value.Fields.Select(part => part.Type),
        _ => [],
    };

    public static ValueShape Of(ITypeSymbol type) => type switch
    {
        { SpecialType: SpecialType.System_Boolean } => new Scalar(type, "Boolean"),
        { SpecialType: SpecialType.System_Char } => new Scalar(type, "Character"),
        { SpecialType: SpecialType.System_String } => new Scalar(type, "Text"),
        { SpecialType: (>= SpecialType.System_SByte and <= SpecialType.System_Double) or SpecialType.System_IntPtr or SpecialType.System_UIntPtr } =>
            new Scalar(type, "Number"),
        { TypeKind: TypeKind.Enum } => new Scalar(type, "Enumeration"),
        INamedTypeSymbol { TypeKind: TypeKind.Struct, IsRefLikeType: false } value => OfStruct(value),
        _ => new Shared(type),
    };

    private static ValueShape OfStruct(INamedTypeSymbol type)
    {
        var fields = type.GetMembers().OfType<IFieldSymbol>()
            .Where(field => !field.IsStatic && (!type.IsTupleType || field.Name == "Rest" || IsStoredElement(field)))
            .ToList();
        var inlineLength = type.GetAttributes().FirstOrDefault(item => item.AttributeClass?.Name == "InlineArrayAttribute")?.ConstructorArguments[0].Value;
        return type.OriginalDefinition.ToDisplayString() switch
        {
            "System.Half" or "System.Int128" or "System.UInt128" => new Scalar(type, "Number"),
            "System.TimeSpan" or "System.DateTime" or "System.DateTimeOffset" or "System.DateOnly" or "System.TimeOnly"
                or "System.Guid" => new Scalar(type, "Standard"),
            "System.Collections.Immutable.ImmutableArray<T>" => new Wrapper(type, "List", type.TypeArguments[0]),
            _ when type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T => new Wrapper(type, "Optional", type.TypeArguments[0]),
            _ when inlineLength is int length && fields.Count == 1 => new InlineArray(type, fields[0].Type, length),
            _ when type.GetMembers().Any(member => member is IEventSymbol { IsStatic: false }) && !type.IsUnmanagedType => new Shared(type),
            _ => new Struct(type, fields),
        };
    }

    // A tuple also lists its elements under their given names, and those that its field Rest holds.
    private static bool IsStoredElement(IFieldSymbol field) =>
        field.IsSameAs(field.CorrespondingTupleField) && field.Name is ['I', 't', 'e', 'm', >= '1' and <= '7'];

    /// <summary>A type that the runtime's method of this name writes and reads.</summary>
    public sealed record Scalar(ITypeSymbol Type, string Method) : ValueShape(Type);

    public sealed record Wrapper(ITypeSymbol Type, string Method, ITypeSymbol Item) : ValueShape(Type);

    public sealed record InlineArray(ITypeSymbol Type, ITypeSymbol Item, int Length) : ValueShape(Type);

    public sealed record Struct(ITypeSymbol Type, IReadOnlyList<IFieldSymbol> Fields) : ValueShape(Type);

    /// <summary>A reference or a pointer, whose copies share something.</summary>
    public sealed record Shared(ITypeSymbol Type) : ValueShape(Type);
}
