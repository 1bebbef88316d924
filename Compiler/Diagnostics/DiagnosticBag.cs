using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.Text;

namespace Giotto.Diagnostics;

/// <summary>Collects the diagnostics of one file, up to a limit.</summary>
internal sealed class DiagnosticBag(SourceFile file, IEnumerable<Diagnostic>? earlier = null)
{
    private readonly List<Diagnostic> _items = [.. earlier ?? []];

    public SourceFile File { get; } = file;

    public IReadOnlyList<Diagnostic> Items => _items;

    public IEnumerable<Diagnostic> InOrder => _items.OrderBy(item => item.Span.Start);

    public bool HasErrors => _items.Exists(item => item.Problem.IsError);

    public bool IsFull => _items.Count > Limits.DiagnosticsPerFile;

    /// <summary>Adds the problem, if there is one.</summary>
    public void Report(TextSpan span, Problem? problem)
    {
        // Code that is written out at each of its uses would otherwise repeat its errors.
        if (problem is not null && !IsFull && !_items.Exists(item => item.Span == span && item.Problem == problem))
        {
            _items.Add(new Diagnostic(File, span, _items.Count == Limits.DiagnosticsPerFile ? ProjectErrors.TooManyErrors() : problem));
        }
    }

    /// <summary>A remedy for an unknown name. The search is skipped once nobody would read it.</summary>
    public string Suggest(string name, IEnumerable<string> candidates, string otherwise) =>
        IsFull ? "" : Spelling.Suggest(name, candidates, otherwise);
}
