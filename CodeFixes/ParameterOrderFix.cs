using System.Collections.Immutable;
using System.Composition;
using System.Globalization;
using Giotto.Generators.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FindSymbols;

namespace Giotto.CodeFixes;

/// <summary>Puts parameters into the order of their ports. Calls from C#, such as tests, keep their meaning.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(ParameterOrderFix))]
[Shared]
public sealed class ParameterOrderFix : CodeFixProvider
{
    private const string Title = "Put the parameters in the order of the ports";

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Rules.SwappedParameters.Id];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => new FixAllByProject(Title, ReorderAsync);

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var project = context.Document.Project;
        foreach (var warning in context.Diagnostics)
        {
            if (await MethodAtAsync(project, warning, context.CancellationToken).ConfigureAwait(false) is not null)
            {
                context.RegisterCodeFix(
                    CodeAction.Create(Title, cancellation => ReorderAsync(project, [warning], cancellation), Title), warning);
            }
        }
    }

    // Null for a method whose order others depend on: a virtual one, or one that implements an interface.
    private static async Task<IMethodSymbol?> MethodAtAsync(Project project, Diagnostic warning, CancellationToken cancellation)
    {
        var document = project.Documents.First(file => (file.FilePath ?? file.Name) == warning.Location.SourceTree!.FilePath);
        var parameter = await SymbolFinder
            .FindSymbolAtPositionAsync(document, warning.Location.SourceSpan.Start, cancellation).ConfigureAwait(false);
        if (parameter?.ContainingSymbol is not IMethodSymbol { IsVirtual: false, IsOverride: false, IsAbstract: false } method)
        {
            return null;
        }

        var implements = method.ContainingType.AllInterfaces.SelectMany(contract => contract.GetMembers(method.Name))
            .Any(member => SymbolEqualityComparer.Default.Equals(
                method.ContainingType.FindImplementationForInterfaceMember(member), method));
        return implements ? null : method;
    }

    private static async Task<Solution> ReorderAsync(Project project, ImmutableArray<Diagnostic> warnings, CancellationToken cancellation)
    {
        var edits = new Edits(project.Solution);
        foreach (var warning in warnings)
        {
            if (await MethodAtAsync(project, warning, cancellation).ConfigureAwait(false) is not { } method)
            {
                continue;
            }

            int[] order =
                [.. warning.Properties[Rules.FixData]!.Split(',').Select(place => int.Parse(place, CultureInfo.InvariantCulture))];
            foreach (var part in method.DeclaringSyntaxReferences.Concat(method.PartialImplementationPart?.DeclaringSyntaxReferences ?? []))
            {
                var declaration = (MethodDeclarationSyntax)await part.GetSyntaxAsync(cancellation).ConfigureAwait(false);
                edits.Change(declaration.ParameterList, list => list.WithParameters(Reordered(list.Parameters, order)));
            }

            var references = await SymbolFinder.FindReferencesAsync(method, project.Solution, cancellation).ConfigureAwait(false);
            foreach (var call in references.SelectMany(found => found.Locations).Select(CallAt).OfType<InvocationExpressionSyntax>())
            {
                edits.Change(call.ArgumentList, list => Reordered(list, method, order));
            }
        }

        return edits.Apply();
    }

    private static InvocationExpressionSyntax? CallAt(ReferenceLocation reference)
    {
        var name = reference.Location.SourceTree!.GetRoot().FindNode(reference.Location.SourceSpan, getInnermostNodeForTie: true);
        var callee = name.Parent is MemberAccessExpressionSyntax or MemberBindingExpressionSyntax ? name.Parent : name;
        return callee.Parent as InvocationExpressionSyntax;
    }

    // Names keep the order in which the arguments are evaluated, so they are used wherever that could matter.
    private static ArgumentListSyntax Reordered(ArgumentListSyntax list, IMethodSymbol method, int[] order)
    {
        var canMove = list.Arguments.Count == order.Length && list.Arguments.All(argument =>
            argument is { NameColon: null, Expression: IdentifierNameSyntax or LiteralExpressionSyntax or MemberAccessExpressionSyntax });
        return canMove
            ? list.WithArguments(Reordered(list.Arguments, order))
            : list.ReplaceNodes(list.Arguments.Where(argument => argument.NameColon is null), (argument, _) =>
                Named(argument, method.Parameters[list.Arguments.IndexOf(argument)].Name));
    }

    private static ArgumentSyntax Named(ArgumentSyntax argument, string name) => argument.WithoutLeadingTrivia()
        .WithNameColon(SyntaxFactory.NameColon(Generators.CSharpNames.Escape(name)).WithTrailingTrivia(SyntaxFactory.Space))
        .WithLeadingTrivia(argument.GetLeadingTrivia());

    private static SeparatedSyntaxList<T> Reordered<T>(SeparatedSyntaxList<T> items, int[] order)
        where T : SyntaxNode =>
        SyntaxFactory.SeparatedList(items.Select((item, place) => items[order[place]].WithTriviaFrom(item)), items.GetSeparators());
}
