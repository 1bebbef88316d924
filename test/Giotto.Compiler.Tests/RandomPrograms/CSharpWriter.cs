using Giotto.Compiler.Source;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Writes the functions of a random program. Each reports its call, with all arguments as numbers.</summary>
internal static class CSharpWriter
{
    public static SourceFile Shared { get; } =
        new("Mixing.cs", $"global using static Mixing;\n{Functions.InCSharp}");

    public static IEnumerable<SourceFile> Write(ProgramModel program) => program.Modules.Select(module =>
        new SourceFile($"{program.Namespace}.{module.Name}.cs", Class(program, module)));

    // The getters of an object share a count, so a sample too many, too few or out of turn changes the values.
    private static string Class(ProgramModel program, ModuleModel module)
    {
        var taken = module.ConstructorParameters.Select(item => new PortModel(item.Name, item.Kind)).ToList();
        var guards = module.Activities.SelectMany(activity => activity.Guard?.Parts ?? []).OfType<GuardCall>();
        return $$"""
            using System.Threading;
            using System.Threading.Tasks;
            namespace {{program.Namespace}};
            partial class {{module.Name}}({{List(["Action<string> report", "Action<int> compute", .. taken.Select(Parameter)])}})
            {
            readonly int _identity = Mix({{List(["0", .. Numbers(taken, false)])}});
            int _samples;
            int Record(string kind, string name, int salt, params int[] values)
            {
                report($"{kind} {{module.Name}}#{_identity}.{name}({string.Join(", ", values)})");
                return Mix(salt + _identity, values);
            }
            {{Each(module.Sensors, Getter)}}
            {{Each(module.Actuators, Setter)}}
            {{Each(guards, Guard)}}
            {{Each(module.Tasks, task => Initializers(task) + (task.IsAsync ? AsyncTask(task) : PlainTask(task)))}}
            }
            """;
    }

    private static string Getter(SensorModel sensor) =>
        $"{TypeName(sensor.Kind)} get_{sensor.Name}({Parameters([], sensor.TakesTime)}) => Mixing.{sensor.Kind}("
        + $"Mix({Record("get", sensor.Name, sensor.Salt, [], sensor.TakesTime)}, _samples++));";

    private static string Setter(ActuatorModel actuator)
    {
        PortModel[] ports = [new("value", actuator.Kind)];
        return $"void set_{actuator.Name}({Parameters(ports, actuator.TakesTime)}) => "
            + $"{Record("set", actuator.Name, 0, ports, actuator.TakesTime)};";
    }

    private static string Guard(GuardCall guard)
    {
        var ports = guard.Arguments.Select((source, index) => new PortModel($"x{index}", source.Kind)).ToList();
        return $"bool {guard.Name}({Parameters(ports, guard.TakesTime)}) => "
            + $"Truth({Record("guard", guard.Name, guard.Salt, ports, guard.TakesTime)});";
    }

    private static string Initializers(TaskModel task) => Each(task.Written.Where(port => port.HasInitializer), port =>
        $"static {TypeName(port.Kind)} start_{task.Name}_{port.Name}() => "
        + $"{port.Initial!.Text.Replace(ProgramModel.Library + ".", "global::", StringComparison.Ordinal)};");

    // It takes time between its writes, so that a cancelled run writes both before and after the switch.
    private static string PlainTask(TaskModel task)
    {
        var parameters = task.Inputs.Select(Parameter).Concat(task.Written.Select(port => $"ref {Parameter(port)}"));
        var writes = task.Written.Select((port, index) => $"{port.Name} = {Result(port, index)};").ToList();
        writes.Insert(writes.Count / 2, $"compute(hash % {Functions.DurationLimit(task)});");
        return $$"""
            void run_{{task.Name}}({{List([.. parameters, .. Time(task.TakesTime)])}})
            {
                var hash = {{Record(task)}};
                {{string.Join('\n', writes)}}
            }
            """;
    }

    private static string AsyncTask(TaskModel task)
    {
        var types = List(task.Written.Select(port => TypeName(port.Kind)));
        var result = task.Written.Count switch { 0 => "Task", 1 => $"Task<{types}>", _ => $"Task<({types})>" };
        string[] token = task.TakesToken ? ["CancellationToken cancellation"] : [];
        var parameters = task.Inputs.Concat(task.Written).Select(Parameter);
        return $$"""
            async {{result}} run_{{task.Name}}({{List([.. parameters, .. Time(task.TakesTime), .. token])}})
            {
                var hash = {{Record(task)}};
                if (hash % 4 == 0) await Task.Yield();
                {{(task.Written.Count == 0 ? "" : $"return ({List(task.Written.Select(Result))});")}}
            }
            """;
    }

    private static string Result(PortModel port, int index) => $"Mixing.{port.Kind}(Mix(hash, {index}))";

    private static string Record(TaskModel task) =>
        Record("task", task.Name, task.Salt, [.. task.Inputs, .. task.Written], task.TakesTime);

    private static string Record(string kind, string name, int salt, IEnumerable<PortModel> ports, bool takesTime) =>
        $"Record({List([$"\"{kind}\"", $"\"{name}\"", $"{salt}", .. Numbers(ports, takesTime)])})";

    private static IEnumerable<string> Numbers(IEnumerable<PortModel> ports, bool takesTime) => ports
        .Select(port => port.Name)
        .Concat(takesTime ? ["time.Release", "time.Slot", "time.Let"] : [])
        .Select(name => $"Number({name})");

    private static string Parameters(IEnumerable<PortModel> ports, bool takesTime) =>
        List([.. ports.Select(Parameter), .. Time(takesTime)]);

    private static string[] Time(bool takesTime) => takesTime ? ["TaskTime time"] : [];

    private static string Parameter(PortModel port) => $"{TypeName(port.Kind)} {port.Name}";

    private static string TypeName(Kind kind) => kind switch
    {
        Kind.Whole => "int",
        Kind.Truth => "bool",
        Kind.Gear => "Gear",
        _ => "double",
    };

    private static string List(IEnumerable<string> items) => string.Join(", ", items);

    private static string Each<T>(IEnumerable<T> items, Func<T, string> write) =>
        string.Concat(items.Select(item => write(item) + "\n"));
}
