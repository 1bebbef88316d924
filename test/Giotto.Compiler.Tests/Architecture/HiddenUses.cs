using Mono.Cecil;

namespace Giotto.Compiler.Tests.Architecture;

/// <summary>What ArchUnitNET's model lacks: the types of catch clauses, and the bodies of async iterators.</summary>
internal static class HiddenUses
{
    /// <returns>Full names, with '+' before that of a nested type.</returns>
    public static List<(string User, string Used)> In(string assembly)
    {
        using var module = Mono.Cecil.ModuleDefinition.ReadModule(assembly);
        var uses =
            from type in module.GetTypes()
            from method in type.Methods
            where method.HasBody
            from named in Caught(method).Concat(IsAsyncIterator(type) ? Operands(method) : [])
            from used in WithArguments(named)
            select (NameOf(type), NameOf(used));
        return [.. uses];
    }

    private static bool IsAsyncIterator(TypeDefinition type) =>
        type.Interfaces.Any(item => item.InterfaceType.Name == "IAsyncEnumerator`1");

    private static IEnumerable<TypeReference> Caught(MethodDefinition method) =>
        method.Body.ExceptionHandlers.Select(handler => handler.CatchType).OfType<TypeReference>();

    private static IEnumerable<TypeReference> Operands(MethodDefinition method) =>
        method.Body.Instructions.SelectMany(IEnumerable<TypeReference> (instruction) => instruction.Operand switch
        {
            TypeReference type => [type],
            GenericInstanceMethod call => [call.DeclaringType, .. call.GenericArguments],
            MemberReference member => [member.DeclaringType],
            _ => [],
        });

    private static IEnumerable<TypeReference> WithArguments(TypeReference type) => type is GenericInstanceType generic
        ? [generic.ElementType, .. generic.GenericArguments.SelectMany(WithArguments)]
        : [type];

    private static string NameOf(TypeReference type) => type.FullName.Replace('/', '+');
}
