using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;

namespace Giotto.Cli.Projects;

/// <summary>The FILES of a command, with each folder and each project replaced by its timing files.</summary>
internal sealed class GivenFiles
{
    private readonly List<ProjectFile> _projects = [];

    public GivenFiles(IEnumerable<string> words)
    {
        foreach (var word in words)
        {
            if (Directory.Exists(word) || (ProjectFile.IsProject(word) && File.Exists(word)))
            {
                AddFilesOf(word);
            }
            else if (ProjectFile.IsProject(word))
            {
                Problems.Add(Diagnostic.About(word, ProjectErrors.CannotRead("there is no such file")));
            }
            else
            {
                Paths.Add(word);
            }
        }

        Paths = [.. Paths.DistinctBy(FullPath, Folders.PathComparer)];
    }

    public List<string> Paths { get; } = [];

    public List<Diagnostic> Problems { get; } = [];

    /// <summary>The project whose settings count. It is null unless exactly one was given.</summary>
    public ProjectFile? OnlyProject => _projects is [var only] ? only : null;

    /// <summary>Adds what the given projects reference, except projects whose sources were given too.</summary>
    public void AddReferencesTo(FileCompiler compiler)
    {
        if (_projects.Count == 0)
        {
            return;
        }

        var loader = new ProjectLoader(new Dictionary<string, SourceFile>());
        var snapshots = _projects.ConvertAll(project => loader.Load(project.Path));
        var given = Paths.Select(FullPath).ToHashSet(Folders.PathComparer);
        foreach (var project in snapshots.SelectMany(snapshot => snapshot.Projects).Distinct())
        {
            if (!project.Sources.Any(source => given.Contains(source.Path)))
            {
                project.Quick.Diagnostics.Where(item => item.Problem.IsError).ToList().ForEach(compiler.Report);
                project.AddTo(compiler.References);
            }
        }

        foreach (var assembly in snapshots.SelectMany(snapshot => snapshot.Assemblies).DistinctBy(item => Path.GetFileName(item.Path)))
        {
            assembly.AddTo(compiler.References);
        }
    }

    private static string FullPath(string path) => File.Exists(path) ? Path.GetFullPath(path) : path;

    // A folder with one project stands for that project, as it does for 'dotnet build', unless the project takes no timing file.
    private void AddFilesOf(string word)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(word));
        var projects = Directory.Exists(full) ? Folders.FilesIn(full).FindAll(ProjectFile.IsProject) : [full];
        var project = projects is [var only] ? new ProjectFile(only, []) : null;
        var isProject = project is { Sources.Count: > 0 } || !Directory.Exists(full);
        var files = isProject ? project!.Sources : Folders.SourcesBelow(full).FindAll(FileCompiler.IsSource);
        if (project is not null && !_projects.Exists(other => Folders.PathComparer.Equals(other.Path, project.Path)))
        {
            _projects.Add(project);
            Problems.AddRange(project.Problems);
        }

        if (files.Count == 0 && project is not ({ Projects.Count: > 0 } or { HasPackages: true }))
        {
            Problems.Add(Diagnostic.About(word, ProjectErrors.CannotRead("it has no timing files")));
        }

        Paths.AddRange(files.Select(file => Path.IsPathRooted(word) ? file : Path.GetRelativePath(".", file)));
    }
}
