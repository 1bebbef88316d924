using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Easm;

/// <summary>Which memories each instruction may touch, and which ports machines may have in common.</summary>
internal static class InterfaceRules
{
    private const string IsAFunction = "has the name of a function. Rename it";

    private static readonly EPort AFunction = new("", EMemory.Internal, null);

    /// <summary>The report's definitions 4.1, 4.10, 4.13, 4.14 and 4.17 to 4.20.</summary>
    public static Problem? Check(EModule module, EInstruction instruction)
    {
        var opcode = instruction.Opcode;
        Problem? Signal(int port, EMemory? memory) => module.Ports[port] is var found && found.IsSignal && (memory ?? found.Memory) == found.Memory
            ? null
            : CommonErrors.WrongKind(found.Name, found.Description, memory is null ? "a signal" : new EPort("", memory.Value, null).Description, "");
        return opcode switch
        {
            EOpcode.Emp or EOpcode.Des => Signal(instruction.Arg1, null),
            EOpcode.Trm => Signal(instruction.Arg1, EMemory.Environment),
            _ when opcode.IsScheduled() => Signal(instruction.Arg1, EMemory.Environment)
                ?? (instruction.Arg3 == EModule.None ? null : Signal(instruction.Arg3, opcode == EOpcode.Snd ? EMemory.Output : EMemory.Internal))
                ?? CheckCall(module, opcode, module.Functions[instruction.Arg2]),
            _ => instruction.Function == EModule.None ? null : CheckCall(module, opcode, module.Functions[instruction.Function]),
        };
    }

    public static Problem? CheckCopy(EFunction function, IReadOnlyList<EPort> ports)
    {
        PortType TypeOf(int port) => ports[port].ValueType;
        var reason = function.Kind != EFunctionKind.Copy ? null
            : function.Reads.Count != function.Writes.Count ? "the lists before and after 'to' differ in length"
            : function.Reads.Zip(function.Writes, (from, to) =>
                TypeOf(from) == TypeOf(to) ? null : $"'{ports[from].Name}' has the type {TypeOf(from)}, and '{ports[to].Name}' the type {TypeOf(to)}")
                .FirstOrDefault(difference => difference is not null);
        return reason is null ? null : EasmErrors.BadCopy(function.Name, reason);
    }

    /// <summary>Definition 5.1. Each machine has addresses of its own, so only their ports can clash.</summary>
    /// <returns>Each port that does not agree with an earlier machine's.</returns>
    public static IEnumerable<(EModule Module, int Port, Problem Problem)> Compose(IEnumerable<EModule> modules)
    {
        var seen = new Dictionary<string, (EModule Module, EPort Port)>();
        foreach (var module in modules.OrderBy(module => module.Name, StringComparer.Ordinal))
        {
            // A scheduled function has an event of its name.
            foreach (var function in module.Functions.Where(function => !function.IsPredicate))
            {
                var name = $"{module.Name}.{function.Name}";
                if (seen.TryGetValue(name, out var user))
                {
                    yield return (user.Module, user.Module.Ports.ToList().IndexOf(user.Port), Clash(name, user.Module, module, IsAFunction));
                }

                seen[name] = (module, AFunction);
            }

            for (var id = EModule.Clock + 1; id < module.Ports.Count; id++)
            {
                var (name, port) = (module.FullName(id), module.Ports[id]);
                if (seen.TryGetValue(name, out var first) && Difference(first.Port, port) is { } reason)
                {
                    yield return (module, id, Clash(name, first.Module, module, reason));
                }

                seen[name] = first.Port is null || port.Uses.Length > 0 ? (module, port) : first;
            }
        }
    }

    private static Problem Clash(string port, EModule first, EModule second, string reason) => EasmErrors.NotComposable(port, first.Name, second.Name, reason);

    private static string? Difference(EPort first, EPort second) =>
        ReferenceEquals(first, AFunction) ? IsAFunction
        : first.Memory == EMemory.Internal || second.Memory == EMemory.Internal ? "is internal to one. Make it an output of both"
        : first.Memory != second.Memory ? "is written by the environment in one, and by the machine in the other. Make it an output of both"
        : first.Type != second.Type ? $"is {first.Type?.ToString() ?? "a signal"} in one, and {second.Type?.ToString() ?? "a signal"} in the other"
        : first.Initial != second.Initial ? "has another initial value in each"
        : first.Memory == EMemory.Environment && first.Uses.Length > 0 && second.Uses.Length > 0 ? "has a getter in both. Remove one"
        : null;

    private static Problem? CheckCall(EModule module, EOpcode opcode, EFunction function)
    {
        if (function.IsPredicate != (opcode == EOpcode.Prd))
        {
            var (actual, wanted) = function.IsPredicate ? ("a predicate", "a function") : ("a function", "a predicate");
            return CommonErrors.WrongKind(function.Name, actual, wanted, "");
        }

        var (readsOutside, written) = (opcode is EOpcode.Red or EOpcode.Pol, opcode is EOpcode.Wrt or EOpcode.Snd ? EMemory.Output : EMemory.Internal);
        Problem? First(IReadOnlyList<int> ports, string verb, Func<EPort, bool> allows, string allowed) =>
            ports.Select(id => module.Ports[id]).FirstOrDefault(port => !allows(port)) is { } port
                ? EasmErrors.Forbidden(opcode.Mnemonic(), function.Name, verb, port.Name, port.Description, allowed)
                : null;
        return function.Kind == EFunctionKind.Sensor ? null
            : First(function.Reads, "reads", port => readsOutside != (port.Memory == EMemory.Internal), readsOutside
                ? "environment and output ports"
                : "internal ports. Bring the value in with 'red' or 'pol'")
            ?? First(function.Writes, "writes", port => port.Memory == written && !port.IsSignal, written == EMemory.Output
                ? "output ports that hold values"
                : "internal ports that hold values");
    }
}
