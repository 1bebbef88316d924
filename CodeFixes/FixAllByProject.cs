using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Giotto.CodeFixes;

/// <summary>Fixes all diagnostics of a project in one step. Roslyn's batch fixer drops new files, and edits that touch each other.</summary>
internal sealed class FixAllByProject(string title, Func<Project, ImmutableArray<Diagnostic>, CancellationToken, Task<Solution>> fix)
    : FixAllProvider
{
    public override Task<CodeAction?> GetFixAsync(FixAllContext context) =>
        Task.FromResult<CodeAction?>(CodeAction.Create(title, cancellation => FixAsync(context, cancellation), title));

    private async Task<Solution> FixAsync(FixAllContext context, CancellationToken cancellation)
    {
        var solution = context.Solution;
        var projects = context.Scope == FixAllScope.Solution ? solution.Projects : [context.Project];

        // A project is there once for each of its target frameworks, with the same files.
        foreach (var project in projects.GroupBy(project => project.FilePath ?? project.Name).Select(same => same.First()))
        {
            var diagnostics = context is { Scope: FixAllScope.Document, Document: { } document }
                ? await context.GetDocumentDiagnosticsAsync(document).ConfigureAwait(false)
                : await context.GetAllDiagnosticsAsync(project).ConfigureAwait(false);
            if (!diagnostics.IsEmpty)
            {
                solution = await fix(solution.GetProject(project.Id)!, diagnostics, cancellation).ConfigureAwait(false);
            }
        }

        return solution;
    }
}
