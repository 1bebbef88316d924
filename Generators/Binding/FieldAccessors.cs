using Giotto.Generators.Emitting;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>Declares the methods by which generated code reaches a struct's private fields.</summary>
internal static class FieldAccessors
{
    private const string Attribute = "global::System.Runtime.CompilerServices.UnsafeAccessor";

    private static readonly SymbolDisplayFormat WithConstraints = SymbolDisplayFormat.FullyQualifiedFormat
        .AddGenericsOptions(SymbolDisplayGenericsOptions.IncludeTypeConstraints);

    /// <summary>
    /// Whether the fields of this generic struct can have accessors. The framework's reference assemblies are written
    /// by hand, so a field that they show need not exist. .NET 8 has no generic accessors at all.
    /// </summary>
    public static bool CanReachGeneric(INamedTypeSymbol type, Compilation compilation) =>
        compilation.ObjectType.ContainingAssembly.Identity.Version.Major >= 9
        && type.ContainingType?.IsGenericType != true
        && type.ContainingNamespace.ToDisplayString().Split('.')[0] != "System";

    /// <returns>A member with this name, and the expression that names its method.</returns>
    public static (string Declaration, string Method) For(IFieldSymbol field, string name)
    {
        var owner = field.ContainingType;
        if (!owner.IsGenericType)
        {
            return (Accessor("private", field, name), name);
        }

        // The runtime matches the field by the type parameters of the accessor's class, and by their constraints.
        var definition = owner.OriginalDefinition;
        var parameters = string.Join(", ", definition.TypeParameters.Select(parameter => parameter.FullName()));
        var constraints = definition.ToDisplayString(WithConstraints)[definition.FullName().Length..];
        var method = Accessor("public", field.OriginalDefinition, "Of").Replace("\n", "\n    ");
        var arguments = string.Join(", ", owner.TypeArguments.Select(argument => argument.FullName()));
        var header = $"private static class {name}<{parameters}>{constraints}";
        return ($"{header}\n{{\n    {method}\n}}", $"{name}<{arguments}>.Of");
    }

    private static string Accessor(string access, IFieldSymbol field, string name) =>
        $"[{Attribute}({Attribute}Kind.Field, Name = {Known.Literal(field.Name)})]\n"
        + $"{access} static extern ref {field.Type.FullName()} {name}(ref {field.ContainingType.FullName()} value);";
}
