using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Generators;
using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Giotto.Compiler.Tests.Support;

/// <summary>A project built in memory as the SDK builds one: the compiler, the generator, then C# with the E code as resources.</summary>
internal sealed class TestProject : CSharpProject
{
    private readonly IReadOnlyList<SourceFile> _files;

    public TestProject(IReadOnlyList<SourceFile> files, string rootNamespace = "App", params CSharpProject[] references)
        : base([.. files.Where(IsCSharp), GeneratorCheck], references)
    {
        _files = files;
        Texts = [.. files.Where(file => !IsCSharp(file)).Select(file => new Text(file))];
        Driver = CSharpGeneratorDriver
            .Create([new GiottoGenerator().AsSourceGenerator()], Texts, ParseOptions,
                new Options(rootNamespace), new(default, trackIncrementalGeneratorSteps: true))
            .RunGeneratorsAndUpdateCompilation(Input, out var output, out var diagnostics);
        Output = output;
        BindingDiagnostics = [.. diagnostics.Where(item => !item.Id.StartsWith("GIO8", StringComparison.Ordinal))];
        Mistakes = [.. diagnostics.Except(BindingDiagnostics)];
    }

    public TestProject(string files, string rootNamespace = "App", params CSharpProject[] references)
        : this(Baseline.Split(files), rootNamespace, references)
    {
    }

    public override Compilation Output { get; }

    public IReadOnlyList<AdditionalText> Texts { get; }

    public GeneratorDriver Driver { get; }

    public ImmutableArray<Diagnostic> BindingDiagnostics { get; }

    /// <summary>The generator's warnings about likely mistakes.</summary>
    public ImmutableArray<Diagnostic> Mistakes { get; }

    /// <summary>Changes the E code before it is embedded; null leaves a file out.</summary>
    public Func<string, byte[], byte[]?> Tamper { get; init; } = (_, bytes) => bytes;

    public static SourceFile GeneratorCheck =>
        new("Check.cs", File.ReadAllText(Repository.PathOf("Sdk", "GeneratorCheck.cs")));

    public TdlCompilation CompileTdl() => TdlCompiler.Compile(
        _files.Where(file => file.Path.EndsWith(".tdl", StringComparison.Ordinal)).Select(TdlCompiler.Parse),
        TdlReferences.Decode(ModuleReference.In(Input)));

    public string Generated(string name) => Driver.GetRunResult().Results[0].GeneratedSources.Single(source => source.HintName == name).SourceText.ToString();

    /// <summary>Calls the project's <c>Probe.Run()</c>.</summary>
    public string Probe() => (string)Load().GetType("Probe")!.GetMethod("Run")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [], null)!;

    protected override IEnumerable<(string Module, byte[] Bytes)> ECode()
    {
        var tdl = CompileTdl();
        var others = new FileCompiler(allowsRaces: true);
        _files.Where(file => Path.GetExtension(file.Path) is not (".tdl" or ".cs")).ToList().ForEach(others.Add);
        ModuleReference.In(Input).ToList().ForEach(module => others.References.AddContract(module.Assembly, module.Name, module.Contract));
        var files = others.Compile();
        var modules = tdl.Modules.Select(module => (module.Code.Name, module.Bytes)).Concat(files.Select(file => (Name: file.Name[..^6], file.Bytes)));
        Assert.AreEqual("", string.Join('\n', others.Diagnostics.Where(item => item.Problem.IsError)));
        Assert.AreEqual("", string.Join('\n', [.. tdl.Diagnostics, .. BindingDiagnostics]));
        return
            from module in modules
            let bytes = Tamper(module.Name, module.Bytes)
            where bytes is not null
            select (module.Name, bytes);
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
