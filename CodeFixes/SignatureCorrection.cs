using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Giotto.CodeFixes;

/// <summary>Gives a method the signature that its function needs. Of its body, only the way in which it returns is changed.</summary>
internal static class SignatureCorrection
{
    public static MethodDeclarationSyntax Apply(MethodDeclarationSyntax method, Repair repair)
    {
        var corrected = method.WithoutLeadingTrivia()
            .WithTypeParameterList(null)
            .WithConstraintClauses(default)
            .WithParameterList(ParseParameterList(repair.Parameters).WithTriviaFrom(method.ParameterList).Shortened());
        corrected = WithModifiers(corrected, repair.Modifiers.Split(' '));
        if (repair.Returns.Length > 0)
        {
            // Unlike ParseTypeName, this reads 'void'.
            var type = ((MethodDeclarationSyntax)ParseMemberDeclaration($"{repair.Returns} F();")!).ReturnType;
            corrected = corrected.WithReturnType(type.WithTriviaFrom(corrected.ReturnType).Shortened());
            corrected = IsVoid(type) ? WithoutResult(corrected, repair.ResultParameter)
                : IsVoid(method.ReturnType) ? WithResult(corrected, Layout.LineEndOf(method.SyntaxTree))
                : corrected;
        }

        return corrected.WithLeadingTrivia(method.GetLeadingTrivia());
    }

    private static bool IsVoid(TypeSyntax type) => type is PredefinedTypeSyntax { Keyword.Text: "void" };

    private static MethodDeclarationSyntax WithModifiers(MethodDeclarationSyntax method, string[] wanted)
    {
        var words = method.Modifiers.Select(word => word.Kind())
            .Where(word => word != SyntaxKind.AsyncKeyword || wanted.Contains("async")).ToList();
        if (wanted.Contains("internal"))
        {
            words.RemoveAll(SyntaxFacts.IsAccessibilityModifier);
            words.Insert(0, SyntaxKind.InternalKeyword);
        }

        if (wanted.Contains("static") && !words.Contains(SyntaxKind.StaticKeyword))
        {
            words.Insert(words.FindLastIndex(SyntaxFacts.IsAccessibilityModifier) + 1, SyntaxKind.StaticKeyword);
        }

        // After attributes, the indentation belongs to whichever word comes first.
        var indentation = FirstWord(method).LeadingTrivia;
        var bare = method.ReplaceToken(FirstWord(method), FirstWord(method).WithLeadingTrivia())
            .WithModifiers(TokenList(words.Select(word => Token([], word, [Space]))));
        return bare.ReplaceToken(FirstWord(bare), FirstWord(bare).WithLeadingTrivia(indentation));
    }

    private static SyntaxToken FirstWord(MethodDeclarationSyntax method) =>
        method.Modifiers.Count > 0 ? method.Modifiers[0] : method.ReturnType.GetFirstToken();

    private static MethodDeclarationSyntax WithoutResult(MethodDeclarationSyntax method, string parameter)
    {
        ExpressionSyntax Store(ExpressionSyntax value) =>
            value is ThrowExpressionSyntax || (parameter.Length == 0 && value is InvocationExpressionSyntax or AssignmentExpressionSyntax)
                ? value
                : ParseExpression($"{(parameter.Length > 0 ? parameter : "_")} = {value}").WithTriviaFrom(value);

        if (method.ExpressionBody is { Expression: var result })
        {
            return method.ReplaceNode(result, Store(result));
        }

        var last = method.Body?.Statements.LastOrDefault();
        return method.ReplaceNodes(ReturnsOf(method).Where(exit => exit.Expression is not null), (exit, _) =>
            ParseStatement(exit == last ? $"{Store(exit.Expression!)};" : $"{{ {Store(exit.Expression!)}; return; }}")
                .WithTriviaFrom(exit));
    }

    // Nobody but the user knows what to return.
    private static MethodDeclarationSyntax WithResult(MethodDeclarationSyntax method, string lineEnd)
    {
        StatementSyntax Line(string text) => ParseStatement(text + lineEnd).Tidied();

        if (method.ExpressionBody is { Expression: not ThrowExpressionSyntax and var effect })
        {
            var block = ParseStatement($"{{{lineEnd}{effect};{lineEnd}{Stubs.Throw}{lineEnd}}}")
                .WithTrailingTrivia(method.GetTrailingTrivia());
            return method.WithExpressionBody(null).WithSemicolonToken(default)
                .WithParameterList(method.ParameterList.WithTrailingTrivia(EndOfLine(lineEnd)))
                .WithBody((BlockSyntax)block.Tidied());
        }

        method = method.ReplaceNodes(ReturnsOf(method), (exit, _) => Line(Stubs.Throw).WithTriviaFrom(exit));
        return method.Body is { } body && body.Statements.LastOrDefault() is not ThrowStatementSyntax
            ? method.WithBody(body.AddStatements(Line(Stubs.Throw)).WithAdditionalAnnotations(Formatter.Annotation))
            : method;
    }

    private static IEnumerable<ReturnStatementSyntax> ReturnsOf(MethodDeclarationSyntax method) =>
        method.DescendantNodes(node => node is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax))
            .OfType<ReturnStatementSyntax>();
}
