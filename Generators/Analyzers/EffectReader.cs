using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Giotto.Generators.Analyzers;

/// <summary>Reads the effects of one body, leaving out the code in it that does not run with it.</summary>
internal static class EffectReader
{
    public static Effects Read(IOperation body, SourceIndex code)
    {
        var effects = new Effects();

        // A sum of thousands of terms is as deep as it is long, so recursion could overflow the compiler's stack.
        var pending = new Stack<IOperation>(body.ChildOperations.Reverse());
        while (pending.Count > 0)
        {
            var operation = pending.Pop();
            if ((KnownCalls.DeedOf(operation) ?? Allocations.DeedOf(operation)) is { } deed)
            {
                effects.Deeds.Add(deed);
            }

            if (FieldAccess.Of(operation) is { IsOwnOrStatic: true } access && code.Declares(access.Field))
            {
                effects.Accesses.Add(access);
            }

            effects.Calls.AddRange(CalleesOf(operation).OfType<IMethodSymbol>().Select(callee => callee.OriginalDefinition));
            if (RunsItsParts(operation))
            {
                foreach (var child in operation.ChildOperations.Reverse())
                {
                    pending.Push(child);
                }
            }
        }

        return effects;
    }

    public static bool IsOwnOrStatic(IOperation? instance) =>
        instance is null or IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance };

    private static bool RunsItsParts(IOperation operation) => operation switch
    {
        INameOfOperation or ILocalFunctionOperation or IAttributeOperation => false,
        IAnonymousFunctionOperation => Delegates.IsCalledHere(operation),
        _ => true,
    };

    private static IMethodSymbol?[] CalleesOf(IOperation operation) => operation switch
    {
        IInvocationOperation call when IsOwnOrStatic(call.Instance) => [call.TargetMethod],
        IMethodReferenceOperation group when IsOwnOrStatic(group.Instance) && Delegates.IsCalledHere(group) => [group.Method],
        IPropertyReferenceOperation use when IsOwnOrStatic(use.Instance) => use.Parent switch
        {
            ISimpleAssignmentOperation parent when parent.Target == use => [use.Property.SetMethod ?? use.Property.GetMethod],
            _ when FieldAccess.IsAssigned(use) => [use.Property.GetMethod, use.Property.SetMethod],
            _ => [use.Property.GetMethod],
        },
        _ => [],
    };
}
