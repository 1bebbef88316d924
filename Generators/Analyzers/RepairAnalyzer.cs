using System.Collections.Immutable;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Giotto.Generators.Analyzers;

/// <summary>
/// Marks the place in C# where a binding error can be mended. An editor offers no code fix for the error itself, which is
/// a generator's and lies in a timing file. The mark is a suggestion, so a build neither shows it nor runs this analyzer.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RepairAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.CanBeRepaired];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            var marks = Marks(start.Compilation, start.CancellationToken).ToLookup(mark => mark.Location.SourceTree);
            start.RegisterSyntaxTreeAction(file =>
            {
                foreach (var mark in marks[file.Tree])
                {
                    file.ReportDiagnostic(mark);
                }
            });
        });
    }

    /// <summary>The repairs that are still due, with those that make one new class together.</summary>
    internal static IEnumerable<IReadOnlyList<Repair>> Offers(Compilation compilation, CancellationToken cancellation) =>
        Notes.In(compilation, cancellation).Repairs
            .Where(repair => repair.IsDue(compilation))
            .GroupBy(repair => repair.Kind == RepairKind.AddClass ? (object)repair.Method.Class : repair)
            .Select(offer => offer.ToList());

    internal static string TitleOf(Repair repair) => repair.Kind switch
    {
        RepairKind.AddClass => $"Create the class '{repair.Method.Class}'",
        RepairKind.AddMethod => $"Create the method '{repair.Method.Name}'",
        _ => $"Correct the signature of '{repair.Method.Name}'",
    };

    /// <summary>Null if the project has no C# file of the user's.</summary>
    internal static Location? PlaceOf(Repair repair, Compilation compilation) => repair.Target(compilation) switch
    {
        MethodDeclarationSyntax method => method.Identifier.GetLocation(),
        BaseTypeDeclarationSyntax type => type.Identifier.GetLocation(),

        // A class that does not exist has no place, so it gets the start of the likeliest file.
        _ => compilation.SyntaxTrees.Where(file => !Notes.IsGenerated(file))
            .OrderBy(file => Path.GetFileNameWithoutExtension(file.FilePath) != Path.GetFileNameWithoutExtension(repair.TimingFile))
            .ThenBy(file => Path.GetFileName(file.FilePath) != "Program.cs")
            .FirstOrDefault()?.GetRoot().GetFirstToken(includeZeroWidth: true).GetLocation(),
    };

    private static IEnumerable<Diagnostic> Marks(Compilation compilation, CancellationToken cancellation) =>
        from offer in Offers(compilation, cancellation)
        let place = PlaceOf(offer[0], compilation)
        where place is not null
        let data = NotesFormat.Write(Notes.None with { Repairs = offer.ToEquatable() })
        select FunctionErrors.CanBeRepaired(offer[0].Need, TitleOf(offer[0])).At(place, data);
}
