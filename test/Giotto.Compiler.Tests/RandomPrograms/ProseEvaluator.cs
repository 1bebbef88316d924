namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>
/// Computes a program's trace straight from the language's rules, by trying every time on a grid.
/// It shares nothing with the compiler or the machine, and knows no E code.
/// </summary>
internal sealed class ProseEvaluator(IReadOnlyList<ModuleModel> modules)
{
    private const int Grid = 50;

    private readonly List<string> _rows = [];
    private readonly Dictionary<string, int> _visible = [];
    private readonly Dictionary<string, int> _private = [];
    private readonly Dictionary<string, long> _resultDue = [];
    private readonly Dictionary<string, (long At, int Count)> _samples = [];
    private readonly Dictionary<ModuleModel, (ModeModel Mode, long Since)> _modes = [];
    private long _now;

    public List<string> Run(long end)
    {
        Each(Initialize);
        for (_now = 0; _now <= end; _now += Grid)
        {
            Each(Publish);
            Each(UpdateActuators);
            Each(SwitchMode);
            Each(ReleaseTasks);
        }

        return _rows;
    }

    private void Each(Action<ModuleModel> step) => modules.ToList().ForEach(step);

    private void Row(string kind, string name, object? value = null) => _rows.Add($"{_now},{kind},{name},{value}");

    private void Initialize(ModuleModel module)
    {
        foreach (var task in module.Tasks)
        {
            _private[$"{module.Name}.{task.Name}.z"] = task.Salt;
            foreach (var (index, initial) in task.Initials.Index())
            {
                _visible[$"{module.Name}.{task.Name}.o{index}"] = _private[$"{module.Name}.{task.Name}.o{index}"] = initial;
            }
        }

        module.Actuators.ToList().ForEach(actuator => Row("actuator", $"{module.Name}.{actuator.Name}", actuator.Initial));
        Enter(module, module.Modes[module.StartMode]);
    }

    private void Enter(ModuleModel module, ModeModel mode)
    {
        _modes[module] = (mode, _now);
        Row("mode", module.Name, mode.Name);
    }

    private void Publish(ModuleModel module)
    {
        foreach (var task in module.Tasks.Where(task => _resultDue.GetValueOrDefault($"{module.Name}.{task.Name}", -1) == _now))
        {
            foreach (var name in task.Initials.Select((_, index) => $"{module.Name}.{task.Name}.o{index}"))
            {
                Row("output", name, _visible[name] = _private[name]);
            }
        }
    }

    private void UpdateActuators(ModuleModel module)
    {
        foreach (var update in Due(module, _modes[module].Mode.Updates, atEntry: false))
        {
            Row("actuator", $"{module.Name}.{update.Subject}", Read(update.Sources[0]));
        }
    }

    private void SwitchMode(ModuleModel module)
    {
        if (Due(module, _modes[module].Mode.Switches, atEntry: false).FirstOrDefault() is { } change)
        {
            foreach (var (target, source) in change.Targets.Zip(change.Sources))
            {
                _private[$"{module.Name}.{target}"] = Read(source);
            }

            Enter(module, module.Modes.Single(mode => mode.Name == change.Subject));
        }
    }

    private void ReleaseTasks(ModuleModel module)
    {
        var mode = _modes[module].Mode;
        foreach (var invocation in Due(module, mode.Invocations, atEntry: true))
        {
            var name = $"{module.Name}.{invocation.Subject}";
            var outputs = module.Tasks.Single(task => task.Name == invocation.Subject).Initials.Select((_, index) => $"{name}.o{index}").ToList();
            var state = _private[$"{name}.z"] =
                Functions.Mix(_private[$"{name}.z"], [.. invocation.Sources.Select(Read), .. outputs.Select(port => _private[port])]);
            outputs.Index().ToList().ForEach(output => _private[output.Item] = Functions.Mix(state, output.Index));
            _resultDue[name] = _now + (mode.Period / invocation.Frequency);
            Row("release", name);
        }
    }

    // Lazy, so that the guards after the first switch that applies are not asked.
    private IEnumerable<Activity> Due(ModuleModel module, IEnumerable<Activity> activities, bool atEntry) => activities.Where(activity =>
        _now - _modes[module].Since is var elapsed && (atEntry || elapsed > 0) && elapsed % (_modes[module].Mode.Period / activity.Frequency) == 0
        && (activity.Guard is not { } guard || Functions.Mix(guard.Salt, [.. guard.Arguments.Select(Read)]) % 2 == 0));

    private int Read(Source source)
    {
        var (at, count) = _samples.GetValueOrDefault(source.FullName, (-1, 0));
        if (source.Task is null && at != _now)
        {
            var sensor = modules.Single(module => module.Name == source.Module).Sensors.Single(item => item.Name == source.Port);
            _samples[source.FullName] = (_now, count + 1);
            Row("sensor", source.FullName, _visible[source.FullName] = sensor.HasGetter ? Functions.Mix(sensor.Salt, count) : 0);
        }

        return _visible[source.FullName];
    }
}
