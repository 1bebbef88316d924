using Giotto.Cli.Projects;
using Giotto.Compiler.Source;
using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Giotto.Cli.Lsp.Features;

/// <summary>The class of a module, and the generator's own way to look names up from it.</summary>
internal sealed record ModuleCode(ModuleClass Class, FunctionBinder Functions);

/// <summary>The declarations in the C# files of projects, as they are saved. Nothing is read until it is asked for.</summary>
internal sealed class CSharpProjects
{
    private readonly Lock _lock = new();
    private readonly DiskView _disk = new();

    public static IEnumerable<Place> PlacesOf(IEnumerable<ISymbol?> symbols) =>
        from symbol in symbols.OfType<ISymbol>()
        from location in symbol.Locations
        where location.IsInSource
        let file = new SourceFile(location.SourceTree!.FilePath, location.SourceTree.ToString())
        select new Place(file, new TextSpan(location.SourceSpan.Start, location.SourceSpan.End));

    /// <summary>A module of this project, or of one that it references.</summary>
    public ModuleCode CodeOf(ProjectSnapshot project, string module)
    {
        var home = project.Projects.FirstOrDefault(other => other.Quick.Units.Any(unit => unit.Scope.Name == module)) ?? project;
        lock (_lock)
        {
            _disk.Refresh();
            var compilation = Compile(home).AddReferences(home.Projects.Select(other => Compile(other).ToMetadataReference()));
            var found = new ModuleClass(compilation, home.Project?.RootNamespace ?? "", module, new(() => new GlobalUsings(compilation)));
            return new ModuleCode(found, new FunctionBinder(compilation, found));
        }
    }

    /// <summary>The paths of the files that have an identifier.</summary>
    public List<string> FilesNaming(ProjectSnapshot project, string identifier)
    {
        lock (_lock)
        {
            _disk.Refresh();
            return [.. TreesOf(project)
                .Where(tree => tree.GetRoot().DescendantTokens().Any(token => token.IsKind(SyntaxKind.IdentifierToken) && token.ValueText == identifier))
                .Select(tree => tree.FilePath)];
        }
    }

    private static SyntaxTree Parse(string path) => CSharpSyntaxTree.ParseText(SourceReader.Read(path, [])?.Text ?? "", path: path);

    private CSharpCompilation Compile(ProjectSnapshot project) => CSharpCompilation.Create(
        project.Project?.Name ?? "Loose",
        [.. TreesOf(project), CSharpSyntaxTree.ParseText(string.Concat(project.Project?.Usings.Select(name => $"global using {name};") ?? []))]);

    // Files without a project have the C# files beside them.
    private IEnumerable<SyntaxTree> TreesOf(ProjectSnapshot project)
    {
        var folders = project.Sources.Select(source => source.Path).Where(Path.IsPathRooted).Select(Path.GetDirectoryName).Distinct();
        var paths = project.Project?.FindCSharpFiles()
            ?? folders.SelectMany(folder => Folders.FilesIn(folder!)).Where(path => path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase));
        return paths.Select(path => _disk.Read(path, () => Parse(path)));
    }
}
