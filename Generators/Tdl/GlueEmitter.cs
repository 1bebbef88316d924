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

    private readonly bool _readsTime = module.Callees
        .Where((_, id) => module.Code.Drivers.ElementAtOrDefault(id) is not StartDriver)
        .Any(callee => callee?.TakesTime == true);

    private readonly bool _canCancel = module.Code.Modes.Any(mode =>
        mode.Invocations.Any(invocation => invocation.IsBackground) || mode.Switches.Any(change => change.Aborts));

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
            code.Lines(_readsTime ? [$"private readonly {Services}.TaskClock {GlueNames.Clock};"] : []);
            code.Lines(_names.Ports.Where(_used.Contains).Select(Field));
            code.Gap();
            code.Line(RunsOnce);
            code.Block($"internal {className}({Services}.TdlLinker link)", () =>
            {
                // The constructor of the module's class may take parameters.
                code.Lines(_names.Ports.Where(IsParameter).SelectMany(LinkPort));
                code.Lines(shape.IsStatic ? [] : [$"{FunctionBinder.Instance} = link.Functions(CreateFunctions);"]);
                code.Lines(_readsTime ? [$"{GlueNames.Clock} = link.CallClock;"] : []);
                code.Lines(_names.Ports.Where(id => !IsParameter(id)).SelectMany(LinkPort));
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
        where _module.Guards[id].HasCode
        let name = _names.ClaimGuard(id)
        select new Method($"private bool {name}()", [$"{Test(id)};"], $"link.Guard({id}, {name});");

    private string Test(int id)
    {
        var guard = _module.Guards[id];
        var callee = _module.Drivers.Count + id;
        string Argument(PortId port, int index) => module.Callees[callee]?.Constants[index] ?? Read(port);

        return guard.Operator == GuardOperator.Call || module.Callees[callee] is null
            ? Call(callee, guard.Arguments.Select(Argument))
            : string.Join($" {guard.Operator.Sign()} ", guard.Arguments.Select(Read));
    }

    private bool IsParameter(PortId id) => id.IsOwn && _module.Ports[id.Port].Kind == PortKind.Parameter;

    private string LinkGroup(TaskGroup group, List<string> nestedClasses)
    {
        var tasks = new TasksEmitter(module, group);
        var name = tasks.IsShared
            ? $"global::{CSharpNames.GeneratedNamespace}.{tasks.SharedName}"
            : _names.ClaimGroup(group);
        nestedClasses.AddRange(tasks.IsShared ? [] : [tasks.Text(name)]);
        var instance = tasks.NeedsInstance ? $", {FunctionBinder.Instance}" : "";
        return _canCancel
            ? $"link.LaneTasks({group.Mode}, {group.Index}, lane => new {name}(lane{instance}));"
            : $"link.Tasks({group.Mode}, {group.Index}, new {name}(link{instance}));";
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

        yield return _used.Contains(id) ? $"{_names[id]} = {module.LinkCall(id)};" : $"{module.LinkCall(id)};";
        var hasSafeValue = port.Safe is not null
            || _module.Uses.Any(use => use.Quantity == Quantity.SafeValue && use.Owner == id.Port);
        if (id.IsOwn && hasSafeValue)
        {
            var setter = port.Setter is { } set ? $"value => {Call(set.Driver, ["value"], "ReadInstant")}" : "null";
            yield return $"link.Safe<{module.TypeName(port.Type)}>({id.Port}, {setter});";
        }
    }

    private List<string> Statements(Driver driver, int id) => driver switch
    {
        GetDriver get when module.Callees[id]?.FillsPort == true => [$"{Call(id, [$"ref {Use(get.Port)}.Current"])};"],
        GetDriver get => [module.Callees[id] is null ? "throw null;" : Store(get.Port, Call(id, []))],
        SetDriver set => [$"{Call(id, [Read(PortId.Own(set.Port))])};"],
        ActuatorDriver update => [$"{Read(PortId.Own(update.Actuator))} = {Read(update.Source)};"],
        SwitchDriver change => [.. change.Targets.Zip(change.Sources, Assign)],
        _ => [],
    };

    private string Assign(int target, PortId source) => _module.Ports[target] switch
    {
        { Kind: PortKind.Actuator } => $"{Read(PortId.Own(target))} = {Read(source)};",
        var port when module.IsLarge(port.Type) => $"{Use(target)}.Next = {Read(source)};",
        _ => $"{Use(target)}.Assign({Read(source)});",
    };

    // A trace cannot tell a null string from an empty one, and a replay must give the same values.
    private string Store(int port, string call)
    {
        var value = _module.Ports[port].Type.Kind == ValueKind.String ? $"{call} ?? \"\"" : call;
        return _module.Ports[port].Kind == PortKind.Sensor
            ? $"{Read(PortId.Own(port))} = {value};"
            : $"{Use(port)}.Initialize({value});";
    }

    // A function that did not bind has its error already, and must not cause another.
    private string Call(int callee, IEnumerable<string> arguments, string readTime = "Read") =>
        module.Callees[callee]?.Call(arguments, $"{GlueNames.Clock}.{readTime}()") ?? "throw null";

    // The machine has sampled a sensor before any method reads it.
    private string Read(PortId id) => module.ConstantAt(id) ?? $"{Use(id)}.{module.ValueMember(id)}";

    private string Use(int port) => Use(PortId.Own(port));

    private string Use(PortId id)
    {
        _used.Add(id);
        return _names[id];
    }

    private sealed record Method(string Header, IReadOnlyList<string> Statements, string Link);
}
