using System.Collections.Immutable;
using System.Composition;
using Giotto.Generators.Analyzers;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Giotto.CodeFixes;

/// <summary>Creates the method or the class that a timing file needs, or corrects a signature.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(RepairFix))]
[Shared]
public sealed class RepairFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Rules.CanBeRepaired.Id];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() =>
        new FixAllByProject("Create and correct all functions", (project, marks, cancellation) =>
            Repairs.ApplyAsync(project, [.. marks.SelectMany(RepairsOf)], cancellation));

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var mark in context.Diagnostics)
        {
            var repairs = RepairsOf(mark);
            var action = CodeAction.Create(
                RepairAnalyzer.TitleOf(repairs[0]),
                cancellation => Repairs.ApplyAsync(context.Document.Project, repairs, cancellation),
                nameof(RepairFix));
            context.RegisterCodeFix(action, mark);
        }

        return Task.CompletedTask;
    }

    private static IReadOnlyList<Repair> RepairsOf(Diagnostic mark) => NotesFormat.Read(mark.Properties[Rules.FixData]!).Repairs;
}
