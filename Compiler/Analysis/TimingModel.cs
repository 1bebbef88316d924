using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.ECode;

namespace Giotto.Compiler.Analysis;

/// <summary>A TDL task. Times are in microseconds.</summary>
internal sealed class TimedTask(TimedModule module, string name, long? wcet)
{
    public TimedModule Module { get; } = module;

    /// <summary>As <c>Module.task</c>.</summary>
    public string Name { get; } = name;

    public long? Wcet { get; } = wcet;

    /// <summary>Where its source names its function, if there is a source.</summary>
    public (SourceFile File, TextSpan Span)? Place { get; set; }

    /// <summary>One for each mode that invokes it.</summary>
    public List<Slot> Slots { get; } = [];

    /// <summary>The tasks that take one of its outputs as an input, in any mode.</summary>
    public List<TimedTask> Readers { get; } = [];

    /// <summary>The modules that read it in any way.</summary>
    public HashSet<TimedModule> Clients { get; } = [];

    public SortedSet<string> Sensors { get; } = new(StringComparer.Ordinal);

    public SortedSet<string> Actuators { get; } = new(StringComparer.Ordinal);
}

/// <summary>A task's invocation in one mode, with the tasks that it reads there.</summary>
internal sealed record Slot(TimedTask Task, long Let, bool IsGuarded, IReadOnlyList<TimedTask> Sources);

internal sealed record TimedMode(
    string Name, bool IsStart, long Period, IReadOnlyList<Slot> Slots, IReadOnlyList<(string Target, string Guard, long Period)> Switches);

internal sealed class TimedModule(ECodeModule code)
{
    public ECodeModule Code { get; } = code;

    public string Name => Code.Name;

    public List<TimedTask> Tasks { get; } = [];

    /// <summary>Those that switches can reach from the start mode.</summary>
    public List<TimedMode> Modes { get; } = [];

    /// <summary>The LETs of all modes, reachable or not, since the dispatcher prepares for each.</summary>
    public IEnumerable<long> AllLets =>
        Code.Modes.Where(mode => !mode.IsStub).SelectMany(mode => mode.Invocations.Select(item => (long)mode.Period / item.Frequency));
}

/// <summary>The rates and the dataflow of a set of TDL modules, taken from their E code.</summary>
internal sealed class TimingModel
{
    private readonly Dictionary<string, TimedModule> _byName = [];
    private readonly Dictionary<(TimedModule, int Port), TimedTask> _writers = [];

    public TimingModel(IEnumerable<CompiledModule> sources, IEnumerable<ECodeModule> references, IReadOnlyDictionary<string, long> measured)
    {
        foreach (var (code, source) in references.Select(code => (code, (CompiledModule?)null))
            .Concat(sources.Select(source => (source.Code, (CompiledModule?)source))))
        {
            Add(_byName[code.Name] = new TimedModule(code), source, measured);
        }

        Modules = [.. _byName.Values.OrderBy(module => module.Name, StringComparer.Ordinal)];
        Modules.ForEach(module => module.Modes.AddRange(Reachable(module.Code).Select(mode => Describe(module, mode))));
    }

    public List<TimedModule> Modules { get; }

    public Dictionary<string, TimedTask> Tasks { get; } = [];

    private static IEnumerable<Mode> Reachable(ECodeModule code)
    {
        List<int> found = [.. Enumerable.Range(0, code.Modes.Count).Where(id => code.Modes[id] is { IsStart: true, IsStub: false })];
        var seen = new HashSet<int>(found);
        for (var index = 0; index < found.Count; index++)
        {
            found.AddRange(code.Modes[found[index]].Switches.Select(item => item.Target).Where(seen.Add));
        }

        return found.Select(id => code.Modes[id]);
    }

    private static string GuardName(ECodeModule code, int id) => code.Guards.ElementAtOrDefault(id) switch
    {
        null => "",
        { Watch: { } watch } guard => $"{guard.Function}({code.Tasks[watch.Task].Name})",
        var guard => guard.Function,
    };

    private void Add(TimedModule module, CompiledModule? source, IReadOnlyDictionary<string, long> measured)
    {
        foreach (var entry in module.Code.Tasks)
        {
            var name = $"{module.Name}.{entry.Name}";
            module.Tasks.Add(Tasks[name] =
                new TimedTask(module, name, measured.TryGetValue(name, out var worst) ? worst : entry.Wcet >= 0 ? entry.Wcet : null));
            entry.Outputs.ToList().ForEach(port => _writers[(module, port)] = Tasks[name]);
        }

        foreach (var span in source?.DriverSpans.Where(span => module.Code.Drivers[span.Key] is StartDriver) ?? [])
        {
            module.Tasks[((StartDriver)module.Code.Drivers[span.Key]).Task].Place = (source!.File, span.Value);
        }
    }

    // An import of a module that was given as E code need not have been given too.
    private (TimedTask? Task, string? Sensor) Read(TimedModule reader, PortId id)
    {
        var owner = reader;
        if ((!id.IsOwn && !_byName.TryGetValue(reader.Code.Imports[id.Module].Name, out owner)) || id.Port >= owner.Code.Ports.Count)
        {
            return default;
        }

        _writers.TryGetValue((owner, id.Port), out var task);
        task?.Clients.Add(reader);
        return (task, task is null ? $"{owner.Name}.{owner.Code.Ports[id.Port].Name}" : null);
    }

    private TimedMode Describe(TimedModule module, Mode mode)
    {
        var code = module.Code;
        var guards = mode.Invocations.Select(item => item.Guard)
            .Concat(mode.Updates.Select(item => item.Guard)).Concat(mode.Switches.Select(item => item.Guard));
        guards.Where(id => id >= 0).SelectMany(id => code.Guards[id].Arguments)
            .Concat(mode.Switches.SelectMany(item => (code.Drivers.ElementAtOrDefault(item.Driver) as CopyDriver)?.Sources ?? []))
            .ToList().ForEach(id => Read(module, id));
        foreach (var update in mode.Updates.Select(item => code.Drivers[item.Driver]).OfType<ActuatorDriver>())
        {
            Read(module, update.Source).Task?.Actuators.Add($"{module.Name}.{code.Ports[update.Actuator].Name}");
        }

        return new TimedMode(
            mode.Name,
            mode.IsStart,
            mode.Period,
            [.. mode.Invocations.Select(item => Describe(module, mode, item))],
            [.. mode.Switches.Select(item =>
                (code.Modes[item.Target].Name, GuardName(code, item.Guard), (long)mode.Period / item.Frequency))]);
    }

    private Slot Describe(TimedModule module, Mode mode, Invocation invocation)
    {
        var task = module.Tasks[invocation.Task];
        var reads = ((module.Code.Drivers.ElementAtOrDefault(invocation.Driver) as CopyDriver)?.Sources ?? []).Select(id => Read(module, id)).ToList();
        List<TimedTask> sources = [.. reads.Select(read => read.Task).OfType<TimedTask>().Distinct()];
        task.Sensors.UnionWith(reads.Select(read => read.Sensor).OfType<string>());
        sources.Except(task.Slots.SelectMany(slot => slot.Sources)).ToList().ForEach(source => source.Readers.Add(task));
        task.Slots.Add(new Slot(task, mode.Period / invocation.Frequency, invocation.Guard >= 0, sources));
        return task.Slots[^1];
    }
}
