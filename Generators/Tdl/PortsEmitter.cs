using Giotto.ECode;
using Giotto.Generators.Emitting;

namespace Giotto.Generators.Tdl;

/// <summary>Writes the class through which tests and other threads reach a module's ports by name and type.</summary>
internal static class PortsEmitter
{
    public static void Emit(CodeWriter code, BoundModule module, string className, string modeEnum)
    {
        code.Summary($"The sensors, actuators, task outputs and mode of <c>{module.Code.Name}</c> in one run.");
        ModuleEmitter.View(code, className, names =>
        {
            if (module.Code.Modes.Count > 0)
            {
                code.Summary("The current mode.");
                code.Line($"public {modeEnum} {names.Claim("Mode")} => ({modeEnum})_access.Mode;");
            }

            foreach (var id in Enumerable.Range(0, module.Code.Ports.Count).Where(id => module.Code.Ports[id].Kind <= PortKind.Actuator))
            {
                Port(code, module, id, names);
            }

            var tasks = module.Code.Tasks.Where(task => task.Outputs.Count > 0)
                .Select(task => (task, Property: names.Claim(CSharpNames.Member(task.Name), task.Name)))
                .ToList();
            foreach (var (task, property) in tasks)
            {
                var outputs = names.Claim($"{CSharpNames.Pascal(task.Name)}Outputs");
                code.Summary($"What task <c>{task.Name}</c> published last.");
                code.Line($"public {outputs} {property} => new(_access);");
                code.Summary($"The outputs of task <c>{task.Name}</c>.");
                ModuleEmitter.View(code, outputs, members => TaskPorts(code, module, task.Outputs, members));
            }

            ParametersAndInputs(code, module, names);
            Instances(code, module, names);

            // These come last, so that they take no name from a port or a task.
            for (var id = 0; id < module.Code.Ports.Count; id++)
            {
                if (module.Code.Ports[id] is { Kind: PortKind.Sensor } sensor && module.IsLarge(sensor.Type))
                {
                    ModuleEmitter.LargeSensor(code, names, sensor.Name, module.Opaque(sensor.Type)!, id);
                }
            }

            States(code, module, names);
        });
    }

    // A method, since a serializer or a debugger reads every property of a snapshot, which has no state.
    private static void States(CodeWriter code, BoundModule module, NameTable names)
    {
        var tasks = module.Code.Tasks.Where(task => task.States.Count > 0).ToList();
        if (tasks.Count == 0)
        {
            return;
        }

        var className = names.Claim("TaskStates");
        code.Summary("In a simulation, the state of the tasks, as the next release of each will find it.");
        code.Line($"public {className} {names.Claim("State")}() => new(_access.Tasks());");
        code.Summary("The tasks that have a state.");
        ModuleEmitter.View(code, className, members =>
        {
            var properties = tasks.ConvertAll(task => members.Claim(CSharpNames.Member(task.Name), task.Name));
            foreach (var (task, property) in tasks.Zip(properties, (task, property) => (task, property)))
            {
                var state = members.Claim($"{CSharpNames.Pascal(task.Name)}State");
                code.Summary($"The state of task <c>{task.Name}</c>.");
                code.Line($"public {state} {property} => new(_access);");
                code.Summary($"The state ports of task <c>{task.Name}</c>.");
                ModuleEmitter.View(code, state, ports => TaskPorts(code, module, task.States, ports));
            }
        });
    }

    private static void TaskPorts(CodeWriter code, BoundModule module, IReadOnlyList<int> ids, NameTable names)
    {
        const string Presets = "_access.Tasks()";
        foreach (var id in ids)
        {
            var port = module.Code.Ports[id];
            var kind = port.Kind == PortKind.Output ? "output" : "state port";
            var name = names.Claim(CSharpNames.Member(port.Name), port.Name);
            var isSettable = !module.IsLarge(port.Type);
            code.Summary($"The {kind} <c>{port.Name}</c>.{(isSettable ? " A simulation can set it." : "")}");
            ModuleEmitter.Port(code, name, module.TypeName(port.Type), module.Opaque(port.Type), id, isSettable, Presets);
        }

        foreach (var id in ids.Where(id => module.IsLarge(module.Code.Ports[id].Type)))
        {
            var port = module.Code.Ports[id];
            ModuleEmitter.LargeSetter(code, names, port.Name, module.Opaque(port.Type)!, id, Presets);
        }
    }

    private static void ParametersAndInputs(CodeWriter code, BoundModule module, NameTable names)
    {
        for (var id = 0; id < module.Code.Ports.Count; id++)
        {
            var port = module.Code.Ports[id];
            if (port.Kind is not (PortKind.Parameter or PortKind.TemplateInput))
            {
                continue;
            }

            var isInput = port.Kind == PortKind.TemplateInput;
            var isSettable = isInput || !(module.Code.IsFixed(id) || module.ConstructorParameters.Contains(id));
            code.Summary(isInput ? $"The input <c>{port.Name}</c>. If the template runs alone, it is set like a sensor."
                : isSettable ? $"The parameter <c>{port.Name}</c>. A value that is set holds from the next instant on."
                : $"The parameter <c>{port.Name}</c>, which cannot change during a run.");
            var name = names.Claim(CSharpNames.Member(port.Name), port.Name);
            var access = isInput ? "_access.Inputs()" : "_access";
            ModuleEmitter.Port(code, name, module.TypeName(port.Type), module.Opaque(port.Type), id, isSettable, access);
        }
    }

    private static void Instances(CodeWriter code, BoundModule module, NameTable names)
    {
        foreach (var instance in module.Code.Instances)
        {
            if (module.Imports[instance.Import] is { PortsClass: { } type } template)
            {
                var name = names.Claim(CSharpNames.Member(instance.Name), instance.Name);
                var access = $"_access.Instance({Known.Literal(instance.Name)})";
                var view = $"{template.Definition}.{BoundImport.ViewMethod}({access})";
                code.Summary($"The ports of the instance <c>{instance.Name}</c>.");
                code.Line($"{(template.IsPublic ? "public" : "internal")} {type} {name} => {view};");
            }
        }
    }

    private static void Port(CodeWriter code, BoundModule module, int id, NameTable names)
    {
        var port = module.Code.Ports[id];
        code.Summary(port.Kind == PortKind.Sensor
            ? $"The sensor <c>{port.Name}</c>. A value that is set holds, and replaces the getter."
            : $"The actuator <c>{port.Name}</c>.");
        var name = names.Claim(CSharpNames.Member(port.Name), port.Name);
        ModuleEmitter.Port(code, name, module.TypeName(port.Type), module.Opaque(port.Type), id, port.Kind == PortKind.Sensor);
    }
}
