using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Giotto.Compiler.Tests.Architecture;

/// <summary>
/// A top-level type, and where its source is. Namespaces do not tell that, since public types keep theirs.
/// </summary>
/// <param name="Project">The name of the project's folder.</param>
/// <param name="Folder">The path within the project, with slashes, or "" for its root.</param>
/// <param name="FullName">As in metadata, such as <c>Giotto.Simulation`1</c>.</param>
internal sealed record SourceType(string Project, string Folder, string FullName)
{
    public string Name => FullName[(FullName.LastIndexOf('.') + 1)..];

    /// <summary>The types of a project. One whose parts are in several folders is listed for each.</summary>
    public static IEnumerable<SourceType> In(string project) => (
        from path in Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)
        let folder = Path.GetDirectoryName(Path.GetRelativePath(project, path))!.Replace('\\', '/')
        where folder.Split('/')[0] is not ("bin" or "obj")
        from name in NamesIn(CSharpSyntaxTree.ParseText(File.ReadAllText(path)).GetRoot(), prefix: "")
        select new SourceType(Path.GetFileName(project), folder, name)).Distinct();

    /// <summary>Whether it is in this folder or below it. Nothing is below the root.</summary>
    public bool IsIn(string folder) => Folder == folder || Folder.StartsWith($"{folder}/", StringComparison.Ordinal);

    public override string ToString() => Folder.Length == 0 ? $"{Project}/{Name}" : $"{Project}/{Folder}/{Name}";

    private static IEnumerable<string> NamesIn(SyntaxNode parent, string prefix) =>
        parent.ChildNodes().SelectMany(node => node switch
        {
            BaseNamespaceDeclarationSyntax space => NamesIn(space, $"{prefix}{space.Name}."),
            TypeDeclarationSyntax type => [prefix + MetadataName(type.Identifier, type.Arity)],
            DelegateDeclarationSyntax type => [prefix + MetadataName(type.Identifier, type.Arity)],
            EnumDeclarationSyntax type => [prefix + type.Identifier.ValueText],
            _ => [],
        });

    private static string MetadataName(SyntaxToken name, int arity) =>
        arity == 0 ? name.ValueText : $"{name.ValueText}`{arity}";
}
