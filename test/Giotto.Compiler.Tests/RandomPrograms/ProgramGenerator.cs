namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Makes a valid program of a few modules that read each other freely, cycles included.</summary>
internal sealed class ProgramGenerator(int seed, bool sharesSensors = true)
{
    private static readonly int[] Periods = [600, 1200, 1800, 3000];
    private static readonly int[] Frequencies = [1, 1, 2, 2, 3, 4, 6];

    private readonly Random _random = new(seed);
    private List<Source> _sources = [];

    public List<ModuleModel> Generate()
    {
        var modules = Some(1, 4, index => new ModuleModel(
            $"p{seed}.{(char)('A' + _random.Next(26))}{index}",
            Some(1, 2, id => new SensorModel($"s{id}", Chance(80), Salt())),
            Some(0, 2, id => new ActuatorModel($"a{id}", Salt())),
            Some(1, 4, id => new TaskModel($"t{id}", _random.Next(3), Some(1, 2, _ => Salt()), Salt()))));
        List<Source> all =
        [
            .. modules.SelectMany(module => module.Sensors.Select(sensor => new Source(module.Name, null, sensor.Name))),
            .. modules.SelectMany(module => module.Tasks.SelectMany(task => task.Initials.Select((_, id) => new Source(module.Name, task.Name, $"o{id}")))),
        ];
        foreach (var module in modules)
        {
            _sources = all.FindAll(source => sharesSensors || source.Task is not null || source.Module == module.Name);
            AddModes(module);
        }

        return modules;
    }

    private void AddModes(ModuleModel module)
    {
        var invocations = Some(1, 3, _ => Subset(module.Tasks).Select(task => NewActivity(Pick(Frequencies), 25, task.Name, task.Inputs)).ToList());
        foreach (var (index, invoked) in invocations.Index())
        {
            var harmonic = Frequencies.Where(frequency => invoked.All(activity => activity.Frequency % frequency == 0)).ToList();
            var switches = Some(0, invocations.Count == 1 ? 0 : 3, _ =>
            {
                var target = (index + _random.Next(1, invocations.Count)) % invocations.Count;
                List<string> ports = [.. Subset(invocations[target]).Select(activity => $"{activity.Subject}.o0")];
                return NewActivity(Pick(harmonic), 90, $"m{target}", ports.Count) with { Targets = ports };
            });
            var updates = Subset(module.Actuators).Select(actuator => NewActivity(Pick(Frequencies), 30, actuator.Name, 1));
            module.Modes.Add(new ModeModel($"m{index}", Pick(Periods), invoked, [.. updates], switches));
        }

        module.StartMode = _random.Next(module.Modes.Count);
    }

    private Activity NewActivity(int frequency, int guardChance, string subject, int sources) => new(
        frequency, Chance(guardChance)
            ? new GuardModel(Salt(), Some(1, 2, _ => Pick(_sources)))
            : null, subject, Some(sources, sources, _ => Pick(_sources)), []);

    private List<T> Some<T>(int least, int most, Func<int, T> create) => [.. Enumerable.Range(0, _random.Next(least, most + 1)).Select(create)];

    private List<T> Subset<T>(IEnumerable<T> items) => [.. items.Where(_ => Chance(75)).OrderBy(_ => _random.Next())];

    private T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    private bool Chance(int percent) => _random.Next(100) < percent;

    private int Salt() => _random.Next(1, 1_000_000);
}
