using Giotto.Easm;

namespace Giotto.Cli.Reports;

/// <summary>What the page draws of an E machine program.</summary>
internal static class MachinePicture
{
    public static void AddFlow(EModule machine, Graph graph)
    {
        string Port(int id)
        {
            var memory = machine.Ports[id].Memory;
            var kind = memory == EMemory.Environment ? "sensor" : memory == EMemory.Output ? "actuator" : "mode";
            return graph.AddPort(kind, machine.FullName(id));
        }

        foreach (var function in machine.Functions.Where(function => function.Kind < EFunctionKind.Test))
        {
            var name = $"{machine.Name}.{function.Name}";
            graph.Boxes.Add(new Box(name, "task", function.Name, "") { Group = machine.Name });
            graph.Arrows.AddRange(function.Reads.Except(function.Writes).Select(port => new Arrow(Port(port), name)));
            graph.Arrows.AddRange(function.Writes.Select(port => new Arrow(name, Port(port))));
        }

        foreach (var call in machine.Code.Where(item => item.Opcode.IsScheduled() && item.Arg3 != EModule.None))
        {
            graph.Arrows.Add(new Arrow($"{machine.Name}.{machine.Functions[call.Arg2].Name}", Port(call.Arg3)));
        }
    }

    /// <summary>A box for the code from each label to the next, with the functions that it calls, and an arrow for each way on.</summary>
    public static Graph Triggers(EModule machine)
    {
        List<int> starts = [.. machine.Labels.Select(label => label.Address).Append(0).Distinct().Order()];
        var names = machine.Labels.ToLookup(label => label.Address, label => label.Name);
        string BoxAt(int address) => $"{starts[starts.BinarySearch(address) is var found && found >= 0 ? found : ~found - 1]}";
        var graph = new Graph([], []);
        foreach (var (start, end) in starts.Zip(starts.Skip(1).Append(machine.Code.Count)))
        {
            var code = machine.Code.Skip(start).Take(end - start).ToList();
            var calls = code.Where(item => item.Function != EModule.None).Select(item => $"{item.Opcode.Mnemonic()} {machine.Functions[item.Function].Name}");
            graph.Boxes.Add(new Box($"{start}", start == 0 ? "start" : "mode", names[start].FirstOrDefault() ?? "start", string.Join(", ", calls.Distinct())));
            var ways = code.SelectMany(IEnumerable<(int Address, string Label)> (item) => item.Opcode switch
            {
                EOpcode.Emp => [(item.Arg2, machine.Ports[item.Arg1].Name)],
                EOpcode.Cmp or EOpcode.Jmp => [(item.Arg1, "")],
                EOpcode.Set => [(item.Arg2, "set")],
                _ => [],
            });
            var fallsThrough = end < machine.Code.Count && code[^1].Opcode is not (EOpcode.Ret or EOpcode.Jmp or EOpcode.Imp);
            graph.Arrows.AddRange(ways.Concat(fallsThrough ? [(end, "")] : []).Select(way => new Arrow($"{start}", BoxAt(way.Item1), way.Item2)).Distinct());
        }

        return graph;
    }
}
