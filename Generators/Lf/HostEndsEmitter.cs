using Giotto.Compiler.Lf.Checking;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using Giotto.Lf;

namespace Giotto.Generators.Lf;

/// <summary>Writes an LF module's class, with the host's ends of its exported ports.</summary>
internal static class HostEndsEmitter
{
    private const string Task = "global::System.Threading.Tasks.Task";
    private const string Token = "global::System.Threading.CancellationToken cancellationToken";

    /// <returns>The expression that links the glue.</returns>
    public static string Emit(CodeWriter code, LfModule module, ClassShape shape, string contract)
    {
        ModuleEmitter.Attribute(code, module.Name, contract, []);
        var glue = ModuleEmitter.Class(code, shape, module.Name, new([shape.Name, .. shape.Members]), nested =>
        {
            code.Summary($"The exported ports of <c>{module.Name}</c> in one run.");
            ModuleEmitter.View(code, nested.Ports, members => EmitPorts(code, module, members));
            ModuleEmitter.Glue(code, shape, nested.Glue, "Lf", []);
        });
        return $"{glue}.Link(link)";
    }

    // The events are the interrupt lines, and then a send and a receive for each symbol of each port.
    private static void EmitPorts(CodeWriter code, LfModule module, NameTable names)
    {
        var first = LfFacts.Lines;
        foreach (var port in module.HostPorts)
        {
            var (property, end) = (names.Claim(CSharpNames.Member(port.Name), port.Name), names.Claim($"{CSharpNames.Pascal(port.Name)}End"));
            code.Summary($"The host's end of the port <c>{port.Name}</c>.");
            code.Line($"public {end} {property} => new(_access);");
            code.Summary($"Sends and receives on <c>{port.Name}</c>. A task ends when a process has taken part, or is canceled when the run ends.");
            ModuleEmitter.View(code, end, methods => port.Type.Symbols.ForEach(symbol => EmitSymbol(code, symbol, first + (2 * symbol.Id), methods)));
            first += 2 * port.Type.Symbols.Count;
        }

        foreach (var line in Enumerable.Range(0, LfFacts.Lines).Where(line => (module.BuiltinChannels & (1 << line)) != 0))
        {
            code.Summary($"Raises the interrupt <c>SYSTEM.Int{line}</c>.");
            code.Line($"public void {names.Claim($"RaiseInt{line}")}() => _access.Raise({line}, true);");
        }
    }

    private static void EmitSymbol(CodeWriter code, Symbol symbol, int id, NameTable names)
    {
        var (name, message, types) = (CSharpNames.Pascal(symbol.Name), LfNames.Of(symbol), symbol.Values.Select(LfNames.Of).ToList());
        var indexes = Enumerable.Range(1, types.Count).ToList();
        var (parameters, sent, result, received) = types.Count switch
        {
            0 => ("", "default", "", "static message => message"),
            1 => ($"{message} value", "value", $"<{message}>", "static message => message"),
            _ => (
                string.Join(", ", indexes.Select(index => $"{types[index - 1]} value{index}")),
                $"new() {{ {string.Join(", ", indexes.Select(index => $"Item{index} = value{index}"))} }}",
                $"<({string.Join(", ", types)})>",
                $"static message => ({string.Join(", ", indexes.Select(index => $"message.Item{index}"))})"),
        };
        var send = $"public {Task} {names.Claim($"Send{name}Async")}";
        var sending = $"_access.Meet<{message}, bool>({id}, {sent}, static _ => true";
        code.Summary($"Sends <c>{symbol.Name}</c>.");
        code.Line($"{send}({parameters}) => {sending});");
        code.Summary($"Sends <c>{symbol.Name}</c>. If the task is canceled, no process has got the message.");
        code.Line($"{send}({(types.Count == 0 ? Token : $"{parameters}, {Token}")}) => {sending}, cancellationToken);");

        var receive = $"public {Task}{result} {names.Claim($"Receive{name}Async")}";
        var receiving = $"_access.Meet({id + 1}, default({message}), {received}";
        code.Summary($"Receives <c>{symbol.Name}</c>.");
        code.Line($"{receive}() => {receiving});");
        code.Summary($"Receives <c>{symbol.Name}</c>. If the task is canceled, the message is left for the next receiver.");
        code.Line($"{receive}({Token}) => {receiving}, cancellationToken);");
    }
}
