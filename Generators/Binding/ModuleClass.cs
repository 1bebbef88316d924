using Giotto.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Giotto.Generators.Binding;

/// <summary>What the emitters need to know of a module's class.</summary>
/// <param name="Namespace">Empty for the global one.</param>
/// <param name="Name">Without an escape.</param>
/// <param name="Keywords">What comes before the name in a declaration of one more part.</param>
/// <param name="IsStatic">A static class has no instance, and cannot be the type argument of a typed view.</param>
/// <param name="IsPublic">Whether other assemblies see it.</param>
/// <param name="Members">The names that the user has taken.</param>
/// <param name="Constructors">Statements that each return an instance if its arguments can be had.</param>
/// <param name="Language">The project's version of C#.</param>
internal sealed record ClassShape(
    string Namespace,
    string Name,
    string Keywords,
    bool IsStatic,
    bool IsPublic,
    EquatableArray<string> Members,
    EquatableArray<string> Constructors,
    LanguageVersion Language)
{
    public bool HasExtensionSyntax => Language >= LanguageVersion.CSharp14;

    public bool HasParamsSpans => Language >= LanguageVersion.CSharp13;

    public string FullName => $"global::{Namespace}{(Namespace.Length > 0 ? "." : "")}{CSharpNames.Escape(Name)}";
}

/// <summary>The class that holds a module's functions: the user's, or where the generator is to declare one.</summary>
internal sealed class ModuleClass
{
    private static readonly string[] NestedTypeNames = ["Mode", "Ports"];

    private readonly Compilation _compilation;
    private readonly Lazy<GlobalUsings> _usings;

    public ModuleClass(Compilation compilation, string rootNamespace, string module, Lazy<GlobalUsings> usings)
    {
        _compilation = compilation;
        Module = module;
        _usings = usings;
        RootNamespace = CSharpNames.NamespaceParts(rootNamespace);
        var parts = module.Split('.');
        string[][] homes = parts.Length > 1 ? [[.. parts.Take(parts.Length - 1)]] : [RootNamespace, []];
        Symbol = homes.SelectMany(home => compilation.Assembly.GlobalNamespace.Follow([.. home, parts[^1]]))
            .OfType<INamedTypeSymbol>()
            .Where(type => type.ContainingType is null)
            .OrderBy(type => !IsPartial(type))
            .FirstOrDefault();
        Name = Symbol?.Name ?? CSharpNames.Pascal(parts[^1]);
        Namespace = Symbol is null ? homes[0] : [.. Symbol.ContainingNamespace.ToDisplayParts().Where(IsNamedNamespace).Select(part => part.Symbol!.Name)];
    }

    public string Module { get; }

    public INamedTypeSymbol? Symbol { get; }

    public string Name { get; }

    public string[] Namespace { get; }

    private string[] RootNamespace { get; }

    public string DisplayName => string.Join(".", [.. Namespace, Name]);

    public string NamespaceDescription => Namespace.Length == 0 ? "the global namespace" : $"namespace {string.Join(".", Namespace)}";

    /// <summary>Where a missing member belongs, for messages.</summary>
    public string Place => Symbol is null ? $"a new 'partial class {Name}' in {NamespaceDescription}" : $"class '{DisplayName}'";

    /// <summary>A sentence about a class of the right name in the wrong namespace, or nothing.</summary>
    public string MisplacedHint => Symbol is null
        && _compilation.GetSymbolsWithName(name => CSharpNames.Pascal(name) == Name, SymbolFilter.Type).FirstOrDefault() is { } stray
            ? $" The class '{stray.ToDisplayString()}' does not count, as it is not directly in {NamespaceDescription}."
            : "";

    /// <summary>
    /// Looks a type up from the class: in it, outwards, in the root namespace, and last through the global usings.
    /// If there is none, or more than one, <see cref="WhyNoType"/> has the error.
    /// </summary>
    public INamedTypeSymbol? FindType(string name) =>
        FindInScope(name) ?? (_usings.Value.Find(name) is [INamedTypeSymbol only] ? only : null);

    /// <summary>The error for an opaque type that <see cref="FindType"/> did not find.</summary>
    public Problem WhyNoType(string name) => _usings.Value.Find(name) switch
    {
        [] => BindingErrors.TypeMissing(CSharpNames.Pascal(name), NamespaceDescription),
        [var only] => BindingErrors.TypeLeaks(name, $"'{only.ToDisplayString()}' is not a plain struct"),
        var types => TypeErrors.Ambiguous(
            name, [.. types.Select(type => type.ToDisplayString()).OrderBy(type => type, StringComparer.Ordinal)]),
    };

    public Problem? Check()
    {
        var container = Namespace.Aggregate(
            (INamespaceSymbol?)_compilation.GlobalNamespace, (scope, part) => scope?.GetMembers(part).OfType<INamespaceSymbol>().FirstOrDefault());
        return container?.GetMembers(Name).Any(member => member.IsNamespace) == true
                ? BindingErrors.NameClash(Module, DisplayName, "a namespace")
            : Namespace.Length == 0 && Name == "GiottoApp" ? BindingErrors.NameClash(Module, DisplayName, "the generated entry point")
            : Symbol is { TypeKind: not TypeKind.Class } ? BindingErrors.ClassUnusable(Module, DisplayName, "it is not a class")
            : Symbol is not null && !IsPartial(Symbol) ? BindingErrors.ClassUnusable(Module, DisplayName, "it is not partial")
            : null;
    }

    public ClassShape Describe(IEnumerable<ITypeSymbol> usedTypes) => new(
        CSharpNames.Join(Namespace),
        Name,
        Symbol is null ? "public partial class" : Symbol.IsRecord ? "partial record" : "partial class",
        Symbol?.IsStatic == true,
        Symbol?.IsVisibleToAll() != false,
        TakenNames(usedTypes).Distinct().OrderBy(name => name, StringComparer.Ordinal).ToEquatable(),
        (Symbol is null ? ["return new();"] : Constructors.Of(Symbol)).ToEquatable(),
        ((CSharpCompilation)_compilation).LanguageVersion);

    private INamedTypeSymbol? FindInScope(string name)
    {
        var global = _compilation.GlobalNamespace;
        var depths = Enumerable.Range(0, Namespace.Length + 1).Reverse();
        IEnumerable<INamespaceOrTypeSymbol> scopes =
        [
            .. Symbol is null ? [] : new[] { Symbol },
            .. depths.SelectMany(depth => global.Follow(Namespace.Take(depth))),
            .. global.Follow(RootNamespace),
        ];
        return scopes.SelectMany(scope => scope.Follow(name.Split('.'))).OfType<INamedTypeSymbol>().FirstOrDefault();
    }

    // A generated nested type would hide a type of the same name from the user's own methods.
    // One that a global using merely offers does not count, or adding a using would rename the generated type.
    private IEnumerable<string> TakenNames(IEnumerable<ITypeSymbol> usedTypes) =>
    [
        .. Symbol.WithBases().SelectMany(type => type.GetMembers()).Select(member => member.Name),
        .. NestedTypeNames.Where(name => FindInScope(name) is not null || usedTypes.Any(type => type.Name == name)),
    ];

    private static bool IsNamedNamespace(SymbolDisplayPart part) => part.Symbol is INamespaceSymbol { IsGlobalNamespace: false };

    private static bool IsPartial(INamedTypeSymbol type) => type.DeclaringSyntaxReferences
        .Select(reference => reference.GetSyntax()).OfType<BaseTypeDeclarationSyntax>().All(part => part.Modifiers.Any(SyntaxKind.PartialKeyword));
}
