using Giotto.ECode;
using static System.FormattableString;

namespace Giotto.Easm;

/// <summary>A machine as text that assembles to the same machine. Each instruction's address and opcode follow it in a comment.</summary>
internal static class EasmListing
{
    public static void Write(EModule module, TextWriter text)
    {
        string Names(string word, IReadOnlyList<int> ports) =>
            ports.Count == 0 ? "" : $" {word} {string.Join(", ", ports.Select(port => module.Ports[port].Name))}";
        var sensors = new HashSet<int>(module.Functions.Where(function => function.Kind == EFunctionKind.Sensor).Select(function => function.Reads[0]));
        text.WriteLine($"machine {module.Name}");
        foreach (var type in module.Ports.Select(port => port.Type).Where(type => type?.Kind == ValueKind.Opaque).Distinct())
        {
            text.WriteLine($"type {type!.Name}");
        }

        foreach (var port in module.Ports.Where((_, id) => id != EModule.Clock && !sensors.Contains(id)))
        {
            text.WriteLine($"{port.Memory.ToString().ToLowerInvariant()} {port.Type?.ToString() ?? "signal"} {port.Name}"
                + (port.Initial is null ? "" : $" = {port.Initial}") + (port.Uses.Length == 0 ? "" : $" uses {port.Uses}"));
        }

        foreach (var function in module.Functions.Where(function => function.Kind < EFunctionKind.Test))
        {
            var (reads, writes) = function.Kind == EFunctionKind.Copy ? ("copies", "to") : ("reads", "writes");
            text.WriteLine($"{(function.IsPredicate ? "predicate" : "function")} {function.Name}"
                + (function.Wcet < 0 ? "" : Invariant($" [wcet={function.Wcet}us]")) + Names(reads, function.Reads) + Names(writes, function.Writes));
        }

        var labels = module.Labels.ToLookup(label => label.Address, label => $"{label.Name}:");
        for (var address = 0; address < module.Code.Count; address++)
        {
            var item = module.Code[address];
            var operands = item.Opcode.Operands().Select((kind, index) => kind switch
            {
                OperandKind.Emitted when item[index] == EModule.None => "",
                OperandKind.Signal or OperandKind.Emitted => $"({module.Ports[item[index]].Name})",
                OperandKind.Function => $"({module.Functions[item[index]].Name})",
                _ when (kind == OperandKind.Label || item is { Opcode: EOpcode.Psh, Arg2: not EModule.None }) && labels.Contains(item[index]) =>
                    $"({labels[item[index]].First()})",
                _ => Invariant($"({item[index]})"),
            });
            text.WriteLine(Invariant(
                $"{string.Join(" ", labels[address]),-15} {item.Opcode.Mnemonic() + string.Concat(operands),-31} // {address}: opcode {(int)item.Opcode}"));
        }
    }
}
