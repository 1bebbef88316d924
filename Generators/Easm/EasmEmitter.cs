using Giotto.Easm;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;

namespace Giotto.Generators.Easm;

/// <summary>Writes an E machine program's file: its class's ports and glue, and its definition.</summary>
internal sealed class EasmEmitter(CodeWriter code, BoundMachine machine, ClassShape shape)
{
    private readonly EModule _module = machine.Code;

    public static string Emit(BoundMachine machine)
    {
        var name = machine.Code.Name;
        var code = new CodeWriter($"By Giotto.Sdk, from the E machine program {name}.");
        var createGlue = machine.Class is { } shape ? new EasmEmitter(code, machine, shape).EmitClass() : "throw null";
        ModuleEmitter.KeyedDefinition(code, name, "Easm", EasmFile.KeyOf(machine.Code), createGlue);
        return code.ToString();
    }

    private string TypeName(int port) => machine.Types.NameOf(_module.TypeOf(port));

    // Returns the expression that links the glue.
    private string EmitClass()
    {
        ModuleEmitter.Attribute(code, _module.Name, "\"\"", []);
        var glue = ModuleEmitter.Class(code, shape, _module.Name, new([shape.Name, .. shape.Members]), nested =>
        {
            code.Summary($"The ports of <c>{_module.Name}</c> in one run.");
            ModuleEmitter.View(code, nested.Ports, members => Enumerable.Range(1, _module.Ports.Count - 1).ToList().ForEach(id => EmitPort(id, members)));
            ModuleEmitter.Glue(code, shape, nested.Glue, "Easm", Links(), () => ValueFormats.Emit(code, machine.Formats));
        });
        return $"{glue}.Link(link)";
    }

    private void EmitPort(int id, NameTable names)
    {
        var port = _module.Ports[id];
        var member = port.Name.Split('.')[^1];
        var name = names.Claim(CSharpNames.Member(member), CSharpNames.Pascal(port.Name.Replace('.', '_')), member);
        var isSensor = port is { IsSignal: false, Memory: EMemory.Environment };
        code.Summary(port.IsSignal
            ? $"How often the signal <c>{port.Name}</c> has occurred."
            : $"The port <c>{port.Name}</c>.{(isSensor ? " A value that is set holds, and replaces the getter." : "")}");
        ModuleEmitter.Port(code, name, TypeName(id), machine.Types.Find(_module.TypeOf(id)), id, isSensor);
        if (port is { IsSignal: true, Memory: EMemory.Environment })
        {
            code.Summary($"Makes the signal <c>{port.Name}</c> occur.");
            code.Line($"public void {names.Claim($"Raise{CSharpNames.Pascal(member)}")}() => _access.Raise({_module.EventOf(id)}, true);");
        }
    }

    private IEnumerable<string> Links()
    {
        for (var id = 0; id < _module.Ports.Count; id++)
        {
            if (machine.Types.Find(_module.TypeOf(id)) is { } opaque)
            {
                yield return $"link.Type<{opaque.Name}>({id}, {ValueFormats.ClassName}.{opaque.Format});";
            }

            if (machine.PortCallees[id] is { } callee)
            {
                yield return _module.Ports[id].Memory == EMemory.Environment
                    ? $"link.Getter<{TypeName(id)}>({id}, () => {callee}());"
                    : $"link.Setter<{TypeName(id)}>({id}, value => {callee}(value));";
            }
        }

        foreach (var (function, id) in _module.Functions.Select((function, id) => (function, id)).Where(item => machine.Callees[item.id] is not null))
        {
            var arguments = function.Parameters.Select((port, index) => $"{(function.Writes.Contains(port) ? "ref " : "")}ports.At<{TypeName(port)}>({index})");
            yield return $"link.{function.Kind}({id}, ports => {machine.Callees[id]}({string.Join(", ", arguments)}));";
        }
    }
}
