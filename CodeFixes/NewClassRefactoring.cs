using System.Composition;
using Giotto.Generators.Analyzers;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeRefactorings;

namespace Giotto.CodeFixes;

/// <summary>Offers a missing class in every C# file, since nobody can guess which of them has the mark for its code fix.</summary>
[ExportCodeRefactoringProvider(LanguageNames.CSharp, Name = nameof(NewClassRefactoring))]
[Shared]
public sealed class NewClassRefactoring : CodeRefactoringProvider
{
    /// <inheritdoc/>
    public override async Task ComputeRefactoringsAsync(CodeRefactoringContext context)
    {
        var project = context.Document.Project;
        if (await project.GetCompilationAsync(context.CancellationToken).ConfigureAwait(false) is not { } compilation)
        {
            return;
        }

        foreach (var offer in RepairAnalyzer.Offers(compilation, context.CancellationToken).Where(offer => offer[0].Kind == RepairKind.AddClass))
        {
            var mark = RepairAnalyzer.PlaceOf(offer[0], compilation);
            var hasCodeFix = mark?.SourceTree?.FilePath == context.Document.FilePath && mark?.SourceSpan.IntersectsWith(context.Span) == true;
            if (!hasCodeFix)
            {
                var title = RepairAnalyzer.TitleOf(offer[0]);
                context.RegisterRefactoring(CodeAction.Create(title, cancellation => Repairs.ApplyAsync(project, offer, cancellation), title));
            }
        }
    }
}
