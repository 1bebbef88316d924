using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Tdl;

/// <summary>Writes the glue: a field for each port and a method for each driver and guard. Nested, it can call private functions.</summary>
internal sealed class GlueEmitter(CodeWriter code, BoundModule module, ClassShape shape, string className)
{
    private readonly ECodeModule _module = module.Code;
    private readonly GlueNames _names = new(module, className);

    public void Emit()
    {
        var drivers = _module.Drivers.Select((driver, id) => (Id: id, Body: Statements(driver, id))).Where(driver => driver.Body.Count > 0).ToList();
        var blocks = new BlockTranslator(_module, _names, [.. drivers.Select(driver => driver.Id)]);
        code.Gap();
        code.Line(Hidden);
        code.Block($"internal sealed class {className} : {Services}.TdlGlue", () =>
        {
            code.Lines(shape.IsStatic ? [] : [$"private readonly {shape.FullName} {FunctionBinder.Instance};"]);
            code.Lines(_names.Ports.Select(Field));
            code.Lines(blocks.Fields);
            code.Gap();
            code.Block($"internal {className}({Services}.TdlLinker link)", () =>
            {
                code.Lines(shape.IsStatic ? [] : [$"{FunctionBinder.Instance} = link.Functions(CreateFunctions);"]);
                code.Lines(_names.Ports.SelectMany(Link));
                code.Gap();
                code.Lines(drivers.Select(driver => $"link.Driver({driver.Id}, {_names.Drivers[driver.Id]});"));
                code.Lines(_names.Guards.Select((name, id) => $"link.Guard({id}, {name});"));
                code.Gap();
                code.Lines(blocks.Links);
            });
            if (!shape.IsStatic)
            {
                ModuleEmitter.Factory(code, shape);
            }

            drivers.ForEach(driver => code.Method($"private void {_names.Drivers[driver.Id]}()", driver.Body));
            foreach (var (guard, id) in _module.Guards.Select((guard, id) => (guard, id)))
            {
                code.Method($"private bool {_names.Guards[id]}()", [Call(_module.Drivers.Count + id, guard.Arguments.Select(Read), call => $"{call};")]);
            }

            blocks.Emit(code);
            ValueFormats.Emit(code, module.Formats);
        });
    }

    private string Field(PortId id)
    {
        var port = module.Source.PortOf(id);
        var type = module.TypeName(port.Type);
        return port.Kind switch
        {
            PortKind.Input => $"private {type} {_names[id]};",
            PortKind.Sensor => $"private readonly {Services}.Sensor<{type}> {_names[id]};",
            PortKind.Output or PortKind.State when id.IsOwn => $"private readonly {Services}.TaskPort<{type}> {_names[id]};",
            _ => $"private readonly {Services}.Port<{type}> {_names[id]};",
        };
    }

    private IEnumerable<string> Link(PortId id)
    {
        var port = module.Source.PortOf(id);
        var type = module.TypeName(port.Type);
        var format = module.Opaque(port.Type) is { } opaque ? $", {ValueFormats.ClassName}.{opaque.Format}" : "";
        if (!id.IsOwn)
        {
            yield return $"{_names[id]} = link.Imported{port.Kind}<{type}>({id.Module}, {id.Port}{(port.Kind == PortKind.Output ? format : "")});";
        }
        else if (port.Kind != PortKind.Input)
        {
            yield return $"{_names[id]} = link.{(port.Kind <= PortKind.Actuator ? port.Kind : "TaskPort")}<{type}>({id.Port}{format});";
            if (port.Initial is { } initial)
            {
                yield return $"{_names[id]}.Initialize({TdlEmitter.Value(initial, port.Type.Kind)});";
            }
        }
    }

    private List<string> Statements(Driver driver, int id) => driver switch
    {
        GetDriver get => [Call(id, [], call => Store(get.Port, call))],
        SetDriver set => [Call(id, [$"{_names[set.Port]}.Value"], call => $"{call};")],
        StartDriver start => [Call(id, start.Arguments.Select(Argument), call => $"{call};")],
        ActuatorDriver update => [$"{_names[update.Actuator]}.Value = {Read(update.Source)};"],
        ReleaseDriver release => [.. release.Targets.Zip(release.Sources, (input, source) => $"{_names[input]} = {Read(source)};")],
        SwitchDriver change => [.. change.Targets.Zip(change.Sources, (output, source) => $"{_names[output]}.Assign({Read(source)});")],
        TerminateDriver terminate => [.. _module.Tasks[terminate.Task].Outputs.Select(output => $"{_names[output]}.Publish();")],
        _ => [],
    };

    // A trace cannot tell a null string from an empty one, and a replay must give the same values.
    private string Store(int port, string call)
    {
        var value = _module.Ports[port].Type.Kind == ValueKind.String ? $"{call} ?? \"\"" : call;
        return _module.Ports[port].Kind == PortKind.Sensor ? $"{_names[port]}.Value = {value};" : $"{_names[port]}.Initialize({value});";
    }

    // A function that did not bind has its error already, and must not cause another.
    private string Call(int callee, IEnumerable<string> arguments, Func<string, string> statement) =>
        module.Callees[callee] is { } method ? statement($"{method}({string.Join(", ", arguments)})") : "throw null;";

    private string Argument(int port) => _module.Ports[port].Kind == PortKind.Input ? _names[port] : $"ref {_names[port]}.Private";

    private string Read(PortId id) => $"{_names[id]}.{(module.Source.PortOf(id).Kind == PortKind.Sensor ? "Read()" : "Value")}";
}
