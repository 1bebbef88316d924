using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Simplification;

namespace Giotto.CodeFixes;

/// <summary>Makes new code look like the code around it.</summary>
internal static class Layout
{
    public static string LineEndOf(SyntaxTree? file) =>
        file?.GetRoot().DescendantTrivia().FirstOrDefault(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)).ToString() is { Length: > 0 } found
            ? found
            : "\n";

    /// <summary>Asks the editor to indent it by the user's settings, and to shorten the names in it as far as the usings allow.</summary>
    public static T Tidied<T>(this T node)
        where T : SyntaxNode => node.Shortened().WithAdditionalAnnotations(Formatter.Annotation);

    public static T Shortened<T>(this T node)
        where T : SyntaxNode => node.ReplaceNodes(
            node.DescendantNodesAndSelf().OfType<NameSyntax>().Where(name => name is QualifiedNameSyntax or AliasQualifiedNameSyntax),
            (_, name) => name.WithAdditionalAnnotations(Simplifier.Annotation));
}
