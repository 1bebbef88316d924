using Giotto.Compiler.Source;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Writes a random module as TDL and C#.</summary>
internal static class ProgramWriter
{
    public static IEnumerable<SourceFile> Write(IReadOnlyList<ModuleModel> modules) => modules.SelectMany(module =>
        new[] { new SourceFile($"{module.Name}.tdl", Tdl(module, modules)), new SourceFile($"{module.Name}.cs", CSharp(module)) });

    private static string Short(string module) => module.Split('.')[1];

    private static string Each<T>(IEnumerable<T> items, Func<T, string> write) => string.Concat(items.Select(item => write(item) + "\n"));

    private static List<string> Names(string prefix, int count) => [.. Enumerable.Range(0, count).Select(index => $"{prefix}{index}")];

    private static string Tdl(ModuleModel module, IReadOnlyList<ModuleModel> all)
    {
        string Read(Source source) => (source.Module == module.Name ? "" : $"{Short(source.Module)}.") + source.FullName[(source.Module.Length + 1)..];
        string List(IEnumerable<Source> sources) => $"({string.Join(", ", sources.Select(Read))})";
        string Head(Activity activity) =>
            $"[{activity.Frequency}] {(activity.Guard is { } guard ? $"if g{guard.Salt}{List(guard.Arguments)} then " : "")}{activity.Subject}";
        string Braces(IEnumerable<string> targets, Activity activity) =>
            $" {{ {string.Concat(targets.Zip(activity.Sources, (target, source) => $"{target} := {Read(source)}; ").Reverse())}}}";

        return $$"""
            module {{module.Name}} {
            import {{Each(all.Where(other => other != module), other => $"{other.Name};")}}
            public sensor {{Each(module.Sensors, sensor => $"int {sensor.Name}{(sensor.HasGetter ? $" uses get_{sensor.Name}" : "")};")}}
            actuator {{Each(module.Actuators, actuator => $"int {actuator.Name} := {actuator.Initial} uses set_{actuator.Name};")}}
            {{Each(module.Tasks, task => $$"""
                public task {{task.Name}} {
                  input {{Each(Names("i", task.Inputs), name => $"int {name};")}}
                  output {{Each(task.Initials.Index(), output => $"int o{output.Index} := {output.Item};")}}
                  state int z init start_{{task.Name}};
                  uses run_{{task.Name}}({{string.Join(", ", [.. Names("i", task.Inputs), .. Names("o", task.Initials.Count), "z"])}});
                }
                """)}}
            {{Each(module.Modes.Index(), mode => $$"""
                {{(mode.Index == module.StartMode ? "start " : "")}}mode {{mode.Item.Name}} [{{mode.Item.Period}}us] {
                  task {{Each(mode.Item.Invocations, item => Head(item) + (item.IsByName ? Braces(Names("i", 2), item) : $"{List(item.Sources)};"))}}
                  actuator {{Each(mode.Item.Updates, item => $"{Head(item)} := {Read(item.Sources[0])};")}}
                  mode {{Each(mode.Item.Switches, item => Head(item) + Braces(item.Targets, item))}}
                }
                """)}}
            }
            """;
    }

    // The getters of a module share a count, so a sample too many, too few or out of turn changes the values.
    private static string CSharp(ModuleModel module)
    {
        var guards = module.Modes.SelectMany(mode => mode.Invocations.Concat(mode.Updates).Concat(mode.Switches))
            .Select(item => item.Guard).OfType<GuardModel>();
        return $$"""
            namespace {{module.Name.Split('.')[0]}};
            partial class {{Short(module.Name)}}(System.Collections.Concurrent.ConcurrentQueue<string> calls)
            {
            int _samples;
            {{Functions.MixInCSharp}}
            void Record(string kind, string name, params int[] values) =>
                calls.Enqueue($"{kind} {{module.Name}}.{name}({string.Join(", ", values)})");
            {{Each(module.Sensors, Getter)}}
            {{Each(module.Actuators, Setter)}}
            {{Each(guards, Guard)}}
            {{Each(module.Tasks, TaskFunctions)}}
            }
            """;
    }

    private static string Getter(SensorModel sensor) =>
        $$"""int get_{{sensor.Name}}() { Record("get", "{{sensor.Name}}"); return Mix({{sensor.Salt}}, _samples++); }""";

    private static string Setter(ActuatorModel actuator) =>
        $"""void set_{actuator.Name}(int value) => Record("set", "{actuator.Name}", value);""";

    private static string Guard(GuardModel guard)
    {
        var names = Names("x", guard.Arguments.Count);
        return $$"""
            bool g{{guard.Salt}}({{string.Join(", ", names.Select(name => $"int {name}"))}})
            {
                Record("guard", "g{{guard.Salt}}", {{string.Join(", ", names)}});
                return Mix({{guard.Salt}}, {{string.Join(", ", names)}}) % 2 == 0;
            }
            """;
    }

    private static string TaskFunctions(TaskModel task)
    {
        var inputs = Names("i", task.Inputs);
        var outputs = Names("o", task.Initials.Count);
        var parameters = inputs.Select(name => $"int {name}").Concat(outputs.Select(name => $"ref int {name}"));
        var arguments = string.Join(", ", ["z", .. inputs, .. outputs]);
        return $$"""
            static int start_{{task.Name}}() => {{task.Salt}};
            void run_{{task.Name}}({{string.Join(", ", parameters)}}, ref int z)
            {
                Record("task", "{{task.Name}}", {{arguments}});
                z = Mix({{arguments}});
                {{Each(outputs.Index(), output => $"{output.Item} = Mix(z, {output.Index});")}}
            }
            """;
    }
}
