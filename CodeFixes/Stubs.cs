using Giotto.Generators;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Giotto.CodeFixes;

/// <summary>Writes new methods. They throw, since one that returned 0 could be forgotten and then drive a machine.</summary>
internal static class Stubs
{
    public const string Throw = "throw new global::System.NotImplementedException();";

    /// <summary>Each method once, however many functions need it.</summary>
    public static IEnumerable<string> TextsOf(IEnumerable<Repair> repairs) => repairs
        .GroupBy(repair => (repair.Method.Name, string.Join(",", ParseParameterList(repair.Parameters).Parameters.Select(item => item.Type))))
        .Select(same => same.First())
        .Select(repair => $"{repair.Modifiers} {repair.Returns} {CSharpNames.Escape(repair.Method.Name)}{repair.Parameters} => {Throw}");

    public static TypeDeclarationSyntax AddTo(TypeDeclarationSyntax type, IEnumerable<Repair> repairs, string lineEnd)
    {
        var isOnOneLine = !type.OpenBraceToken.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia);
        type = isOnOneLine ? Opened(type, EndOfLine(lineEnd)) : type;
        foreach (var text in TextsOf(repairs))
        {
            var gap = type.Members.Count > 0 ? lineEnd : "";
            type = type.AddMembers(ParseMemberDeclaration($"{gap}{text}{lineEnd}")!.Tidied());
        }

        return type;
    }

    // For 'class A { }' and 'class A;'.
    private static TypeDeclarationSyntax Opened(TypeDeclarationSyntax type, SyntaxTrivia lineEnd)
    {
        var after = type.GetTrailingTrivia();
        var braced = type.WithSemicolonToken(default)
            .WithOpenBraceToken(Token([], SyntaxKind.OpenBraceToken, [lineEnd]))
            .WithCloseBraceToken(Token([], SyntaxKind.CloseBraceToken, after));
        SyntaxToken[] lineEnders = [braced.OpenBraceToken.GetPreviousToken(), .. braced.Members.Select(member => member.GetLastToken())];
        return braced
            .ReplaceTokens(lineEnders.Where(last => !last.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia)), (_, last) => last.WithTrailingTrivia(lineEnd))
            .WithAdditionalAnnotations(Formatter.Annotation);
    }
}
