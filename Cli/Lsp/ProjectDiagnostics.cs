using Giotto.Cli.Projects;
using Giotto.Diagnostics;

namespace Giotto.Cli.Lsp;

/// <summary>The compiler's diagnostics as an editor shows them.</summary>
internal static class ProjectDiagnostics
{
    private static readonly int UnknownModule = CommonErrors.UnknownModule("", "").Number;
    private static readonly int LinguaFranca = SyntaxErrors.LinguaFranca().Number;

    /// <summary>By the paths of their files.</summary>
    public static Dictionary<string, List<EditorDiagnostic>> Of(IEnumerable<ProjectSnapshot> projects) => projects
        .SelectMany(project => Of(project).Select(item => (item.File.Path, Shown: Show(item, project))))
        .Distinct()
        .GroupBy(item => item.Path, item => item.Shown, Folders.PathComparer)
        .ToDictionary(file => file.Key, file => file.ToList(), Folders.PathComparer);

    // A file of Lingua Franca is none of our business, unless it is in a project, whose build it fails.
    private static IEnumerable<Diagnostic> Of(ProjectSnapshot project) => project.Quick.Diagnostics
        .Concat(project.Sources.SelectMany(source => SlowChecks.Found(source, project) ?? []))
        .Where(item => project.Project is { } file ? !file.Silences(item.Problem) : item.Problem.Number != LinguaFranca);

    private static EditorDiagnostic Show(Diagnostic item, ProjectSnapshot project) => new(
        item.File.RangeOf(item.Span),
        item.Problem.IsError ? Severity.Error : Severity.Warning,
        item.Problem.Code,
        item.Problem.Message + (item.Problem.Number == UnknownModule ? WhatMayHideModules(project) : ""));

    private static string WhatMayHideModules(ProjectSnapshot project)
    {
        var broken = project.Projects.FirstOrDefault(other => other.Quick.HasErrors);
        return (broken is null ? "" : $" If it is in the project '{broken.Project!.Name}', correct the errors there first.")
            + (project.NeedsRestore ? " If it is in a package, run 'dotnet restore' first." : "");
    }
}
