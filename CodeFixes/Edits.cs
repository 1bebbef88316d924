using Microsoft.CodeAnalysis;

namespace Giotto.CodeFixes;

/// <summary>Changes to nodes in any files of a solution, which are made together so that none moves another's node.</summary>
internal sealed class Edits(Solution solution)
{
    private readonly Dictionary<SyntaxNode, Func<SyntaxNode, SyntaxNode>> _changes = [];

    /// <summary>The first change of a node is the one that counts. It gets the node with the changes within it.</summary>
    public void Change<T>(T node, Func<T, T> change)
        where T : SyntaxNode
    {
        if (!_changes.ContainsKey(node))
        {
            _changes[node] = current => change((T)current);
        }
    }

    public Solution Apply()
    {
        var changed = solution;
        foreach (var nodes in _changes.Keys.GroupBy(node => node.SyntaxTree))
        {
            if (solution.GetDocument(nodes.Key) is { } document and not SourceGeneratedDocument)
            {
                var root = nodes.Key.GetRoot().ReplaceNodes(nodes, (original, current) => _changes[original](current));
                changed = changed.WithDocumentSyntaxRoot(document.Id, root);
            }
        }

        return changed;
    }
}
