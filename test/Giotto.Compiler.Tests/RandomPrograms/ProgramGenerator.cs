namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Makes a valid program of a few modules and templates that read each other freely, cycles included.</summary>
internal sealed class ProgramGenerator(int seed, int end)
{
    private readonly Dice _dice = new(seed);
    private readonly ProgramModel _program = new($"p{seed}");

    public ProgramModel Generate()
    {
        // A template instantiates only those before it, whose parameters are then all known.
        var templates = _dice.Has(Feature.Templates) ? _dice.Between(1, 3) : 0;
        var modules = _dice.Between(1, templates > 0 ? 2 : 4);
        for (var index = 0; index < templates + modules; index++)
        {
            Declare(new ModuleModel($"{(char)('A' + _dice.Between(0, 25))}{index}", index < templates)
            {
                JoinsPorts = _dice.Has(Feature.JoinedPorts),
            });
        }

        foreach (var module in _program.Modules)
        {
            var sources = new SourceGenerator(_dice, _program, module);
            module.Instances.ForEach(instance => AddArguments(instance, sources));
            if (module.Instances.Count > 0 && _dice.Chance(10))
            {
                continue;
            }

            new ModeGenerator(_dice, module, sources).AddModes();
        }

        AddChanges();
        return _program;
    }

    private void Declare(ModuleModel module)
    {
        var sources = new SourceGenerator(_dice, _program, module);
        for (var count = _dice.Has(Feature.Parameters) ? _dice.Between(0, 3) : 0; count > 0; count--)
        {
            var kind = _dice.AnyKind();
            var use = _dice.Chance(30) ? ParameterUse.Constructor : ParameterUse.Live;
            sources.AddParameter(kind, use, _dice.Number(kind), _dice.Number(kind), _dice.Number(kind));
        }

        module.Inputs.AddRange(_dice.Some(0, module.IsTemplate ? 3 : 0, id => Port($"x{id}")));
        module.Sensors.AddRange(_dice.Some(1, 3, id =>
            new SensorModel($"s{id}", _dice.AnyKind(), _dice.Chance(80), _dice.Salt(), TakesTime())));
        module.Actuators.AddRange(_dice.Some(0, 2, id => Actuator($"a{id}", sources)));
        module.Tasks.AddRange(_dice.Some(1, 4, id => Task($"t{id}", sources)));

        var templates = _program.Modules.FindAll(other => other.IsTemplate);
        if (templates.Count > 0)
        {
            module.Instances.AddRange(_dice.Some(module.IsTemplate ? 0 : 1, module.IsTemplate ? 1 : 2, id =>
                new InstanceModel($"{_dice.Pick("left", "right")}{id}", _dice.Pick(templates))));
        }

        _program.Modules.Add(module);
    }

    private bool TakesTime() => _dice.Chance(Feature.TaskTime, 40);

    private PortModel Port(string name) => new(name, _dice.AnyKind());

    private ActuatorModel Actuator(string name, SourceGenerator sources)
    {
        var kind = _dice.AnyKind();
        var initial = _dice.Chance(80) ? sources.AnyFixed(kind) : null;
        var safe = _dice.Chance(Feature.SafeValues, 60) ? sources.AnyFixed(kind) : null;
        return new ActuatorModel(name, kind, initial, safe, TakesTime());
    }

    private TaskModel Task(string name, SourceGenerator sources)
    {
        var role = _dice.Chance(Feature.Background, 45) ? _dice.Pick(TaskRole.Background, TaskRole.Either) : default;
        var isAsync = role == TaskRole.Background && _dice.Chance(50);
        int Wcet() => role == TaskRole.Background
            ? _dice.Pick(100, 300, 600, 1200, _dice.Between(1, 2500))
            : _dice.Between(1, ModeGenerator.LongestWcet);

        return new TaskModel(name, _dice.Salt(), role)
        {
            Inputs = _dice.Some(0, 3, id => Port($"i{id}")),
            Outputs = _dice.Some(_dice.Chance(role == TaskRole.Timed ? 5 : 50) ? 0 : 1, 2, id =>
                Initialized(Port($"o{id}"), sources)),
            States = _dice.Some(_dice.Chance(30) ? 0 : 1, 2, id => Initialized(Port($"z{id}"), sources)),
            Wcet = _dice.Chance(60) ? sources.Time(Wcet(), Wcet()) : null,
            TakesTime = TakesTime(),
            IsAsync = isAsync,
            TakesToken = isAsync && _dice.Chance(50),
        };
    }

    private PortModel Initialized(PortModel port, SourceGenerator sources) => _dice.Between(0, 3) switch
    {
        0 => port,
        1 => port with { Initial = SourceGenerator.Literal(port.Kind, _dice.Number(port.Kind)), HasInitializer = true },
        _ => port with { Initial = sources.AnyFixed(port.Kind) },
    };

    private void AddArguments(InstanceModel instance, SourceGenerator sources)
    {
        var parameters = instance.Template.Parameters.Where(item => item.Default is null || _dice.Chance(60));
        instance.Arguments.AddRange(_dice.Shuffle<Assignment>(
        [
            .. parameters.Select(item => new Assignment(item.Name, sources.Fixed(item.Kind, _dice.Shuffle(item.Choices)))),
            .. instance.Template.Inputs.Select(input => new Assignment(input.Name, sources.Readable(input.Kind))),
        ]));
    }

    private void AddChanges()
    {
        List<ParameterChange> changes = [];
        foreach (var instance in ModuleInstance.AllOf(_program))
        {
            foreach (var parameter in instance.Model.Parameters.Where(item => item.Use != ParameterUse.Fixed))
            {
                var times = _dice.Some(0, parameter.Use == ParameterUse.Live ? 3 : 0, _ =>
                    _dice.Chance(50) ? _dice.Between(1, end) : 300 * _dice.Between(1, end / 300));
                changes.AddRange(times.Concat(_dice.Chance(40) ? [0] : []).Distinct().Select(time =>
                    new ParameterChange(
                        time, $"{instance.Name}.{parameter.Name}", parameter.Kind, _dice.Number(parameter.Kind))));
            }
        }

        _program.Changes.AddRange(changes.OrderBy(change => change.Time));
    }
}
