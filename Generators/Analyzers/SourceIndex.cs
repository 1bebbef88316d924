using Giotto.Generators.Binding;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Giotto.Generators.Analyzers;

/// <summary>Finds and binds pieces of the user's code as they are asked for, so that all the rest costs nothing.</summary>
internal sealed class SourceIndex(Compilation compilation, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];
    private readonly Dictionary<SyntaxTree, ILookup<string, SimpleNameSyntax>> _names = [];

    public bool Declares(ISymbol symbol) => symbol.ContainingAssembly.IsSameAs(compilation.Assembly);

    /// <summary>Null if it has no body in this project.</summary>
    public IOperation? BodyOf(IMethodSymbol method) =>
        Declares(method) && (method.PartialImplementationPart ?? method).DeclaringSyntaxReferences is [var declaration, ..]
            ? OperationOf(declaration.GetSyntax(cancellation))
            : null;

    public IOperation? OperationOf(SyntaxNode node) => ModelOf(node).GetOperation(node, cancellation);

    public ISymbol? SymbolOf(SyntaxNode node) => ModelOf(node).GetSymbolInfo(node, cancellation).Symbol?.OriginalDefinition;

    public ISymbol? EnclosingSymbol(SyntaxNode node) => ModelOf(node).GetEnclosingSymbol(node.SpanStart, cancellation);

    /// <summary>The expressions that may mean a symbol, by their spelling alone: <c>x</c>, <c>a.x</c> and <c>a?.x</c>.</summary>
    public IEnumerable<ExpressionSyntax> Mentions(ISymbol symbol)
    {
        var isHidden = symbol.DeclaredAccessibility is Accessibility.Private or Accessibility.NotApplicable;
        var files = isHidden ? symbol.ContainingType.DeclaringSyntaxReferences.Select(part => part.SyntaxTree) : compilation.SyntaxTrees;
        return files.Distinct().SelectMany(file => NamesIn(file)[symbol.Name]).Select(name => name.Parent switch
        {
            MemberAccessExpressionSyntax access when access.Name == name => access,
            MemberBindingExpressionSyntax binding => binding,
            _ => (ExpressionSyntax)name,
        });
    }

    private ILookup<string, SimpleNameSyntax> NamesIn(SyntaxTree file)
    {
        if (!_names.TryGetValue(file, out var names))
        {
            var nodes = Notes.IsGenerated(file) ? [] : file.GetRoot(cancellation).DescendantNodes();
            names = nodes.OfType<SimpleNameSyntax>().ToLookup(name => name.Identifier.ValueText);
            _names[file] = names;
        }

        return names;
    }

    private SemanticModel ModelOf(SyntaxNode node)
    {
        if (!_models.TryGetValue(node.SyntaxTree, out var model))
        {
#pragma warning disable RS1030 // Calls lead into other files, and an action on each operation would visit every method.
            model = compilation.GetSemanticModel(node.SyntaxTree);
#pragma warning restore RS1030
            _models[node.SyntaxTree] = model;
        }

        return model;
    }
}
