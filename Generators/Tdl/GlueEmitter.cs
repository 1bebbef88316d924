using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Tdl;

/// <summary>
/// Writes the glue: it links the ports, and has a method for each getter, setter, update, switch and guard.
/// Nested in the module's class, it can call private functions.
/// </summary>
internal sealed class GlueEmitter(CodeWriter code, BoundModule module, ClassShape shape, string className)
{
    private readonly ECodeModule _module = module.Code;
    private readonly GlueNames _names = new(module, className);

    // The ports that the methods use. Only those get a field.
    private readonly HashSet<PortId> _used = [];

    public void Emit()
    {
        List<Method> methods = [.. DriverMethods(), .. GuardMethods()];
        List<string> classes = [];
        var groups = TaskGroup.Of(_module).Select(group => LinkGroup(group, classes)).ToList();
        code.Gap();
        code.Line(Hidden);
        code.Block($"internal sealed class {className} : {Services}.TdlGlue", () =>
        {
            code.Lines(shape.IsStatic ? [] : [$"private readonly {shape.FullName} {FunctionBinder.Instance};"]);
            code.Lines(_names.Ports.Where(_used.Contains).Select(Field));
            code.Gap();
            code.Line(RunsOnce);
            code.Block($"internal {className}({Services}.TdlLinker link)", () =>
            {
                code.Lines(shape.IsStatic ? [] : [$"{FunctionBinder.Instance} = link.Functions(CreateFunctions);"]);
                code.Lines(_names.Ports.SelectMany(LinkPort));
                code.Gap();
                code.Lines(methods.Select(method => method.Link));
                code.Lines(groups);
            });
            if (!shape.IsStatic)
            {
                ModuleEmitter.Factory(code, shape);
            }

            methods.ForEach(method => code.Method(method.Header, method.Statements));
            foreach (var text in classes)
            {
                code.Gap();
                code.Line(text);
            }

            ValueFormats.Emit(code, module.Formats);
        });
    }

    private IEnumerable<Method> DriverMethods() =>
        from id in Enumerable.Range(0, _module.Drivers.Count)
        let statements = Statements(_module.Drivers[id], id)
        where statements.Count > 0
        let name = _names.ClaimDriver(id)
        select new Method($"private void {name}()", statements, $"link.Driver({id}, {name});");

    private IEnumerable<Method> GuardMethods() =>
        from id in Enumerable.Range(0, _module.Guards.Count)
        where _module.Guards[id].Watch is null
        let name = _names.ClaimGuard(id)
        let call = Call(_module.Drivers.Count + id, _module.Guards[id].Arguments.Select(Read))
        select new Method($"private bool {name}()", [$"{call};"], $"link.Guard({id}, {name});");

    private string LinkGroup(TaskGroup group, List<string> nestedClasses)
    {
        var tasks = new TasksEmitter(module, group);
        var name = tasks.IsShared
            ? $"global::{CSharpNames.GeneratedNamespace}.{tasks.SharedName}"
            : _names.ClaimGroup(group);
        nestedClasses.AddRange(tasks.IsShared ? [] : [tasks.Text(name)]);
        var instance = tasks.NeedsInstance ? $", {FunctionBinder.Instance}" : "";
        return $"link.Tasks({group.Mode}, {group.Index}, new {name}(link{instance}));";
    }

    private string Field(PortId id)
    {
        var port = module.Source.PortOf(id);
        var kind = id.IsOwn && port.Kind is (PortKind.Output or PortKind.State) ? "TaskPort" : "Port";
        return $"private readonly {Services}.{kind}<{module.TypeName(port.Type)}> {_names[id]};";
    }

    private IEnumerable<string> LinkPort(PortId id)
    {
        var port = module.Source.PortOf(id);
        if (port.Kind == PortKind.Input)
        {
            yield break;
        }

        var link = module.LinkCall(id, withFormat: true);
        var initialize = id.IsOwn && port.Initial is { } initial
            ? $".Initialize({TdlEmitter.Value(initial, port.Type.Kind)})"
            : "";
        if (_used.Contains(id))
        {
            link = initialize.Length == 0 ? $"{_names[id]} = {link}" : $"({_names[id]} = {link})";
        }

        yield return $"{link}{initialize};";
        if (id.IsOwn && port.Safe is { } safe)
        {
            var setter = port.Setter is { } set ? $"value => {Call(set.Driver, ["value"])}" : "null";
            yield return $"link.Safe<{module.TypeName(port.Type)}>({id.Port}, {TdlEmitter.Value(safe, port.Type.Kind)}, {setter});";
        }
    }

    private List<string> Statements(Driver driver, int id) => driver switch
    {
        GetDriver get => [module.Callees[id] is null ? "throw null;" : Store(get.Port, Call(id, []))],
        SetDriver set => [$"{Call(id, [Read(PortId.Own(set.Port))])};"],
        ActuatorDriver update => [$"{Read(PortId.Own(update.Actuator))} = {Read(update.Source)};"],
        SwitchDriver change => [.. change.Targets.Zip(change.Sources, Assign)],
        _ => [],
    };

    private string Assign(int output, PortId source) => module.IsLarge(_module.Ports[output].Type)
        ? $"{Use(output)}.Next = {Read(source)};"
        : $"{Use(output)}.Assign({Read(source)});";

    // A trace cannot tell a null string from an empty one, and a replay must give the same values.
    private string Store(int port, string call)
    {
        var value = _module.Ports[port].Type.Kind == ValueKind.String ? $"{call} ?? \"\"" : call;
        return _module.Ports[port].Kind == PortKind.Sensor
            ? $"{Read(PortId.Own(port))} = {value};"
            : $"{Use(port)}.Initialize({value});";
    }

    // A function that did not bind has its error already, and must not cause another.
    private string Call(int callee, IEnumerable<string> arguments) =>
        module.Callees[callee] is { } method ? $"{method}({string.Join(", ", arguments)})" : "throw null";

    // The machine has sampled a sensor before any method reads it.
    private string Read(PortId id) => $"{Use(id)}.{module.ValueMember(id)}";

    private string Use(int port) => Use(PortId.Own(port));

    private string Use(PortId id)
    {
        _used.Add(id);
        return _names[id];
    }

    private sealed record Method(string Header, IReadOnlyList<string> Statements, string Link);
}
