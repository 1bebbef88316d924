using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Giotto.Generators.Analyzers;

/// <summary>Recognises the operations that plainly allocate on the heap.</summary>
internal static class Allocations
{
    private const string Text = "a string";

    public static Deed? DeedOf(IOperation operation) =>
        WhatIsMadeBy(operation) is { } what && !IsPartOfAnother(operation, what) && !operation.Ancestors().Any(IsRare)
            ? new Deed(DeedKind.Allocation, what, operation.Syntax)
            : null;

    private static string? WhatIsMadeBy(IOperation operation) => operation switch
    {
        { ConstantValue.HasValue: true } => null,
        IObjectCreationOperation { Type: { IsReferenceType: true } type } => $"a new {type.Name}",
        IAnonymousObjectCreationOperation or IWithOperation { Type.IsReferenceType: true } => "an object",
        IArrayCreationOperation { IsImplicit: false } => "an array",
        ICollectionExpressionOperation { Type.IsReferenceType: true, Elements.IsEmpty: false } => "a collection",
        IInterpolatedStringOperation { Parent: not IInterpolatedStringHandlerCreationOperation } => Text,
        IBinaryOperation or ICompoundAssignmentOperation when operation.Type?.SpecialType == SpecialType.System_String => Text,
        IInvocationOperation { TargetMethod.Name: "ToString", Instance.Type.IsValueType: true } => Text,
        IInvocationOperation { TargetMethod: { ReturnType.IsReferenceType: true, Name: not "Empty" } method }
            when method.ContainingType.FullMetadataName() == "System.Linq.Enumerable"
                && method.OriginalDefinition.ReturnType is not ITypeParameterSymbol => "in a LINQ query",
        IConversionOperation { Operand.Type.IsValueType: true, Type.IsReferenceType: true, OperatorMethod: null }
            when operation.Parent is IArgumentOperation or IVariableInitializerOperation => "a box for a value",
        _ => null,
    };

    // One suggestion is enough for a + b + c, and for a chain of queries.
    private static bool IsPartOfAnother(IOperation operation, string what) =>
        (operation.Parent is IArgumentOperation argument ? argument.Parent : operation.Parent) is { } whole && WhatIsMadeBy(whole) == what;

    private static bool IsRare(IOperation operation) => operation is IThrowOperation or ICatchClauseOperation or ICoalesceAssignmentOperation;
}
