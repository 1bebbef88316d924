using System.Globalization;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Tdl;

/// <summary>
/// Up to 32 invocations that follow each other in a mode. <paramref name="Index"/> counts the groups of that mode.
/// </summary>
internal sealed record TaskGroup(int Mode, int Index, IReadOnlyList<Invocation> Invocations, int[] StartDrivers)
{
    private const int Capacity = 32;

    public static IEnumerable<TaskGroup> Of(ECodeModule module)
    {
        var starts = module.StartDrivers();
        return
            from mode in Enumerable.Range(0, module.Modes.Count)
            let invocations = module.Modes[mode].Invocations
            from numbers in Enumerable.Range(0, invocations.Count).GroupBy(number => number / Capacity)
            select new TaskGroup(mode, numbers.Key, [.. numbers.Select(number => invocations[number])], starts);
    }
}

/// <summary>
/// Writes the class of a <see cref="TaskGroup"/>. Its one method copies inputs and calls task functions, for whichever
/// invocations the machine names, so the JIT can inline small tasks while the machine alone decides the order.
/// </summary>
internal sealed class TasksEmitter
{
    private const string ClassPlaceholder = "\0";

    private readonly BoundModule _module;
    private readonly ECodeModule _code;
    private readonly NameTable _names = new(["Running", "Step", FunctionBinder.Instance]);
    private readonly List<string> _fields = [];
    private readonly List<string> _links = [];
    private readonly List<string> _steps = [];
    private readonly List<string> _methods = [];

    public TasksEmitter(BoundModule module, TaskGroup group)
    {
        _module = module;
        _code = module.Code;
        var starts = group.Invocations.Select(invocation => group.StartDrivers[invocation.Task]).ToList();
        var callees = starts.ConvertAll(driver => module.Callees[driver]);
        NeedsInstance = callees.Exists(
            callee => callee?.StartsWith($"{FunctionBinder.Instance}.", StringComparison.Ordinal) == true);
        IsShared = callees.TrueForAll(callee => callee is not null && module.SharedCallees.Contains(callee))
            && group.Invocations.SelectMany(invocation => _code.Tasks[invocation.Task].Ports)
                .All(port => module.Opaque(_code.Ports[port].Type)?.IsPublic != false);
        for (var number = 0; number < group.Invocations.Count; number++)
        {
            AddInvocation(number, group.Invocations[number], (StartDriver)_code.Drivers[starts[number]], callees[number]);
        }
    }

    public bool NeedsInstance { get; }

    /// <summary>
    /// Whether it uses nothing of its module's class. Modules with the same tasks then share one class, which is
    /// compiled once and stays in the processor's caches.
    /// </summary>
    public bool IsShared { get; }

    /// <summary>A name that all groups with this code have.</summary>
    public string SharedName
    {
        get
        {
            // FNV-1a.
            var hash = Text(ClassPlaceholder)
                .Aggregate(14695981039346656037, (sum, next) => unchecked((sum ^ next) * 1099511628211));
            return $"Tasks{hash.ToString("X16", CultureInfo.InvariantCulture)}";
        }
    }

    public string Text(string className)
    {
        var instanceType = _module.Class!.FullName;
        var code = new CodeWriter();
        code.Block($"{(IsShared ? "internal" : "private")} sealed class {className} : {Services}.TdlTasks", () =>
        {
            code.Lines(NeedsInstance ? [$"private readonly {instanceType} {FunctionBinder.Instance};"] : []);
            code.Lines(_fields);
            code.Gap();
            code.Line(RunsOnce);
            code.Block($"internal {className}({Services}.TdlLinker link{(NeedsInstance ? $", {instanceType} functions" : "")})", () =>
            {
                code.Lines(NeedsInstance ? [$"{FunctionBinder.Instance} = functions;"] : []);
                code.Lines(_links);
            });
            code.Block("protected override void Step(uint due, bool loads, bool runs)", () => code.Lines(_steps));
            code.Lines(_methods);
        });
        return code.ToString().TrimEnd('\n');
    }

    private void AddInvocation(int number, Invocation invocation, StartDriver start, string? callee)
    {
        var task = _code.Tasks[invocation.Task];
        var fields = task.Ports.ToDictionary(port => port, port => AddPort(task, port));
        string Input(int port) => _module.IsLarge(_code.Ports[port].Type) ? $"{fields[port]}.Value" : fields[port];

        var release = (ReleaseDriver)_code.Drivers[invocation.Driver];
        var copies = release.Targets.Zip(
            release.Sources,
            (input, source) => $"{Input(input)} = {AddSource(fields[input], source)}.{_module.ValueMember(source)};");
        var arguments = start.Arguments.Select(
            port => _code.Ports[port].Kind == PortKind.Input ? Input(port) : $"ref {fields[port]}.Private");

        // A function that did not bind has its error already, and must not cause another.
        var load = string.Join(" ", copies);
        var run = callee is null ? "throw null;" : $"{callee}({string.Join(", ", arguments)});";

        // A large value would take room on the stack in every call of Step.
        if (task.Ports.Any(port => _code.Ports[port].Type.Kind == ValueKind.Opaque))
        {
            load = load.Length == 0 ? load : AddMethod($"Load{CSharpNames.Pascal(task.Name)}", load);
            run = AddMethod($"Run{CSharpNames.Pascal(task.Name)}", run);
        }

        _steps.Add($"if ((due & 0x{1u << number:X}) != 0)");
        _steps.Add("{");
        _steps.AddRange(load.Length == 0 ? [] : [$"    if (loads) {{ {load} }}"]);
        _steps.Add($"    if (runs) {{ Running = {number}; {run} }}");
        _steps.Add($"    if (due <= 0x{uint.MaxValue >> (31 - number):X}) return;");
        _steps.Add("}");
    }

    private string AddPort(TaskEntry task, int id)
    {
        var port = _code.Ports[id];
        var type = _module.TypeName(port.Type);
        var field = _names.ClaimNumbered($"_{task.Name}_{port.Name}");
        if (port.Kind == PortKind.Input)
        {
            // An object holds less than 128 MiB, which the inputs of a group could pass together.
            _fields.Add(_module.IsLarge(port.Type)
                ? $"private readonly global::System.Runtime.CompilerServices.StrongBox<{type}> {field} = new();"
                : $"private {type} {field};");
        }
        else
        {
            _fields.Add($"private readonly {Services}.TaskPort<{type}> {field};");
            _links.Add($"{field} = {_module.LinkCall(PortId.Own(id), withFormat: false)};");
        }

        return field;
    }

    private string AddSource(string input, PortId source)
    {
        var field = _names.ClaimNumbered($"{input}Source");
        _fields.Add($"private readonly {Services}.Port<{_module.TypeName(_module.Source.PortOf(source).Type)}> {field};");
        _links.Add($"{field} = {_module.LinkCall(source, withFormat: false)};");
        return field;
    }

    // Returns the statement that calls it.
    private string AddMethod(string wantedName, string statements)
    {
        var name = _names.ClaimNumbered(wantedName);
        _methods.AddRange([NotInlined, $"private void {name}() {{ {statements} }}"]);
        return $"{name}();";
    }
}
