using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Giotto.Generators.Analyzers;

/// <summary>Warns of likely mistakes in the C# methods that timing files use.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class FunctionAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [.. Rules.OfFunctions];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            // An editor shows what is reported for a file at once, and what is reported for a compilation only after a build.
            var review = new ProjectReview(start.Compilation, start.CancellationToken);
            start.RegisterSemanticModelAction(file =>
            {
                foreach (var finding in review.FindingsIn(file.SemanticModel.SyntaxTree, file.CancellationToken))
                {
                    file.ReportDiagnostic(finding);
                }
            });
        });
    }
}
