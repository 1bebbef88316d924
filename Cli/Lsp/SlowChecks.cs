using Giotto.Cli.Projects;
using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;

namespace Giotto.Cli.Lsp;

/// <summary>The searches for races and faults, which a quick compilation leaves out. Each needs only its own file.</summary>
internal static class SlowChecks
{
    public static bool AreDue(SourceFile source, ProjectSnapshot project) =>
        FileCompiler.ExtensionOf(source.Path) is ".xg" or ".easm" && Found(source, project) is null;

    /// <summary>Null until they have run on this text.</summary>
    public static IReadOnlyList<Diagnostic>? Found(SourceFile source, ProjectSnapshot project) =>
        project.Cache.Find<Results>(source)?.For(project);

    public static void Run(SourceFile source, ProjectSnapshot project)
    {
        var compiler = new FileCompiler(project.AllowsRaces);
        compiler.Add(source);
        project.Cache.Get(source, _ => new Results()).Set(project, compiler.Diagnostics);
    }

    private sealed class Results
    {
        // With races refused, and allowed.
        private readonly IReadOnlyList<Diagnostic>?[] _found = new IReadOnlyList<Diagnostic>?[2];

        public IReadOnlyList<Diagnostic>? For(ProjectSnapshot project) => _found[project.AllowsRaces ? 1 : 0];

        public void Set(ProjectSnapshot project, IReadOnlyList<Diagnostic> found) => _found[project.AllowsRaces ? 1 : 0] = found;
    }
}
