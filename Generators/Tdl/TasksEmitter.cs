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
    public const int Capacity = 32;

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
    private const string TaskType = "global::System.Threading.Tasks.Task";
    private const string TokenType = "global::System.Threading.CancellationToken";

    private readonly BoundModule _module;
    private readonly ECodeModule _code;
    private readonly NameTable _names = new(["Running", "Step", "Work", FunctionBinder.Instance]);
    private readonly List<string> _fields = [];
    private readonly List<string> _links = [];
    private readonly List<string> _steps = [];
    private readonly List<string> _methods = [];
    private readonly List<string> _backgroundCases = [];

    public TasksEmitter(BoundModule module, TaskGroup group)
    {
        _module = module;
        _code = module.Code;
        var starts = group.Invocations.Select(invocation => group.StartDrivers[invocation.Task]).ToList();
        var callees = starts.ConvertAll(driver => module.Callees[driver]);
        NeedsInstance = callees.Exists(
            callee => callee?.Method.StartsWith($"{FunctionBinder.Instance}.", StringComparison.Ordinal) == true);
        IsShared = callees.TrueForAll(callee => callee is not null && module.SharedCallees.Contains(callee.Method))
            && group.Invocations.SelectMany(invocation => _code.Tasks[invocation.Task].Ports)
                .All(port => module.Opaque(_code.Ports[port].Type)?.IsPublic != false);
        for (var number = 0; number < group.Invocations.Count; number++)
        {
            AddInvocation(group, number, (StartDriver)_code.Drivers[starts[number]], callees[number]);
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
            if (_backgroundCases.Count > 0)
            {
                code.Block($"protected override {TaskType} Work(int number, {TokenType} cancellation)", () =>
                    code.Lines([.. _backgroundCases, "return base.Work(number, cancellation);"]));
            }

            code.Lines(_methods);
        });
        return code.ToString().TrimEnd('\n');
    }

    private void AddInvocation(TaskGroup group, int number, StartDriver start, Callee? callee)
    {
        var invocation = group.Invocations[number];
        var task = _code.Tasks[invocation.Task];
        var fields = task.Ports.ToDictionary(port => port, port => AddPort(task, port));
        string Place(int port) => _code.Ports[port] switch
        {
            { Kind: not PortKind.Input } => $"{fields[port]}.Private",
            var input => _module.IsLarge(input.Type) ? $"{fields[port]}.Value" : fields[port],
        };

        var release = (ReleaseDriver)_code.Drivers[invocation.Driver];
        var copies = release.Targets
            .Zip(release.Sources, (input, source) => $"{Place(input)} = {Read(fields[input], source)};")
            .ToList();
        var time = callee?.TakesTime == true ? AddTime(task, group, number, copies) : "";
        var arguments = start.Arguments
            .Select(port => _code.Ports[port].Kind == PortKind.Input ? Place(port) : $"ref {Place(port)}");

        // A function that did not bind has its error already, and must not cause another.
        var load = string.Join(" ", copies);
        var run = callee is null ? "throw null;"
            : callee.IsAsync ? Await(callee, start, Place, time)
            : $"{callee.Call(arguments, time)};";
        if (callee?.NeedsBackground == true)
        {
            AddWork(number, task, run, callee.IsAsync);
            run = "";
        }

        // A large value would take room on the stack in every call of Step.
        if (task.Ports.Any(port => _code.Ports[port].Type.Kind == ValueKind.Opaque))
        {
            load = load.Length == 0 ? load : AddMethod($"Load{CSharpNames.Pascal(task.Name)}", load);
            run = run.Length == 0 ? run : AddMethod($"Run{CSharpNames.Pascal(task.Name)}", run);
        }

        _steps.Add($"if ((due & 0x{1u << number:X}) != 0)");
        _steps.Add("{");
        _steps.AddRange(load.Length == 0 ? [] : [$"    if (loads) {{ {load} }}"]);
        _steps.AddRange(run.Length == 0 ? [] : [$"    if (runs) {{ Running = {number}; {run} }}"]);
        _steps.Add($"    if (due <= 0x{uint.MaxValue >> (31 - number):X}) return;");
        _steps.Add("}");
    }

    // An async method cannot take a reference, so it returns the new values.
    private string Await(Callee callee, StartDriver start, Func<int, string> place, string time)
    {
        var taken = start.Arguments.Where(port => !callee.OmitsOutputs || _code.Ports[port].Kind != PortKind.Output);
        var results = start.Arguments.Distinct().Where(port => _code.Ports[port].Kind != PortKind.Input).ToList();
        var call = $"await {callee.Call(taken.Select(place), time)};";
        var stores = results.Select((port, index) =>
            $" {place(port)} = result{(results.Count > 1 ? $".Item{index + 1}" : "")};");
        return results.Count == 0 ? call : $"var result = {call}{string.Concat(stores)}";
    }

    private void AddWork(int number, TaskEntry task, string statements, bool isAsync)
    {
        var name = _names.ClaimNumbered($"WorkOn{CSharpNames.Pascal(task.Name)}");
        var header = $"{TaskType} {name}({TokenType} cancellation)";
        _backgroundCases.Add($"if (number == {number}) return {name}(cancellation);");
        _methods.Add(isAsync
            ? $"private async {header} {{ {statements} }}"
            : $"private {header} {{ {statements} return {TaskType}.CompletedTask; }}");
    }

    // The time is loaded like an input, since the function may run on another thread. Returns its field.
    private string AddTime(TaskEntry task, TaskGroup group, int number, List<string> copies)
    {
        var time = _names.ClaimNumbered($"_{task.Name}Time");
        var clock = _names.ClaimNumbered($"_{task.Name}Clock");
        _fields.AddRange([$"private {Runtime}.TaskTime {time};", $"private readonly {Services}.TaskClock {clock};"]);
        _links.Add($"{clock} = link.Clock({group.Mode}, {(group.Index * TaskGroup.Capacity) + number});");
        copies.Add($"{time} = {clock}.Read();");
        return time;
    }

    private string Read(string input, PortId source) =>
        _module.ConstantAt(source) ?? $"{AddSource(input, source)}.{_module.ValueMember(source)}";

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
            _links.Add($"{field} = link.TaskPort<{type}>({id});");
        }

        return field;
    }

    private string AddSource(string input, PortId source)
    {
        var field = _names.ClaimNumbered($"{input}Source");
        _fields.Add($"private readonly {Services}.Port<{_module.TypeName(_module.Source.PortOf(source).Type)}> {field};");
        _links.Add($"{field} = {_module.SourceCall(source)};");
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
