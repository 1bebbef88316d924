using Giotto.Compiler.Source;
using Giotto.ECode;
using Giotto.Tdl;

namespace Giotto.Compiler.Analysis;

/// <summary>A TDL module or an instance of a template. Times are in microseconds.</summary>
internal sealed class TimedModule(ProgramModule module)
{
    public ProgramModule Origin { get; } = module;

    /// <summary>Instances whose fixed parameters are equal share it.</summary>
    public ECodeModule Code => Origin.Code;

    public string Name => Origin.Name;

    public List<TimedTask> Tasks { get; } = [];

    /// <summary>Those that switches can reach from the start mode, which is the first.</summary>
    public List<TimedMode> Modes { get; } = [];

    /// <summary>Its instances that were left out, since a template is missing or in another version.</summary>
    public IEnumerable<string> MissingInstances =>
        Code.Instances.Skip(Origin.Instances.Count).Select(instance => $"{Name}.{instance.Name}");

    public IEnumerable<TimedSwitch> Switches => Modes.SelectMany(mode => mode.Switches);

    /// <summary>The longest time of which all entries of modes are multiples, or 0 if it never switches.</summary>
    public long Grid => Switches.Aggregate(0L, (grid, change) => Arithmetic.Divisor(grid, change.Grid));

    /// <summary>The least time between two switches.</summary>
    public long ShortestStay => Switches.Select(change => change.Earliest).Append(long.MaxValue).Min();

    /// <summary>The LETs of all modes, reachable or not, since the dispatcher prepares for each.</summary>
    public IEnumerable<long> AllLets => Modes
        .SelectMany(mode => mode.Slots.Where(slot => !slot.IsBackground).Select(slot => slot.Let))
        .Concat(UnreachableModes.SelectMany(
            mode => mode.Invocations.Where(item => !item.IsBackground).Select(mode.ShortestLetOf)));

    private IEnumerable<Mode> UnreachableModes
    {
        get
        {
            HashSet<string> reached = [.. Modes.Select(mode => mode.Name)];
            return Code.Modes.Where(mode => !mode.IsStub && !reached.Contains(mode.Name));
        }
    }

    public string GuardAsText(int guard) => GuardText.Of(Code, guard, NameOf);

    // A module that was given as E code may come without its imports.
    private string NameOf(PortId id)
    {
        if (id.IsOwn)
        {
            return NameIn(Code, id.Port);
        }

        var imports = Code.Imports.Count;
        var owner = id.Module < imports ? Code.Imports[id.Module].Name : Code.Instances[id.Module - imports].Name;
        return $"{owner}.{(Origin.Locate(id) is { } place ? NameIn(place.Module.Code, place.Port) : "?")}";
    }

    private static string NameIn(ECodeModule code, int port) =>
        code.Tasks.FirstOrDefault(task => task.Ports.Contains(port)) is { } owner
            ? $"{owner.Name}.{code.Ports[port].Name}"
            : code.Ports[port].Name;
}

internal sealed class TimedMode(TimedModule module, Mode entry)
{
    public TimedModule Module { get; } = module;

    public string Name => entry.Name;

    public bool IsStart => entry.IsStart;

    public long Period => entry.Period;

    public List<Slot> Slots { get; } = [];

    public List<TimedUpdate> Updates { get; } = [];

    public List<TimedSwitch> Switches { get; } = [];

    public IEnumerable<TimedActivity> Activities => [.. Slots, .. Updates, .. Switches];
}

internal sealed class TimedTask(TimedModule module, string ownName, long? wcet)
{
    public TimedModule Module { get; } = module;

    /// <summary>As its module declares it.</summary>
    public string OwnName { get; } = ownName;

    /// <summary>As <c>Module.task</c>.</summary>
    public string Name { get; } = $"{module.Name}.{ownName}";

    public long? Wcet { get; } = wcet;

    /// <summary>Where its source names its function, if there is a source.</summary>
    public (SourceFile File, TextSpan Span)? Place { get; set; }

    /// <summary>One for each mode that invokes it.</summary>
    public List<Slot> Slots { get; } = [];

    /// <summary>The tasks that take one of its outputs as an input, in any mode.</summary>
    public List<TimedTask> Readers { get; } = [];

    /// <summary>The updates that copy one of its outputs.</summary>
    public List<TimedUpdate> Updates { get; } = [];

    /// <summary>The modules that read it in any way.</summary>
    public HashSet<TimedModule> Clients { get; } = [];

    public SortedSet<string> Sensors { get; } = new(StringComparer.Ordinal);

    public SortedSet<string> Actuators { get; } = new(StringComparer.Ordinal);
}
