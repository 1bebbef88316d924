using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Giotto.Generators.Binding;

/// <summary>
/// The names that the global usings of a compilation bring in. Those of the project file are among them, since the
/// build writes them into a source file.
/// </summary>
internal sealed class GlobalUsings
{
    private readonly Compilation _compilation;
    private readonly Dictionary<string, INamespaceOrTypeSymbol> _aliases = [];
    private readonly List<INamespaceOrTypeSymbol> _scopes = [];

    public GlobalUsings(Compilation compilation)
    {
        _compilation = compilation;
        foreach (var tree in compilation.SyntaxTrees)
        {
            var directives = ((CompilationUnitSyntax)tree.GetRoot()).Usings
                .Where(directive => directive.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword))
                .ToList();
            if (directives.Count > 0)
            {
                var model = compilation.GetSemanticModel(tree);
                directives.ForEach(directive => Add(directive, model));
            }
        }
    }

    /// <summary>The types that a dotted name can mean. More than one is an ambiguity.</summary>
    public List<ITypeSymbol> Find(string name)
    {
        var path = name.Split('.');
        foreach (var first in CSharpNames.Spellings(path[0]))
        {
            var types = Starts(first)
                .Select(start => start.Follow(path.Skip(1)).OfType<ITypeSymbol>().FirstOrDefault())
                .OfType<ITypeSymbol>()
                .Distinct<ITypeSymbol>(SymbolEqualityComparer.Default)
                .ToList();
            if (types.Count > 0)
            {
                return types;
            }
        }

        return [];
    }

    // As in C#, an alias comes before all else, and a using brings in the types of a namespace but not its namespaces.
    private IEnumerable<INamespaceOrTypeSymbol> Starts(string name) => _aliases.TryGetValue(name, out var target)
        ? [target]
        : _scopes.SelectMany(scope => scope.GetTypeMembers(name, arity: 0))
            .Where(type => !type.IsFileLocal && _compilation.IsSymbolAccessibleWithin(type, _compilation.Assembly));

    // A directive that names nothing has its error from C#.
    private void Add(UsingDirectiveSyntax directive, SemanticModel model)
    {
        if (directive.Alias is null)
        {
            if (model.GetSymbolInfo(directive.NamespaceOrType).Symbol is INamespaceOrTypeSymbol scope)
            {
                _scopes.Add(scope);
            }
        }
        else if (model.GetDeclaredSymbol(directive) is { Target: not IErrorTypeSymbol } alias)
        {
            _aliases[alias.Name] = alias.Target;
        }
    }
}
