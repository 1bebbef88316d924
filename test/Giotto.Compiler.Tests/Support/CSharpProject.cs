using System.Reflection;
using System.Runtime.Loader;
using Giotto.Compiler.Source;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Giotto.Compiler.Tests.Support;

/// <summary>C# that is compiled in memory against the runtime, with E code as its resources.</summary>
internal abstract class CSharpProject
{
    protected static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    private static readonly SourceFile Usings =
        new("Usings.cs", "global using System; global using System.Linq; global using Giotto;");

    public static readonly MetadataReference[] Framework =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll")
            .Where(path => !path.Contains("Native", StringComparison.Ordinal))
            .Append(typeof(EMachine).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly CSharpProject[] _references;

    protected CSharpProject(IEnumerable<SourceFile> files, CSharpProject[] references)
    {
        _references = references;
        Input = CSharpCompilation.Create(
            $"Test{Guid.NewGuid():N}",
            files.Append(Usings).Select(file => CSharpSyntaxTree.ParseText(file.Text, ParseOptions, file.Path)),
            [.. Framework, .. references.Select(reference => reference.AsReference())],
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: NullableContextOptions.Enable,
                allowUnsafe: true,
                warningLevel: 9999));
    }

    /// <summary>The C# that was given.</summary>
    public Compilation Input { get; }

    /// <summary>The same, with whatever was generated for it.</summary>
    public abstract Compilation Output { get; }

    public static bool IsCSharp(SourceFile file) => file.Path.EndsWith(".cs", StringComparison.Ordinal);

    public static IReadOnlyList<ModuleDefinition> ModulesOf(Assembly app) =>
        (IReadOnlyList<ModuleDefinition>)app.GetType("GiottoApp")!.GetProperty("Modules")!.GetValue(null)!;

    /// <summary>The errors of the C# compiler, and its warnings in generated code.</summary>
    public List<Diagnostic> CSharpProblems() =>
    [
        .. Output.GetDiagnostics().Where(item => item.Severity == DiagnosticSeverity.Error
            || (item.Severity == DiagnosticSeverity.Warning && !Input.SyntaxTrees.Contains(item.Location.SourceTree))),
    ];

    /// <summary>Loads the project, with its references or with others that stand in for them.</summary>
    public Assembly Load(params CSharpProject[] standIns)
    {
        var context = new AssemblyLoadContext(null);
        foreach (var (reference, used) in _references.Zip(standIns.Length > 0 ? standIns : _references))
        {
            context.LoadFromStream(new MemoryStream(used.Emit(reference.Input.AssemblyName!)));
        }

        return context.LoadFromStream(new MemoryStream(Emit(Input.AssemblyName!)));
    }

    public IReadOnlyList<ModuleDefinition> LoadModules(params CSharpProject[] standIns) => ModulesOf(Load(standIns));

    protected abstract IEnumerable<(string Module, byte[] Bytes)> ECode();

    private PortableExecutableReference AsReference()
    {
        using var image = new MemoryStream();
        var result = Output.Emit(image, options: new EmitOptions(metadataOnly: true, includePrivateMembers: false));
        Assert.IsTrue(result.Success, string.Join('\n', result.Diagnostics));
        return MetadataReference.CreateFromImage(image.ToArray());
    }

    private byte[] Emit(string name)
    {
        var resources = ECode().Select(code =>
            new ResourceDescription($"Giotto/{code.Module}.ecode", () => new MemoryStream(code.Bytes), isPublic: true));
        Assert.AreEqual("", string.Join('\n', CSharpProblems()));
        using var image = new MemoryStream();
        Assert.IsTrue(Output.WithAssemblyName(name).Emit(image, manifestResources: resources).Success);
        return image.ToArray();
    }
}
