namespace Giotto.ECode;

/// <summary>The content of one <c>.ecode</c> file. An id is an index into the list of its kind.</summary>
internal sealed record ECodeModule(string Name, int Key)
{
    /// <summary>Stands for an absent id, an unused operand and an unknown wcet.</summary>
    public const int None = -1;

    public IReadOnlyList<ModuleImport> Imports { get; init; } = [];

    public IReadOnlyList<Constant> Constants { get; init; } = [];

    public IReadOnlyList<NamedType> Types { get; init; } = [];

    public IReadOnlyList<Port> Ports { get; init; } = [];

    public IReadOnlyList<TaskEntry> Tasks { get; init; } = [];

    public IReadOnlyList<Driver> Drivers { get; init; } = [];

    public IReadOnlyList<Guard> Guards { get; init; } = [];

    public IReadOnlyList<Mode> Modes { get; init; } = [];

    public IReadOnlyList<Instruction> Code { get; init; } = [];

    /// <summary>Whether it runs only as an instance.</summary>
    public bool IsTemplate { get; init; }

    public IReadOnlyList<Instance> Instances { get; init; } = [];

    /// <summary>In a template's tables these places hold 0 or nothing, and in a module's the value.</summary>
    public IReadOnlyList<ParameterUse> Uses { get; init; } = [];

    /// <summary>Whether it has only constants and types.</summary>
    public bool IsLibrary => Ports.Count + Modes.Count + Instances.Count == 0;

    /// <summary>Whether a parameter has its value for good once the program is built.</summary>
    public bool IsFixed(int parameter) => Uses.Any(use => use.Parameter == parameter);

    /// <summary>The value that an id stands for, or null if that is no constant.</summary>
    public ConstValue? ConstantOf(PortId id) =>
        id.IsOwn && Ports[id.Port] is { Kind: PortKind.Constant } port ? port.Initial : null;

    /// <summary>The ports that its activities read.</summary>
    public IEnumerable<PortId> ReadPorts() => Drivers
        .SelectMany(driver => driver.Reads)
        .Concat(Guards.SelectMany(guard => guard.Arguments))
        .Distinct();

    /// <summary>The ports of its imports and instances that its activities read.</summary>
    public IEnumerable<PortId> ImportedPorts() => ReadPorts().Where(id => !id.IsOwn);

    /// <summary>For each task, the id of the driver that calls its function.</summary>
    public int[] StartDrivers()
    {
        var drivers = new int[Tasks.Count];
        for (var id = 0; id < Drivers.Count; id++)
        {
            if (Drivers[id] is StartDriver start)
            {
                drivers[start.Task] = id;
            }
        }

        return drivers;
    }

    /// <summary>Each port's name within the module: <c>port</c>, or <c>task.port</c> for a port of a task.</summary>
    public string[] PortNames()
    {
        var names = Ports.Select(port => port.Name).ToArray();
        foreach (var task in Tasks)
        {
            foreach (var ports in new[] { task.Inputs, task.Outputs, task.States })
            {
                foreach (var id in ports)
                {
                    names[id] = $"{task.Name}.{Ports[id].Name}";
                }
            }
        }

        return names;
    }
}

internal sealed record ModuleImport(string Name, int Key);

internal sealed record Constant(string Name, bool IsPublic, ConstValue Value);

internal sealed record NamedType(string Name, bool IsPublic, PortType Type);

/// <summary>What a task's missed LET causes. The numbers are those of the file format.</summary>
internal enum TaskOverrun : byte
{
    /// <summary>The run's policy applies.</summary>
    Default,
    Wait,
    Skip,
    Stop,
}

internal sealed record TaskEntry(
    string Name, bool IsPublic, int Wcet, IReadOnlyList<int> Inputs, IReadOnlyList<int> Outputs, IReadOnlyList<int> States)
{
    public TaskOverrun Overrun { get; init; }

    /// <summary>Whether a run that throws is void, like a skipped one. Otherwise it stops the machine.</summary>
    public bool SkipsExceptions { get; init; }

    public IEnumerable<int> Ports => Inputs.Concat(Outputs).Concat(States);
}
