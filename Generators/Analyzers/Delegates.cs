using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Giotto.Generators.Analyzers;

/// <summary>Tells a lambda or a method group that surely runs where it stands from one that may run later, or on another thread.</summary>
internal static class Delegates
{
    public static bool IsCalledHere(IOperation function) => IsCalled(function, followsVariables: true);

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (var parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    private static bool IsCalled(IOperation value, bool followsVariables) => value.Parent switch
    {
        IDelegateCreationOperation or IConversionOperation => IsCalled(value.Parent, followsVariables),
        IInvocationOperation call => call.TargetMethod.MethodKind == MethodKind.DelegateInvoke,
        IArgumentOperation { Parent: IInvocationOperation call, Parameter: { } parameter } =>
            IsEager(call.TargetMethod) || InvokesParameter(call.TargetMethod, parameter),
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation variable } when followsVariables =>
            RootOf(value).Descendants().OfType<ILocalReferenceOperation>()
                .Any(use => use.Local.IsSameAs(variable.Symbol) && IsCalled(use, followsVariables: false)),
        _ => false,
    };

    private static bool IsEager(IMethodSymbol method) =>
        method.ContainingType.FullMetadataName() is var type
        && (type is "System.Linq.Enumerable" or "System.Array" or "System.MemoryExtensions" or "System.Threading.Tasks.Parallel"
            || type.StartsWith("System.Collections.", StringComparison.Ordinal));

    // Of the user's own methods, one that has 'action(…)' outside any lambda.
    private static bool InvokesParameter(IMethodSymbol method, IParameterSymbol parameter) => method.DeclaringSyntaxReferences
        .SelectMany(part => part.GetSyntax().DescendantNodes(node => node is not AnonymousFunctionExpressionSyntax))
        .OfType<InvocationExpressionSyntax>()
        .Any(call => call.Expression is IdentifierNameSyntax name && name.Identifier.ValueText == parameter.Name);

    private static IOperation RootOf(IOperation operation) => operation.Ancestors().LastOrDefault() ?? operation;
}
