using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Giotto.Generators.Handover;

internal enum RepairKind
{
    AddMethod,

    /// <summary>Adds the method in a new class.</summary>
    AddClass,
    CorrectMethod,
}

/// <summary>The change to C# that would make a function bind.</summary>
/// <param name="Kind">What to do.</param>
/// <param name="Need">The function, as in "the getter 'readHeat' of Oven.tdl".</param>
/// <param name="Method">The method to correct, or the key that the new one will have.</param>
/// <param name="Modifiers">Those of a new method. A corrected one keeps its own, and gets these too.</param>
/// <param name="Returns">The return type, or nothing if that is right.</param>
/// <param name="Parameters">The list, with its brackets.</param>
internal sealed record Repair(RepairKind Kind, string Need, MethodKey Method, string Modifiers, string Returns, string Parameters)
{
    /// <summary>What comes before the name of a new class.</summary>
    public string ClassKeywords { get; init; } = "";

    /// <summary>The path of the timing file, beside which a new class goes.</summary>
    public string TimingFile { get; init; } = "";

    /// <summary>The <see cref="HeaderOf"/> the method to correct.</summary>
    public string OldHeader { get; init; } = "";

    /// <summary>The new <c>ref</c> parameter that takes what the method used to return, or nothing.</summary>
    public string ResultParameter { get; init; } = "";

    public static string HeaderOf(MethodDeclarationSyntax method) =>
        $"{method.Modifiers} {method.ReturnType} {method.TypeParameterList}{method.ParameterList}";

    /// <summary>False once the user has changed what this would change, which the generator may not have seen yet.</summary>
    public bool IsDue(Compilation compilation)
    {
        var owner = compilation.Assembly.GetTypeByMetadataName(Method.Class);
        return Kind switch
        {
            RepairKind.AddClass => owner is null || owner.Locations.All(place => Notes.IsGenerated(place.SourceTree)),
            RepairKind.AddMethod => owner?.GetMembers(Method.Name).Length == Method.Overload,
            _ => Target(compilation) is MethodDeclarationSyntax method && HeaderOf(method) == OldHeader,
        };
    }

    /// <summary>The declaration of the method to correct, or of the class that gets a method.</summary>
    public MemberDeclarationSyntax? Target(Compilation compilation)
    {
        ISymbol? symbol = Kind == RepairKind.CorrectMethod
            ? Method.Find(compilation)
            : compilation.Assembly.GetTypeByMetadataName(Method.Class);
        return symbol?.DeclaringSyntaxReferences
            .Where(part => !Notes.IsGenerated(part.SyntaxTree))
            .OrderBy(part => Path.GetFileNameWithoutExtension(part.SyntaxTree.FilePath) != symbol.Name)
            .FirstOrDefault()?.GetSyntax() as MemberDeclarationSyntax;
    }
}
