using Giotto.Compiler.Tdl;
using Giotto.ECode;
using Giotto.Tdl;

namespace Giotto.Compiler.Analysis;

/// <summary>The windows and the dataflow of TDL modules and their instances, taken from their E code.</summary>
internal sealed class TimingModel
{
    private readonly Dictionary<PortPlace, TimedTask> _writers = [];

    public TimingModel(
        IEnumerable<CompiledModule> sources,
        IEnumerable<ECodeModule> references,
        IReadOnlyDictionary<string, long> measured)
    {
        var compiled = sources.ToDictionary(source => source.Code.Name);
        Dictionary<string, ECodeModule> codes = [];
        foreach (var code in references.Concat(compiled.Values.Select(source => source.Code)))
        {
            codes[code.Name] = code;
        }

        var tree = new ModuleTree(name => codes.TryGetValue(name, out var code) && code.IsTemplate ? code : null);
        foreach (var code in codes.Values.Where(code => !code.IsTemplate))
        {
            tree.Add(code, []);
        }

        Templates = [.. codes.Values.Where(code => code.IsTemplate).Select(code => code.Name)];
        Modules = [.. tree.All
            .Select(item => new TimedModule(item))
            .OrderBy(item => item.Name, StringComparer.Ordinal)];
        foreach (var module in Modules)
        {
            AddTasks(module, compiled.TryGetValue(module.Code.Name, out var source) ? source : null, measured);
        }

        Modules.ForEach(AddModes);
    }

    /// <summary>By name, so that a parent comes before its instances.</summary>
    public List<TimedModule> Modules { get; }

    public List<string> Templates { get; }

    public Dictionary<string, TimedTask> Tasks { get; } = [];

    private static List<int> ReachableModes(ECodeModule code)
    {
        var ids = Enumerable.Range(0, code.Modes.Count);
        List<int> found = [.. ids.Where(id => code.Modes[id] is { IsStart: true, IsStub: false })];
        var seen = new HashSet<int>(found);
        for (var index = 0; index < found.Count; index++)
        {
            found.AddRange(code.Modes[found[index]].Switches.Select(item => item.Target).Where(seen.Add));
        }

        return found;
    }

    private static IEnumerable<PortId> ArgumentsOf(ECodeModule code, int guard) => guard == ECodeModule.None
        ? []
        : code.Guards[guard].Arguments.Concat(code.Guards[guard].Operands.SelectMany(id => ArgumentsOf(code, id)));

    private static IReadOnlyList<PortId> SourcesOf(ECodeModule code, ModeActivity activity) =>
        code.Drivers.ElementAtOrDefault(activity.Driver)?.Reads ?? [];

    private void AddTasks(TimedModule module, CompiledModule? source, IReadOnlyDictionary<string, long> measured)
    {
        foreach (var entry in module.Code.Tasks)
        {
            long? declared = entry.Wcet >= 0 ? entry.Wcet : null;
            var wcet = measured.TryGetValue($"{module.Name}.{entry.Name}", out var worst) ? worst : declared;
            var task = new TimedTask(module, entry.Name, wcet);
            module.Tasks.Add(task);
            Tasks[task.Name] = task;
            foreach (var port in entry.Outputs)
            {
                _writers[new PortPlace(module.Origin, port)] = task;
            }
        }

        foreach (var span in source?.DriverSpans.AsEnumerable() ?? [])
        {
            if (module.Code.Drivers[span.Key] is StartDriver start)
            {
                module.Tasks[start.Task].Place = (source!.File, span.Value);
            }
        }
    }

    private void AddModes(TimedModule module)
    {
        var code = module.Code;
        var ids = ReachableModes(code);
        var modes = ids.ToDictionary(id => id, id => new TimedMode(module, code.Modes[id]));
        foreach (var id in ids)
        {
            var mode = modes[id];
            module.Modes.Add(mode);
            foreach (var activity in code.Modes[id].Activities())
            {
                Read(module, ArgumentsOf(code, activity.Guard));
                var sources = Read(module, SourcesOf(code, activity));
                switch (activity)
                {
                    case Invocation invocation:
                        AddSlot(mode, invocation, sources);
                        break;
                    case Update update when code.Drivers[update.Driver] is ActuatorDriver driver:
                        var actuator = $"{module.Name}.{code.Ports[driver.Actuator].Name}";
                        AddUpdate(new TimedUpdate(mode, update, actuator) { Sources = sources });
                        break;
                    case ModeSwitch change:
                        mode.Switches.Add(new TimedSwitch(mode, change, modes[change.Target])
                        {
                            Sources = sources,
                            Overwrites = [.. Overwritten(module, change)],
                        });
                        break;
                    default:
                        break;
                }
            }
        }
    }

    /// <summary>Makes a module the client of the tasks that write these ports, and returns those.</summary>
    private List<TimedTask> Read(TimedModule reader, IEnumerable<PortId> ports)
    {
        List<TimedTask> writers = [];
        foreach (var id in ports)
        {
            if (reader.Origin.Locate(id) is { } place && _writers.TryGetValue(place, out var task))
            {
                task.Clients.Add(reader);
                writers.Add(task);
            }
        }

        return [.. writers.Distinct()];
    }

    private IEnumerable<TimedTask> Overwritten(TimedModule module, ModeSwitch change)
    {
        var driver = module.Code.Drivers.ElementAtOrDefault(change.Driver) as CopyDriver;
        for (var index = 0; index < driver?.Targets.Count; index++)
        {
            var target = new PortPlace(module.Origin, driver.Targets[index]);
            if (module.Origin.Locate(driver.Sources[index]) != target && _writers.TryGetValue(target, out var task))
            {
                yield return task;
            }
        }
    }

    private static void AddSlot(TimedMode mode, Invocation invocation, List<TimedTask> sources)
    {
        var module = mode.Module;
        var task = module.Tasks[invocation.Task];
        foreach (var id in SourcesOf(module.Code, invocation))
        {
            if (module.Origin.Locate(id) is { Declaration.Kind: PortKind.Sensor } sensor)
            {
                task.Sensors.Add($"{sensor.Module.Name}.{sensor.Declaration.Name}");
            }
        }

        foreach (var source in sources.Except(task.Slots.SelectMany(slot => slot.Sources)))
        {
            source.Readers.Add(task);
        }

        task.Slots.Add(new Slot(mode, invocation, task) { Sources = sources });
        mode.Slots.Add(task.Slots[^1]);
    }

    private static void AddUpdate(TimedUpdate update)
    {
        update.Mode.Updates.Add(update);
        foreach (var source in update.Sources)
        {
            source.Updates.Add(update);
            source.Actuators.Add(update.Actuator);
        }
    }
}
