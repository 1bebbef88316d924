using Giotto.Compiler.Source;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Giotto.Generators.Binding;

/// <summary>Works out what a code fix must write for one function that does not bind.</summary>
internal sealed class RepairPlanner(Compilation compilation, ModuleClass home, Signature wanted, SourceFile file)
{
    private readonly string[] _path = wanted.Name.Split('.');

    private string Need => $"the {wanted.Role} '{wanted.Name}' of {file.Name}";

    /// <summary>Null where the method cannot be added: the class is a library's, or has one with these parameters.</summary>
    public Repair? Add(INamedTypeSymbol? owner)
    {
        var name = CSharpNames.Pascal(_path[^1]);
        if (owner is null)
        {
            return AddClass(name);
        }

        var namesakes = owner.GetMembers(name);
        var isTaken = name == owner.Name || namesakes.Any(member => member is not IMethodSymbol method || HasWantedTypes(method));
        return isTaken || !owner.ContainingAssembly.IsSameAs(compilation.Assembly)
            ? null
            : Stub(RepairKind.AddMethod, new(owner.FullMetadataName(), name, namesakes.Length), owner.IsSameAs(home.Symbol));
    }

    /// <summary>Null where the signature is not this method's alone to choose.</summary>
    public Repair? Correct(IMethodSymbol method, INamedTypeSymbol owner)
    {
        if (method is { IsOverride: true } or { IsVirtual: true } or { IsAbstract: true } or { IsPartialDefinition: true }
            || !method.ContainingAssembly.IsSameAs(compilation.Assembly)
            || method.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() is not MethodDeclarationSyntax syntax)
        {
            return null;
        }

        var parameters = new ParameterCorrection(wanted, method, syntax);
        var isAccessible = compilation.IsSymbolAccessibleWithin(method, home.Symbol ?? (ISymbol)compilation.Assembly);
        string?[] modifiers =
        [
            isAccessible ? null : "internal",
            owner.IsSameAs(home.Symbol) ? null : "static",
            wanted.IsAsync && method.IsAsync ? "async" : null,
        ];
        var returns = wanted.Returns.Accepts(method.ReturnType) ? "" : wanted.Returns.Code;
        return new Repair(
            RepairKind.CorrectMethod, Need, MethodKey.Of(method), string.Join(" ", modifiers.OfType<string>()), returns, parameters.List)
        {
            OldHeader = Repair.HeaderOf(syntax),
            ResultParameter = parameters.ResultParameter,
        };
    }

    private Repair? AddClass(string method)
    {
        string[] qualifier = [.. _path.Take(_path.Length - 1).Select(CSharpNames.Pascal)];
        var name = qualifier.Length switch
        {
            0 => home.DisplayName,
            1 => string.Join(".", [.. home.Namespace, qualifier[0]]),
            _ => string.Join(".", qualifier),
        };
        var isNested = qualifier.Length > 1 && home.FindType(string.Join(".", _path.Take(_path.Length - 2))) is not null;
        if (isNested || name.Split('.')[^1] == method)
        {
            return null;
        }

        var isHome = name == home.DisplayName;
        return Stub(RepairKind.AddClass, new(name, method, 0), isHome) with
        {
            ClassKeywords = isHome ? "public partial class" : "internal static class",
            TimingFile = file.Path,
        };
    }

    private Repair Stub(RepairKind kind, MethodKey method, bool isHome)
    {
        var isStatic = home.Symbol?.IsStatic == true || wanted.IsTask;
        var modifiers = !isHome ? "internal static" : isStatic ? "private static" : "private";
        var names = new NameTable([]);
        var parameters = wanted.Parameters.Select(parameter => parameter.Declaration(names.Claim(parameter.Name)));
        return new Repair(kind, Need, method, modifiers, wanted.Returns.Code, $"({string.Join(", ", parameters)})");
    }

    private bool HasWantedTypes(IMethodSymbol method) =>
        method.Parameters.Length == wanted.Parameters.Count
        && wanted.Parameters.Zip(method.Parameters, (port, found) => port.Type.Accepts(found.Type)).All(fits => fits);
}
