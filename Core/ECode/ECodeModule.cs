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

    /// <summary>Whether it has only constants and types.</summary>
    public bool IsLibrary => Ports.Count + Modes.Count == 0;

    /// <summary>The ports of other modules that this one reads.</summary>
    public IEnumerable<PortId> ImportedPorts() => Drivers
        .SelectMany(driver => driver switch { CopyDriver copy => copy.Sources, ActuatorDriver update => [update.Source], _ => [] })
        .Concat(Guards.SelectMany(guard => guard.Arguments))
        .Where(id => !id.IsOwn)
        .Distinct();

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
