using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Loader;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Generators;
using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;

namespace Giotto.Compiler.Tests.Support;

/// <summary>A project built in memory as the SDK builds one: the compiler, the generator, then C# with the E code as resources.</summary>
internal sealed class TestProject
{
    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] Framework =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll")
            .Where(path => !path.Contains("Native", StringComparison.Ordinal))
            .Append(typeof(EMachine).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly IReadOnlyList<SourceFile> _files;
    private readonly TestProject[] _references;

    public TestProject(IReadOnlyList<SourceFile> files, string rootNamespace = "App", params TestProject[] references)
    {
        (_files, _references) = (files, references);
        var trees = files.Where(file => file.Path.EndsWith(".cs", StringComparison.Ordinal))
            .Append(new SourceFile("Usings.cs", "global using System; global using System.Linq; global using Giotto;"))
            .Append(new SourceFile("Check.cs", File.ReadAllText(Repository.PathOf("Sdk", "GeneratorCheck.cs"))))
            .Select(file => CSharpSyntaxTree.ParseText(file.Text, ParseOptions, file.Path));
        Input = CSharpCompilation.Create(
            $"Test{Guid.NewGuid():N}",
            trees,
            [.. Framework, .. references.Select(reference => reference.AsReference())],
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, allowUnsafe: true, warningLevel: 9999));
        Texts = [.. files.Where(file => !file.Path.EndsWith(".cs", StringComparison.Ordinal)).Select(file => new Text(file))];
        Driver = CSharpGeneratorDriver
            .Create([new GiottoGenerator().AsSourceGenerator()], Texts, ParseOptions,
                new Options(rootNamespace), new(default, trackIncrementalGeneratorSteps: true))
            .RunGeneratorsAndUpdateCompilation(Input, out var output, out var diagnostics);
        (Output, BindingDiagnostics) = (output, diagnostics);
    }

    public TestProject(string files, string rootNamespace = "App", params TestProject[] references)
        : this(Baseline.Split(files), rootNamespace, references)
    {
    }

    public Compilation Input { get; }

    public Compilation Output { get; }

    public IReadOnlyList<AdditionalText> Texts { get; }

    public GeneratorDriver Driver { get; }

    public ImmutableArray<Diagnostic> BindingDiagnostics { get; }

    /// <summary>Changes the E code before it is embedded; null leaves a file out.</summary>
    public Func<string, byte[], byte[]?> Tamper { get; init; } = (_, bytes) => bytes;

    public TdlCompilation CompileTdl() => TdlCompiler.Compile(
        _files.Where(file => file.Path.EndsWith(".tdl", StringComparison.Ordinal)).Select(TdlCompiler.Parse),
        ModuleReference.Decode(ModuleReference.In(Input)));

    public string Generated(string name) => Driver.GetRunResult().Results[0].GeneratedSources.Single(source => source.HintName == name).SourceText.ToString();

    /// <summary>The errors of the C# compiler, and its warnings in generated code.</summary>
    public List<Diagnostic> CSharpProblems() =>
    [
        .. Output.GetDiagnostics().Where(item => item.Severity == DiagnosticSeverity.Error
            || (item.Severity == DiagnosticSeverity.Warning && !Input.SyntaxTrees.Contains(item.Location.SourceTree))),
    ];

    /// <summary>Loads the project, with its references or with others that stand in for them.</summary>
    public Assembly Load(params TestProject[] standIns)
    {
        var context = new AssemblyLoadContext(null);
        foreach (var (reference, used) in _references.Zip(standIns.Length > 0 ? standIns : _references))
        {
            context.LoadFromStream(new MemoryStream(used.Emit(reference.Input.AssemblyName!)));
        }

        return context.LoadFromStream(new MemoryStream(Emit(Input.AssemblyName!)));
    }

    public IReadOnlyList<ModuleDefinition> LoadModules(params TestProject[] standIns) =>
        (IReadOnlyList<ModuleDefinition>)Load(standIns).GetType("GiottoApp")!.GetProperty("Modules")!.GetValue(null)!;

    /// <summary>Calls the project's <c>Probe.Run()</c>.</summary>
    public string Probe() => (string)Load().GetType("Probe")!.GetMethod("Run")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [], null)!;

    private PortableExecutableReference AsReference()
    {
        using var image = new MemoryStream();
        Assert.IsTrue(Output.Emit(image, options: new EmitOptions(metadataOnly: true, includePrivateMembers: false)).Success);
        return MetadataReference.CreateFromImage(image.ToArray());
    }

    private byte[] Emit(string name)
    {
        var tdl = CompileTdl();
        var others = new FileCompiler(allowsRaces: true);
        _files.Where(file => Path.GetExtension(file.Path) is not (".tdl" or ".cs")).ToList().ForEach(others.Add);
        ModuleReference.In(Input).ToList().ForEach(module => others.References.AddContract(module.Assembly, module.Name, module.Contract));
        var files = others.Compile();
        var modules = tdl.Modules.Select(module => (module.Code.Name, module.Bytes)).Concat(files.Select(file => (Name: file.Name[..^6], file.Bytes)));
        Assert.AreEqual("", string.Join('\n', others.Diagnostics.Where(item => item.Problem.IsError)));
        Assert.AreEqual("", string.Join('\n', [.. tdl.Diagnostics, .. BindingDiagnostics, .. CSharpProblems()]));
        var resources =
            from module in modules
            let bytes = Tamper(module.Name, module.Bytes)
            where bytes is not null
            select new ResourceDescription($"Giotto/{module.Name}.ecode", () => new MemoryStream(bytes), isPublic: true);
        using var image = new MemoryStream();
        Assert.IsTrue(Output.WithAssemblyName(name).Emit(image, manifestResources: resources).Success);
        return image.ToArray();
    }

    public sealed class Text(SourceFile file) : AdditionalText
    {
        public override string Path => file.Path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(file.Text);
    }

    private sealed class Options(string rootNamespace) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Values(rootNamespace);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;

        private sealed class Values(string rootNamespace) : AnalyzerConfigOptions
        {
            public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
                (value = key == "build_property.RootNamespace" ? rootNamespace : null) is not null;
        }
    }
}
