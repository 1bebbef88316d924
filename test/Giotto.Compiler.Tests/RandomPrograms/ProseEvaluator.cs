namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>The rows of a run's trace, and its calls of getters, guards, setters and tasks in their order.</summary>
internal sealed record Evaluation(List<string> Rows, List<string> Calls);

/// <summary>
/// Computes what a program does straight from the language's rules, by trying every time on a grid.
/// It shares nothing with the compiler or the machine, and knows no E code.
/// </summary>
internal sealed class ProseEvaluator(IReadOnlyList<ModuleModel> modules)
{
    private const int Grid = 50;

    private readonly List<string> _rows = [];
    private readonly List<string> _calls = [];
    private readonly List<Action> _setters = [];
    private readonly Dictionary<string, int> _visible = [];
    private readonly Dictionary<string, int> _private = [];
    private readonly Dictionary<string, long> _resultDue = [];
    private readonly Dictionary<string, long> _sampledAt = [];
    private readonly Dictionary<string, int> _getterCalls = [];
    private readonly Dictionary<ModuleModel, (ModeModel Mode, long Since)> _modes = [];
    private long _now;

    public Evaluation Run(long end)
    {
        // Modules take their turns in the order in which they began to wait, and at first in that of their names.
        var waiting = modules.OrderBy(module => module.Name, StringComparer.Ordinal).ToList();
        waiting.ForEach(Initialize);
        CallSetters();
        for (_now = 0; _now <= end; _now += Grid)
        {
            var due = waiting.FindAll(HasInstant);
            due.ForEach(Publish);
            due.ForEach(UpdateActuators);
            CallSetters();
            due.ForEach(SwitchMode);
            due.ForEach(ReleaseTasks);
            waiting = [.. waiting.Where(module => !due.Contains(module)), .. due];
        }

        return new Evaluation(_rows, _calls);
    }

    private bool HasInstant(ModuleModel module)
    {
        var (mode, since) = _modes[module];
        return mode.Invocations.Concat(mode.Updates).Concat(mode.Switches)
            .Any(activity => (_now - since) % (mode.Period / activity.Frequency) == 0);
    }

    private void Call(string kind, string name, params IEnumerable<int> values) =>
        _calls.Add($"{kind} {name}({string.Join(", ", values)})");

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

        module.Actuators.ToList().ForEach(actuator => Update($"{module.Name}.{actuator.Name}", actuator.Initial));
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
            Update($"{module.Name}.{update.Subject}", Read(update.Sources[0]));
        }
    }

    private void Update(string actuator, int value)
    {
        Row("actuator", actuator, value);
        _setters.Add(() => Call("set", actuator, value));
    }

    private void CallSetters()
    {
        _setters.ForEach(setter => setter());
        _setters.Clear();
    }

    private void SwitchMode(ModuleModel module)
    {
        if (Due(module, _modes[module].Mode.Switches, atEntry: false).FirstOrDefault() is { } change)
        {
            foreach (var (target, value) in change.Targets.Zip(ReadSources(module, change)))
            {
                _private[$"{module.Name}.{target}"] = value;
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
            List<int> values = [.. ReadSources(module, invocation), .. outputs.Select(port => _private[port])];
            Call("task", name, [_private[$"{name}.z"], .. values]);
            var state = _private[$"{name}.z"] = Functions.Mix(_private[$"{name}.z"], values);
            outputs.Index().ToList().ForEach(output => _private[output.Item] = Functions.Mix(state, output.Index));
            _resultDue[name] = _now + (mode.Period / invocation.Frequency);
            Row("release", name);
        }
    }

    // Lazy, so that the guards after the first switch that applies are not asked.
    private IEnumerable<Activity> Due(ModuleModel module, IEnumerable<Activity> activities, bool atEntry) => activities.Where(activity =>
        _now - _modes[module].Since is var elapsed && (atEntry || elapsed > 0) && elapsed % (_modes[module].Mode.Period / activity.Frequency) == 0
        && (activity.Guard is not { } guard || Holds(module, guard)));

    private bool Holds(ModuleModel module, GuardModel guard)
    {
        var values = ReadAll(module, guard.Arguments);
        Call("guard", $"{module.Name}.g{guard.Salt}", values);
        return Functions.Mix(guard.Salt, values) % 2 == 0;
    }

    private List<int> ReadSources(ModuleModel reader, Activity activity)
    {
        ReadAll(reader, activity.IsByName ? [.. activity.Sources.Reverse()] : activity.Sources);
        return [.. activity.Sources.Select(Read)];
    }

    // In the order of the text, but the reader's own sensors are sampled before those of other modules.
    private List<int> ReadAll(ModuleModel reader, IReadOnlyList<Source> sources)
    {
        foreach (var source in sources.Where(source => source.Module == reader.Name))
        {
            Read(source);
        }

        return [.. sources.Select(Read)];
    }

    private int Read(Source source)
    {
        if (source.Task is null && _sampledAt.GetValueOrDefault(source.FullName, -1) != _now)
        {
            _sampledAt[source.FullName] = _now;
            _visible[source.FullName] = Sample(source);
            Row("sensor", source.FullName, _visible[source.FullName]);
        }

        return _visible[source.FullName];
    }

    private int Sample(Source source)
    {
        var owner = modules.Single(module => module.Name == source.Module);
        var sensor = owner.Sensors.Single(item => item.Name == source.Port);
        if (!sensor.HasGetter)
        {
            return 0;
        }

        Call("get", source.FullName);
        var count = _getterCalls.GetValueOrDefault(owner.Name);
        _getterCalls[owner.Name] = count + 1;
        return Functions.Mix(sensor.Salt, count);
    }
}
