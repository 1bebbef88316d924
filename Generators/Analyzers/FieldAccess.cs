using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Giotto.Generators.Analyzers;

/// <summary>A use of a field, or of what a field refers to. An automatic property and a primary constructor's parameter are fields too.</summary>
internal sealed record FieldAccess(ISymbol Field, SyntaxNode Place)
{
    private static readonly HashSet<string> Mutators =
    [
        "Add", "AddFirst", "AddLast", "AddOrUpdate", "AddRange", "Append", "AppendFormat", "AppendLine", "Clear", "Dequeue", "Enqueue",
        "Insert", "Next", "NextBytes", "NextDouble", "NextInt64", "NextSingle", "Pop", "Push", "Remove", "RemoveAll", "RemoveAt",
        "RemoveFirst", "RemoveLast", "RemoveRange", "Reverse", "Sort", "TryAdd", "TryDequeue", "TryPop", "TryRemove", "TryTake",
    ];

    /// <summary>False if the field is one of another object.</summary>
    public bool IsOwnOrStatic { get; init; }

    public bool IsRead { get; init; }

    public bool IsWrite { get; init; }

    /// <summary>Whether it is under a lock, volatile, interlocked, or of a concurrent collection.</summary>
    public bool IsSynchronized { get; init; }

    /// <summary>The member or the constant index that it is confined to, or nothing.</summary>
    public string Part { get; init; } = "";

    /// <summary>The method that is called on the field, which may change it.</summary>
    public IMethodSymbol? Call { get; init; }

    /// <summary>Null if the operation is no use of a field that could change.</summary>
    public static FieldAccess? Of(IOperation reference)
    {
        if (FieldOf(reference) is not { } field)
        {
            return null;
        }

        var whole = reference;
        while (IsPartOf(whole, whole.Parent))
        {
            whole = whole.Parent!;
        }

        var call = whole.Parent is IInvocationOperation invocation && invocation.Instance == whole ? invocation : null;
        var atomic = whole.Parent is IArgumentOperation { Parent: IInvocationOperation taker } && IsAtomic(taker.TargetMethod) ? taker : null;
        var isWrite = IsAssigned(whole) || IsPassedToWrite(whole) || (call is not null && IsMutator(call.TargetMethod));
        var isOverwritten = whole.Parent is ISimpleAssignmentOperation assignment && assignment.Target == whole;
        return new FieldAccess(field.OriginalDefinition, reference.Syntax)
        {
            IsOwnOrStatic = EffectReader.IsOwnOrStatic((reference as IMemberReferenceOperation)?.Instance),
            IsRead = !isOverwritten && !(isWrite && (call ?? atomic)?.Parent is IExpressionStatementOperation),
            IsWrite = isWrite,
            IsSynchronized = atomic is not null
                || field is IFieldSymbol { IsVolatile: true }
                || reference.Type?.ContainingNamespace?.Name == "Concurrent"
                || reference.Ancestors().Any(outer => outer is ILockOperation),
            Part = whole == reference ? "" : PartOf(reference.Parent!),
            Call = call?.TargetMethod.OriginalDefinition,
        };
    }

    /// <summary>An assignment with <c>??=</c> does not count, since it only fills a cache.</summary>
    public static bool IsAssigned(IOperation target) => target.Parent switch
    {
        ICoalesceAssignmentOperation => false,
        IAssignmentOperation assignment => assignment.Target == target,
        IIncrementOrDecrementOperation => true,
        ITupleOperation tuple => IsAssigned(tuple),
        _ => false,
    };

    public bool Overlaps(FieldAccess other) => Part.Length == 0 || other.Part.Length == 0 || Part == other.Part;

    private static ISymbol? FieldOf(IOperation reference) => reference switch
    {
        IFieldReferenceOperation { Field: var field } when CanChange(field) => field.AssociatedSymbol ?? field,
        IPropertyReferenceOperation { Property: var property } when IsAutomatic(property)
            && (property.SetMethod is { IsInitOnly: false } || IsMutable(property.Type)) => property,
        IParameterReferenceOperation { Parameter: { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } parameter } => parameter,
        _ => null,
    };

    private static bool CanChange(IFieldSymbol field) =>
        !field.IsConst
        && (!field.IsReadOnly || IsMutable(field.Type))
        && !(field.IsStatic && field.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(ThreadStaticAttribute)));

    private static bool IsMutable(ITypeSymbol type) => type.IsReferenceType && type.SpecialType != SpecialType.System_String;

    private static bool IsAutomatic(IPropertySymbol property) =>
        !property.IsAbstract
        && property.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() is PropertyDeclarationSyntax { AccessorList: { } list }
        && list.Accessors.All(accessor => accessor is { Body: null, ExpressionBody: null });

    private static bool IsPartOf(IOperation value, IOperation? outer) => value == outer switch
    {
        IFieldReferenceOperation member => member.Instance,
        IPropertyReferenceOperation member => member.Instance,
        IArrayElementReferenceOperation element => element.ArrayReference,
        IInlineArrayAccessOperation element => element.Instance,
        IImplicitIndexerReferenceOperation element => element.Instance,
        _ => null,
    };

    private static string PartOf(IOperation outer) => outer switch
    {
        IFieldReferenceOperation member => member.Field.Name,
        IPropertyReferenceOperation { Property.IsIndexer: false } member => member.Property.Name,
        IArrayElementReferenceOperation { Indices: [{ ConstantValue.Value: int index }] } => $"[{index}]",
        _ => "",
    };

    private static bool IsPassedToWrite(IOperation value) =>
        value.Parent is IArgumentOperation { Parameter: { RefKind: RefKind.Ref or RefKind.Out } parameter }
        && parameter.ContainingType.Name != nameof(LazyInitializer)
        && !(parameter.ContainingSymbol is IMethodSymbol { Name: "Read" } method && IsAtomic(method));

    private static bool IsAtomic(IMethodSymbol method) => method.ContainingType.Name is nameof(Interlocked) or nameof(Volatile);

    private static bool IsMutator(IMethodSymbol method) =>
        Mutators.Contains(method.Name)
        && method.ContainingType.FullMetadataName() is var type
        && (type is "System.Random" or "System.Text.StringBuilder"
            || type.StartsWith("System.Collections.Generic.", StringComparison.Ordinal)
            || type.StartsWith("System.Collections.Concurrent.", StringComparison.Ordinal));
}
