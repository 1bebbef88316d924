using Giotto.Compiler.Source;
using Giotto.Diagnostics;

namespace Giotto.Cli.Projects;

/// <summary>Takes snapshots of projects. While nothing changes it gives the same one, with its compilation.</summary>
/// <param name="editor">The texts that stand in for files, which need not exist yet. It may change between calls.</param>
internal sealed class ProjectLoader(IReadOnlyDictionary<string, SourceFile> editor)
{
    private readonly SourceCache _cache = new();

    public DiskView Disk { get; } = new();

    public ProjectFile Read(string path) => Disk.Look(path, () => new ProjectFile(path, editor.Keys));

    public ProjectSnapshot Load(string project) => Load(project, new(Folders.PathComparer))!;

    /// <summary>Files that belong to no project. <paramref name="key"/> tells such sets apart.</summary>
    public ProjectSnapshot LoadLoose(string key, IEnumerable<string> paths)
    {
        List<Diagnostic> problems = [];
        var fresh = new ProjectSnapshot(null, _cache) { Sources = SourcesAt(paths, problems), Problems = problems };
        return Disk.Keep(key, fresh, fresh.HasInputsOf);
    }

    // A project that is still being loaded is null, which cuts a cycle of references.
    private ProjectSnapshot? Load(string path, Dictionary<string, ProjectSnapshot?> loaded)
    {
        if (!loaded.TryAdd(path, null))
        {
            return loaded[path];
        }

        var project = Read(path);
        var direct = project.Projects.Select(other => Load(other, loaded)).OfType<ProjectSnapshot>().ToList();
        var assets = Disk.Look($"assets of {path}", () => Packages.FindAssets(project));
        var packages = assets is null ? [] : Disk.Read(assets, () => Packages.AssembliesIn(assets));
        var assemblies = packages.Concat(project.Assemblies).Select(file => Disk.Read(file, () => new BuiltAssembly(file)));
        List<Diagnostic> problems = [.. project.Problems];
        var fresh = new ProjectSnapshot(project, _cache)
        {
            Sources = SourcesAt(project.Sources, problems),
            Projects = [.. direct.SelectMany(other => other.Projects.Append(other)).Distinct()],
            Assemblies = [.. assemblies.Concat(direct.SelectMany(other => other.Assemblies)).DistinctBy(item => Path.GetFileName(item.Path))],
            Problems = problems,
            NeedsRestore = project.HasPackages && assets is null,
        };
        return loaded[path] = Disk.Keep(path, fresh, fresh.HasInputsOf);
    }

    private List<SourceFile> SourcesAt(IEnumerable<string> paths, List<Diagnostic> problems)
    {
        List<SourceFile> sources = [];
        foreach (var path in paths)
        {
            var file = editor.TryGetValue(path, out var unsaved) ? new ReadFile(unsaved, []) : Disk.Read(path, () => ReadFile.At(path));
            sources.AddRange(file.Source is null ? [] : [file.Source]);
            problems.AddRange(file.Problems);
        }

        return sources;
    }

    private sealed record ReadFile(SourceFile? Source, List<Diagnostic> Problems)
    {
        public static ReadFile At(string path)
        {
            List<Diagnostic> problems = [];
            return new ReadFile(SourceReader.Read(path, problems), problems);
        }
    }
}
