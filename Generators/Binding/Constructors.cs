using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Giotto.Generators.Binding;

/// <summary>Constructor injection without reflection: the longest constructor whose arguments can all be had is called.</summary>
internal static class Constructors
{
    /// <param name="type">The module's class.</param>
    /// <param name="given">The expression for an argument that the timing file supplies, or null.</param>
    public static IEnumerable<string> Of(INamedTypeSymbol type, Func<IParameterSymbol, string?>? given = null)
    {
        var hasRequiredMembers = type.WithBases().SelectMany(owner => owner.GetMembers())
            .Any(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });
        var usable = type.InstanceConstructors
            .Where(constructor => !type.IsAbstract && constructor.Parameters.All(parameter => CanInject(parameter, type)))
            .Where(constructor => !hasRequiredMembers || constructor.GetAttributes().Any(item => item.AttributeClass?.Name == "SetsRequiredMembersAttribute"))
            .OrderByDescending(constructor => constructor.Parameters.Length);
        foreach (var (constructor, index) in usable.Select((constructor, index) => (constructor, index)))
        {
            string Variable(IParameterSymbol parameter) => $"{parameter.Name}{index + 1}";

            var needed = constructor.Parameters
                .Where(parameter => !parameter.IsOptional && ViewedModule(parameter) is null)
                .Where(parameter => given?.Invoke(parameter) is null)
                .Select(parameter => $"link.TryGet<{parameter.Type.FullName()}>(out var {Variable(parameter)})")
                .ToList();
            var arguments = constructor.Parameters.Select(parameter =>
                given?.Invoke(parameter) is { } value ? value
                : ViewedModule(parameter) is { } module ? $"link.Inputs<{module.FullName()}>()"
                : parameter.IsOptional ? $"link.GetOr<{parameter.Type.FullName()}>({Default(parameter)})"
                : Variable(parameter));
            var creation = $"return new({string.Join(", ", arguments)});";
            yield return needed.Count == 0 ? creation : $"if ({string.Join(" && ", needed)}) {creation}";
            if (needed.Count == 0)
            {
                yield break;
            }
        }

        yield return "return null;";
    }

    private static ITypeSymbol? ViewedModule(IParameterSymbol parameter) =>
        parameter.Type is INamedTypeSymbol type && type.OriginalDefinition.ToDisplayString() == "Giotto.ModuleView<T>" ? type.TypeArguments[0] : null;

    // A parameter of the class's own type is that of a copy constructor.
    private static bool CanInject(IParameterSymbol parameter, INamedTypeSymbol owner) =>
        parameter.RefKind is RefKind.None or RefKind.In
        && parameter.Type is { IsRefLikeType: false, TypeKind: not (TypeKind.Pointer or TypeKind.FunctionPointer or TypeKind.Error) }
        && !parameter.Type.IsSameAs(owner);

    private static string Default(IParameterSymbol parameter) => (parameter.HasExplicitDefaultValue ? parameter.ExplicitDefaultValue : null) switch
    {
        null => "default",
        double real => $"({parameter.Type.FullName()})global::System.BitConverter.Int64BitsToDouble({Literal(BitConverter.DoubleToInt64Bits(real))})",
        float real => $"({parameter.Type.FullName()})global::System.BitConverter.Int64BitsToDouble({Literal(BitConverter.DoubleToInt64Bits(real))})",
        decimal exact => $"{Literal(exact)}m",
        var value => $"({parameter.Type.FullName()})({Literal(value)})",
    };

    private static string Literal(object value) => SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false) ?? "default";
}
