using Giotto.Diagnostics;
using Microsoft.CodeAnalysis;
using Diagnostic = Microsoft.CodeAnalysis.Diagnostic;

namespace Giotto.Generators.Analyzers;

/// <summary>Tells Roslyn of <see cref="FunctionErrors"/>.</summary>
internal static class Rules
{
    /// <summary>The property of a diagnostic that holds what its code fix needs.</summary>
    public const string FixData = "Fix";

    public static DiagnosticDescriptor SwappedParameters { get; } = Rule(8101, "Parameters have the ports' names in another order");

    public static DiagnosticDescriptor CanBeRepaired { get; } =
        Rule(8106, "A function of a timing file can be created or corrected", DiagnosticSeverity.Info);

    public static IReadOnlyList<DiagnosticDescriptor> OfFunctions { get; } =
    [
        SwappedParameters,
        Rule(8102, "A task shares a field"),
        Rule(8103, "A task reads the clock, waits or is random"),
        Rule(8104, "A function blocks the machine's thread"),
        Rule(8105, "A guard reads what no replay can see"),
        Rule(8107, "A task allocates", DiagnosticSeverity.Info),
    ];

    public static Diagnostic At(this Problem problem, Location place, string? fixData = null)
    {
        var rule = OfFunctions.Append(CanBeRepaired).First(candidate => candidate.Id == problem.Code);
        var properties = System.Collections.Immutable.ImmutableDictionary<string, string?>.Empty;
        return Diagnostic.Create(rule, place, fixData is null ? properties : properties.Add(FixData, fixData), problem.Message);
    }

    private static DiagnosticDescriptor Rule(int number, string title, DiagnosticSeverity severity = DiagnosticSeverity.Warning) =>
        new(new Problem(number, title).Code, title, "{0}", "Giotto", severity, isEnabledByDefault: true);
}
