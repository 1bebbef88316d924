using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;
using Microsoft.CodeAnalysis;

namespace Giotto.Compiler.Tests.Compatibility;

/// <summary>A project as the release built it: its own C#, its glue and its E code. No generator runs.</summary>
internal sealed class ReleasedProject : CSharpProject
{
    private readonly string _name;

    private ReleasedProject(string name, params CSharpProject[] references)
        : base([.. Read(name).Where(IsCSharp), .. Read(name, "Glue")], references) => _name = name;

    /// <summary>A TDL module and an LF module.</summary>
    public static ReleasedProject Library { get; } = new("Library");

    /// <summary>Programs in every language, which import those of the library.</summary>
    public static ReleasedProject App { get; } = new("App", Library);

    public override Compilation Output => Input;

    /// <summary>The timing files and the C# that the release was given.</summary>
    public IReadOnlyList<SourceFile> Sources => Read(_name);

    public IEnumerable<string> ECodeFiles => Directory.GetFiles(PathOf(_name, "ECode")).Order(StringComparer.Ordinal);

    public static string PathOf(params string[] parts) =>
        Repository.PathOf(["test", "Giotto.Compiler.Tests", "Released", .. parts]);

    protected override IEnumerable<(string Module, byte[] Bytes)> ECode() =>
        ECodeFiles.Select(path => (Path.GetFileNameWithoutExtension(path), File.ReadAllBytes(path)));

    private static List<SourceFile> Read(params string[] folder) =>
    [
        .. Directory.GetFiles(PathOf(folder))
            .Order(StringComparer.Ordinal)
            .Select(path => new SourceFile(Path.GetFileName(path), File.ReadAllText(path))),
    ];
}
