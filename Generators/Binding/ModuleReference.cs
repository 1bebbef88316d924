using Giotto.Compiler;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>A module in a referenced assembly, as its attribute describes it.</summary>
internal sealed record ModuleReference(string Name, string Contract, string Definition, string Assembly)
{
    public static EquatableArray<ModuleReference> In(Compilation compilation) => Attributes(compilation)
        .Select(item => new ModuleReference(item.Name, item.Contract, item.Definition.FullName(), item.Definition.ContainingAssembly.Name))
        .OrderBy(reference => reference.Name, StringComparer.Ordinal)
        .ToEquatable();

    /// <summary>The C# types of a referenced module's opaque types, in the order of its contract.</summary>
    public static IReadOnlyList<ITypeSymbol?> OpaqueTypes(Compilation compilation, string module) =>
        [.. Attributes(compilation).Where(item => item.Name == module).Take(1).SelectMany(item => item.Types)];

    private static IEnumerable<(string Name, string Contract, ITypeSymbol Definition, IEnumerable<ITypeSymbol?> Types)> Attributes(Compilation compilation)
    {
        var attributes = compilation.SourceModule.ReferencedAssemblySymbols
            .Where(assembly => assembly.Modules.Any(module => module.ReferencedAssemblies.Any(identity => identity.Name == "Giotto.Runtime")))
            .SelectMany(assembly => assembly.GetAttributes())
            .Where(attribute => attribute.AttributeClass is { Name: ModuleContract.AttributeName } type
                && type.ContainingNamespace.ToDisplayString() == ModuleContract.Namespace);
        foreach (var arguments in attributes.Select(attribute => attribute.ConstructorArguments))
        {
            if (arguments.Length == 4 && (arguments[0].Value, arguments[1].Value, arguments[2].Value) is (string name, string contract, ITypeSymbol definition))
            {
                yield return (name, contract, definition, arguments[3].Values.Select(type => type.Value as ITypeSymbol));
            }
        }
    }
}
