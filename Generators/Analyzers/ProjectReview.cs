using Giotto.Generators.Binding;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Analyzers;

/// <summary>Applies the rules to all functions of a compilation, once, when the first file that has one is asked for.</summary>
internal sealed class ProjectReview
{
    private readonly Compilation _compilation;
    private readonly List<Function> _functions;
    private readonly HashSet<SyntaxTree> _files;
    private readonly object _gate = new();
    private ILookup<SyntaxTree?, Diagnostic>? _findings;

    public ProjectReview(Compilation compilation, CancellationToken cancellation)
    {
        _compilation = compilation;
        _functions =
        [
            .. from use in Notes.In(compilation, cancellation).Uses
               let method = use.Method.Find(compilation)
               where method is not null
               select new Function(use, method),
        ];
        _files =
        [
            .. _functions.Select(function => function.Method.ContainingType).Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
                .SelectMany(type => type.WithBases())
                .SelectMany(type => type.DeclaringSyntaxReferences)
                .Select(part => part.SyntaxTree),
        ];
    }

    public IEnumerable<Diagnostic> FindingsIn(SyntaxTree file, CancellationToken cancellation)
    {
        if (!_files.Contains(file))
        {
            return [];
        }

        // Not a Lazy, which would remember that a request was cancelled.
        lock (_gate)
        {
            _findings ??= Review(cancellation);
            return _findings[file];
        }
    }

    private ILookup<SyntaxTree?, Diagnostic> Review(CancellationToken cancellation)
    {
        var code = new SourceIndex(_compilation, cancellation);
        var calls = new CallGraph(code);
        var findings = ParameterOrder.Check(_functions)
            .Concat(_functions.SelectMany(function => DeedRules.Check(function, calls.EffectsOf(function.Method))))
            .Concat(new FieldRules(_functions, calls, code).Check());

        // A line that many functions reach has one warning.
        return findings.GroupBy(finding => (finding.Id, finding.Location))
            .Select(same => same.First())
            .ToLookup(finding => finding.Location.SourceTree);
    }
}
