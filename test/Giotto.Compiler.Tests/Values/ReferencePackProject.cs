using Giotto.Compiler.Tests.Support;
using Microsoft.CodeAnalysis;

namespace Giotto.Compiler.Tests.Values;

/// <summary>
/// A TDL project that is compiled, as a real build does it, against the framework's reference assemblies.
/// Those hide the private fields that the running framework shows.
/// </summary>
internal sealed class ReferencePackProject : CSharpProject
{
    private static readonly string Running = Path.GetDirectoryName(typeof(object).Assembly.Location)!;

    private static readonly MetadataReference[] Pack =
    [
        .. Directory.GetFiles(PackFolder(), "*.dll").Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly TestProject _project;

    public ReferencePackProject(string files, params CSharpProject[] references)
        : base([.. Baseline.Split(files).Where(IsCSharp), TestProject.GeneratorCheck], references)
    {
        _project = new TestProject(files, "App", references);
        var others = Input.References.Where(item => Path.GetDirectoryName(item.Display) != Running);
        var input = Input.WithReferences([.. Pack, .. others]);
        _project.Driver.RunGeneratorsAndUpdateCompilation(input, out var output, out var diagnostics);
        Output = output;
        BindingErrors = string.Join('\n', diagnostics);
    }

    public override Compilation Output { get; }

    public string BindingErrors { get; }

    protected override IEnumerable<(string Module, byte[] Bytes)> ECode()
    {
        Assert.AreEqual("", BindingErrors);
        return _project.CompileTdl().Modules.Select(module => (module.Code.Name, module.Bytes));
    }

    private static string PackFolder() =>
        Directory.GetDirectories(Path.Combine(Running, "..", "..", "..", "packs", "Microsoft.NETCore.App.Ref"))
            .Select(version => Path.Combine(version, "ref", "net10.0"))
            .First(Directory.Exists);
}
