using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Analyzers;

internal enum DeedKind
{
    Clock,
    Randomness,
    Waiting,
    Allocation,
}

/// <summary>Something that not every function may do. <paramref name="What"/> names it for a message.</summary>
internal sealed record Deed(DeedKind Kind, string What, SyntaxNode Place);

/// <summary>What some code does beyond its parameters and variables.</summary>
internal sealed class Effects
{
    public List<Deed> Deeds { get; } = [];

    public List<FieldAccess> Accesses { get; } = [];

    /// <summary>The methods, accessors and local functions that it runs, statically or on its own object.</summary>
    public List<IMethodSymbol> Calls { get; } = [];
}
