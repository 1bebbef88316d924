using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

internal static class Symbols
{
    /// <summary>The name that means this type from anywhere.</summary>
    public static string FullName(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <summary>The name by which <c>GetTypeByMetadataName</c> finds this type.</summary>
    public static string FullMetadataName(this INamespaceOrTypeSymbol symbol) => symbol.ContainingSymbol switch
    {
        INamedTypeSymbol outer => $"{outer.FullMetadataName()}+{symbol.MetadataName}",
        INamespaceSymbol { IsGlobalNamespace: false } scope => $"{scope.FullMetadataName()}.{symbol.MetadataName}",
        _ => symbol.MetadataName,
    };

    public static bool IsSameAs(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    public static bool IsVisibleToAll(this ITypeSymbol type) =>
        type.DeclaredAccessibility == Accessibility.Public
        && type.ContainingType?.IsVisibleToAll() != false
        && (type as INamedTypeSymbol)?.TypeArguments.All(IsVisibleToAll) != false;

    public static IEnumerable<INamedTypeSymbol> WithBases(this INamedTypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            yield return type;
        }
    }

    /// <summary>The namespaces and types that a dotted path leads to from here, each part as written or in PascalCase.</summary>
    public static IEnumerable<INamespaceOrTypeSymbol> Follow(this INamespaceOrTypeSymbol start, IEnumerable<string> path) =>
        path.Aggregate<string, IEnumerable<INamespaceOrTypeSymbol>>([start], (scopes, part) =>
            from scope in scopes
            from name in CSharpNames.Spellings(part)
            from member in scope.GetMembers(name).OfType<INamespaceOrTypeSymbol>()
            where member is not INamedTypeSymbol { Arity: > 0 } and not INamedTypeSymbol { IsFileLocal: true }
            select member);
}
