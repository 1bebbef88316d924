using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Analyzers;

/// <summary>Adds up what a method does with all that it calls within its class. Each body is read once.</summary>
internal sealed class CallGraph(SourceIndex code)
{
    private readonly Dictionary<IMethodSymbol, Effects> _own = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<IMethodSymbol, Effects> _total = new(SymbolEqualityComparer.Default);

    public Effects EffectsOf(IMethodSymbol root)
    {
        if (_total.TryGetValue(root, out var total))
        {
            return total;
        }

        total = new Effects();
        total.Calls.Add(root);
        HashSet<IMethodSymbol> seen = new([root], SymbolEqualityComparer.Default);
        for (var index = 0; index < total.Calls.Count; index++)
        {
            var own = OwnEffectsOf(total.Calls[index]);
            total.Deeds.AddRange(own.Deeds);
            total.Accesses.AddRange(own.Accesses);
            total.Calls.AddRange(own.Calls.Select(callee => Resolve(callee, root.ContainingType)).OfType<IMethodSymbol>().Where(seen.Add));
        }

        _total[root] = total;
        return total;
    }

    /// <summary>Counts a call such as <c>_filter.Step(x)</c> as a write, if that method changes its object without a lock.</summary>
    public FieldAccess WithEffectOfCall(FieldAccess access) =>
        access.Call is { IsAbstract: false } call
        && EffectsOf(call).Accesses.Exists(inner => inner is { IsWrite: true, IsSynchronized: false, Field.IsStatic: false })
            ? access with { IsWrite = true }
            : access;

    // The method that a call means in this class, or null if it leaves the class.
    private static IMethodSymbol? Resolve(IMethodSymbol callee, INamedTypeSymbol owner)
    {
        if (!owner.WithBases().Any(type => type.OriginalDefinition.IsSameAs(callee.ContainingType)))
        {
            return null;
        }

        return owner.WithBases()
            .SelectMany(type => type.OriginalDefinition.GetMembers(callee.Name).OfType<IMethodSymbol>())
            .FirstOrDefault(method => Overrides(method, callee)) ?? callee;
    }

    private static bool Overrides(IMethodSymbol method, IMethodSymbol callee) =>
        method.OverriddenMethod?.OriginalDefinition is { } older && (older.IsSameAs(callee) || Overrides(older, callee));

    private Effects OwnEffectsOf(IMethodSymbol method)
    {
        if (!_own.TryGetValue(method, out var effects))
        {
            effects = code.BodyOf(method) is { } body ? EffectReader.Read(body, code) : new Effects();
            _own[method] = effects;
        }

        return effects;
    }
}
