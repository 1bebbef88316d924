using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Diagnostics;

namespace Giotto.Cli.Projects;

/// <summary>All that one compilation reads, at one moment. It never changes, so any thread may use it.</summary>
internal sealed class ProjectSnapshot
{
    private readonly Lazy<FileCompiler> _quick;

    /// <param name="project">Null for files that belong to no project.</param>
    /// <param name="cache">For the quick compilation.</param>
    public ProjectSnapshot(ProjectFile? project, SourceCache cache)
    {
        Project = project;
        Cache = cache;
        _quick = new(() => Compile(new FileCompiler
        {
            TrustsSources = true,
            ReportsMistakes = true,
            RecordsMeanings = true,
            BuildsGlue = project is not null,
            Cache = cache,
        }));
    }

    public ProjectFile? Project { get; }

    public SourceCache Cache { get; }

    public required IReadOnlyList<SourceFile> Sources { get; init; }

    /// <summary>The projects that it references, directly or not. They are compiled from their sources.</summary>
    public IReadOnlyList<ProjectSnapshot> Projects { get; init; } = [];

    public IReadOnlyList<BuiltAssembly> Assemblies { get; init; } = [];

    /// <summary>About files that could not be read.</summary>
    public IReadOnlyList<Diagnostic> Problems { get; init; } = [];

    /// <summary>Whether it has packages, and no restore has said where they are.</summary>
    public bool NeedsRestore { get; init; }

    public bool AllowsRaces => Project?.AllowsRaces == true;

    /// <summary>A compilation without the searches for races and faults.</summary>
    public FileCompiler Quick => _quick.Value;

    /// <summary>A compilation with all checks, which can take seconds.</summary>
    public FileCompiler CompileThoroughly() => Compile(new FileCompiler(AllowsRaces));

    public SourceFile? Find(string path) => Sources.FirstOrDefault(source => Folders.PathComparer.Equals(source.Path, path));

    /// <summary>Whether it compiles a file, or references a project that does.</summary>
    public bool Sees(string path) => Projects.Append(this).Any(project => project.Find(path) is not null);

    /// <summary>The same with other texts, also in the projects that it references.</summary>
    /// <param name="edit">Gives each source its new text.</param>
    /// <param name="edited">The results so far, so that each project is compiled once.</param>
    public ProjectSnapshot With(Func<SourceFile, SourceFile> edit, Dictionary<ProjectSnapshot, ProjectSnapshot> edited) =>
        edited.GetValueOrDefault(this) ?? (edited[this] = new ProjectSnapshot(Project, Cache)
        {
            Sources = [.. Sources.Select(edit)],
            Projects = [.. Projects.Select(project => project.With(edit, edited))],
            Assemblies = Assemblies,
            Problems = Problems,
        });

    public bool HasInputsOf(ProjectSnapshot other) =>
        Project?.Text == other.Project?.Text
        && NeedsRestore == other.NeedsRestore
        && Sources.SequenceEqual(other.Sources, ReferenceEqualityComparer.Instance)
        && Projects.SequenceEqual(other.Projects)
        && Assemblies.SequenceEqual(other.Assemblies)
        && Problems.SequenceEqual(other.Problems);

    /// <summary>Adds its own modules, as far as they have no errors.</summary>
    public void AddTo(ReferenceSet references)
    {
        var origin = Project!.Path;
        references.Tdl.AddRange(Quick.Modules.Select(module => new ReferencedModule(module.Code, origin)));
        references.Programs.AddRange(Quick.Programs.Select(program => program.Code.Name));
        references.Machines.AddRange(Quick.OwnMachines);
        references.LfSources.AddRange(Quick.LfModules.Select(module => module.File));
        IEnumerable<string> names =
        [
            .. Quick.Modules.Select(module => module.Code.Name),
            .. Quick.Programs.Select(program => program.Code.Name),
            .. Quick.OwnMachines.Select(machine => machine.Name),
            .. Quick.LfModules.Select(module => module.Name),
        ];
        foreach (var name in names)
        {
            references.Assemblies[name] = origin;
        }
    }

    private FileCompiler Compile(FileCompiler compiler)
    {
        Problems.ToList().ForEach(compiler.Report);
        Sources.ToList().ForEach(compiler.Add);
        Projects.ToList().ForEach(project => project.AddTo(compiler.References));
        Assemblies.ToList().ForEach(assembly => assembly.AddTo(compiler.References));
        compiler.Compile();
        return compiler;
    }
}
