using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Diagnostics;
using Giotto.Generators;

namespace Giotto.Cli.Projects;

/// <summary>What a project file says about timing files, and the files that it had when it was read.</summary>
internal sealed class ProjectFile
{
    private readonly ProjectXml _xml;

    /// <param name="path">A full path.</param>
    /// <param name="unsaved">Files that count as if they were on disk.</param>
    public ProjectFile(string path, IEnumerable<string> unsaved)
    {
        Path = path;
        Folder = System.IO.Path.GetDirectoryName(path)!;
        _xml = new ProjectXml(path);
        Text = _xml.Text;
        Sources = [.. Files("GiottoSource", "EnableDefaultGiottoItems", FileCompiler.IsSource, unsaved).Where(FileCompiler.IsSource)];

        // A reference for the order of builds alone gives no modules.
        Projects = [.. _xml.Items("ProjectReference")
            .Where(item => !IsFalse(item("ReferenceOutputAssembly")))
            .SelectMany(item => PathsIn(item("Include")))
            .SelectMany(Folders.Expand)
            .Where(IsProject)];
        Assemblies = [.. _xml.Items("Reference").SelectMany(item => PathsIn(item("HintPath")))];
    }

    public string Path { get; }

    public string Folder { get; }

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>Equal for projects that say the same.</summary>
    public string Text { get; }

    public IReadOnlyList<Diagnostic> Problems => _xml.Problems;

    public IReadOnlyList<string> Sources { get; }

    /// <summary>Those that it references directly.</summary>
    public IReadOnlyList<string> Projects { get; }

    /// <summary>Those that it references by their paths.</summary>
    public IReadOnlyList<string> Assemblies { get; }

    public bool HasPackages => _xml.Items("PackageReference").Any();

    public bool AllowsRaces => "true".Equals(_xml.Property("GiottoAllowRaces"), StringComparison.OrdinalIgnoreCase);

    public string RootNamespace => string.Join('.', CSharpNames.NamespaceParts(_xml.Property("RootNamespace") ?? Name));

    public IEnumerable<string> Usings => _xml.Items("Using").Select(item => item("Include")).Where(name => name.Length > 0);

    public AnalysisRequest Analysis => new(Path)
    {
        Cores = _xml.Property("GiottoCores"),
        Scheduling = _xml.Property("GiottoScheduling"),
        Spin = _xml.Property("GiottoSpin"),
        InstantCost = _xml.Property("GiottoInstantCost"),
        Placement = PathsIn(_xml.Property("GiottoPlacement") ?? "").FirstOrDefault(),
        Delay = _xml.Property("GiottoNetworkDelay"),
        Gaps = Settings("GiottoEventGap", "Min"),
        Chains = Settings("GiottoLatencyBudget", "Max"),
    };

    public static bool IsProject(string path) => path.EndsWith(".csproj", StringComparison.OrdinalIgnoreCase);

    public bool Silences(Problem problem) => !problem.IsError
        && (_xml.Property("NoWarn") ?? "").Split([';', ','], StringSplitOptions.TrimEntries).Contains(problem.Code);

    /// <summary>Looks for the C# files now.</summary>
    public List<string> FindCSharpFiles() =>
        Files("Compile", "EnableDefaultCompileItems", path => path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase), []);

    private static bool IsFalse(string? value) => "false".Equals(value, StringComparison.OrdinalIgnoreCase);

    private static string[] Split(string list) => list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private List<string> Settings(string type, string value) =>
        [.. _xml.Items(type).SelectMany(item => Split(item("Include")).Select(name => $"{name}={item(value)}"))];

    private IEnumerable<string> PathsIn(string list) => Split(list)
        .Where(path => !path.Contains("$(", StringComparison.Ordinal) && !path.Contains("@(", StringComparison.Ordinal))
        .Select(path => Uri.UnescapeDataString(path).Replace('\\', '/').Replace("\0", "", StringComparison.Ordinal))
        .Select(path => System.IO.Path.GetFullPath(path, Folder));

    private List<string> Files(string type, string defaultsSwitch, Func<string, bool> isDefault, IEnumerable<string> unsaved)
    {
        IEnumerable<string> Without(IEnumerable<string> paths, string patterns)
        {
            var matchers = PathsIn(patterns).Select(Folders.Matcher).ToList();
            return paths.Where(path => !matchers.Exists(matches => matches(path)));
        }

        var hasDefaults = !IsFalse(_xml.Property("EnableDefaultItems")) && !IsFalse(_xml.Property(defaultsSwitch));
        var present = hasDefaults ? Folders.SourcesBelow(Folder).Concat(unsaved.Where(path => Folders.WouldTake(Folder, path))) : [];
        var defaults = present.Where(isDefault).Distinct(Folders.PathComparer);
        List<string> files = [.. Without(defaults, _xml.Property("DefaultItemExcludes") ?? "")];
        foreach (var item in _xml.Items(type))
        {
            var included = Without(PathsIn(item("Include")).SelectMany(Folders.Expand), item("Exclude"));
            files = [.. Without(files, item("Remove")).Union(included, Folders.PathComparer)];
        }

        return files;
    }
}
