using System.Runtime.Loader;
using Giotto.Compiler.Lf.Checking;
using Giotto.Generators;
using Giotto.Generators.Lf;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Giotto.Cli;

/// <summary>Compiles the actions of LF modules in memory. They are the ones that a project's build generates.</summary>
internal static class LfBuild
{
    public static List<ModuleDefinition> Load(IReadOnlyList<LfModule> modules) => modules.Count == 0 ? [] : Compile(modules);

    // Apart, so that a run without LF does not load the C# compiler.
    private static List<ModuleDefinition> Compile(IReadOnlyList<LfModule> modules)
    {
        var framework = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        string[] references = [typeof(object).Assembly.Location, Path.Combine(framework, "System.Runtime.dll"), typeof(ModuleDefinition).Assembly.Location];
        var compilation = CSharpCompilation.Create(
            "Lf",
            modules.Select(module => CSharpSyntaxTree.ParseText(LfEmitter.Emit(module, module.File.Path, null))),
            references.Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, warningLevel: 0));
        using var image = new MemoryStream();
        if (compilation.Emit(image) is { Success: false } failed)
        {
            throw new InvalidOperationException(string.Join('\n', failed.Diagnostics.Where(item => item.Severity == DiagnosticSeverity.Error)));
        }

        image.Position = 0;
        var assembly = new AssemblyLoadContext("LF").LoadFromStream(image);
        return [.. modules.Select(module =>
            (ModuleDefinition)Activator.CreateInstance(assembly.GetType(CSharpNames.Definition(module.Name)["global::".Length..])!)!)];
    }
}
