using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>Finds the public properties that stand for the hidden fields of a struct.</summary>
internal static class ConstructorParts
{
    /// <summary>
    /// The members that have the names and types of a constructor's parameters, in their order, or none. The longest
    /// such constructor is the likeliest to say all.
    /// </summary>
    public static List<Part> Of(INamedTypeSymbol type) => type.InstanceConstructors
        .Where(constructor => IsUsable(constructor) && !HasRequiredMembers(type))
        .OrderByDescending(constructor => constructor.Parameters.Length)
        .Select(constructor => constructor.Parameters.Select(parameter => PartFor(parameter, type)).ToList())
        .FirstOrDefault(parts => parts.TrueForAll(part => part is not null) && parts.Distinct().Count() == parts.Count)
        ?.ConvertAll(part => part!) ?? [];

    private static bool HasRequiredMembers(INamedTypeSymbol type) => type.GetMembers()
        .Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });

    // The use of an obsolete or experimental member can be an error.
    private static bool IsUsable(ISymbol member) =>
        member is { DeclaredAccessibility: Accessibility.Public, IsStatic: false }
        && !member.GetAttributes()
            .Any(item => item.AttributeClass?.Name is "ObsoleteAttribute" or "ExperimentalAttribute");

    private static Part? PartFor(IParameterSymbol parameter, INamedTypeSymbol type) =>
        parameter is { RefKind: RefKind.None or RefKind.In, Type.IsUnmanagedType: true }
            ? type.GetMembers()
                .Where(member => member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase))
                .Where(member => IsUsable(member) && parameter.Type.IsSameAs(ReadableType(member)))
                .Select(member => new Part(member.Name, parameter.Type))
                .FirstOrDefault()
            : null;

    private static ITypeSymbol? ReadableType(ISymbol member) => member switch
    {
        IPropertySymbol { IsIndexer: false, GetMethod: { } getter } property when IsUsable(getter) => property.Type,
        IFieldSymbol field => field.Type,
        _ => null,
    };

    public sealed record Part(string Name, ITypeSymbol Type);
}
