namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>The modules and templates of one namespace, and what a run does to their parameters.</summary>
internal sealed record ProgramModel(string Namespace)
{
    /// <summary>The module that declares the enum and some constants for all others.</summary>
    public const string Library = "Lib";

    public List<Constant> Constants { get; } = [];

    public List<ModuleModel> Modules { get; } = [];

    /// <summary>Those at time 0 are settings for the start, and the others are rows of an inputs file.</summary>
    public List<ParameterChange> Changes { get; } = [];
}

internal sealed record ParameterChange(long Time, string Name, Kind Kind, int Number)
{
    public string Text => Functions.Format(Kind, Number);
}

internal sealed record ModuleModel(string Name, bool IsTemplate)
{
    public List<ParameterModel> Parameters { get; } = [];

    public List<PortModel> Inputs { get; } = [];

    public List<Constant> Constants { get; } = [];

    public List<SensorModel> Sensors { get; } = [];

    public List<ActuatorModel> Actuators { get; } = [];

    public List<TaskModel> Tasks { get; } = [];

    public List<InstanceModel> Instances { get; } = [];

    public List<ModeModel> Modes { get; } = [];

    public int StartMode { get; set; }

    /// <summary>Whether neighbouring ports of one type share a declaration.</summary>
    public bool JoinsPorts { get; init; }

    public IEnumerable<Activity> Activities => Modes.SelectMany(mode => mode.Activities);

    public IEnumerable<ParameterModel> ConstructorParameters =>
        Parameters.Where(parameter => parameter.Use == ParameterUse.Constructor);

    public bool HasLet(TaskModel task) =>
        Modes.SelectMany(mode => mode.Invocations).Any(item => item.Subject == task.Name && !item.IsBackground);
}

internal sealed record Constant(string Name, Value Value);

internal enum ParameterUse
{
    Fixed,
    Live,
    Constructor,
}

/// <summary>A fixed parameter keeps its module legal with any of its <paramref name="Choices"/>.</summary>
internal sealed record ParameterModel(
    string Name, Kind Kind, ParameterUse Use, IReadOnlyList<int> Choices, Value? Default);

internal sealed record PortModel(string Name, Kind Kind, Source? Initial = null, bool HasInitializer = false);

internal sealed record SensorModel(string Name, Kind Kind, bool HasGetter, int Salt, bool TakesTime);

internal sealed record ActuatorModel(string Name, Kind Kind, Source? Initial, Source? Safe, bool TakesTime);

/// <summary>How the modes may invoke a task.</summary>
internal enum TaskRole
{
    Timed,
    Background,
    Either,
}

internal sealed record TaskModel(string Name, int Salt, TaskRole Role)
{
    public required IReadOnlyList<PortModel> Inputs { get; init; }

    public required IReadOnlyList<PortModel> Outputs { get; init; }

    public required IReadOnlyList<PortModel> States { get; init; }

    public Source? Wcet { get; init; }

    public bool TakesTime { get; init; }

    public bool IsAsync { get; init; }

    public bool TakesToken { get; init; }

    public IReadOnlyList<PortModel> Written => [.. Outputs, .. States];
}

internal sealed record InstanceModel(string Name, ModuleModel Template)
{
    public List<Assignment> Arguments { get; } = [];
}

internal sealed record Assignment(string Target, Source Source);

/// <summary>An activity on a task, an actuator or a mode. Its assignments are in the order of the text.</summary>
internal sealed record Activity(string Subject, Source Frequency)
{
    public Source? Offset { get; init; }

    public Source? Let { get; init; }

    public bool IsBackground { get; init; }

    public bool Aborts { get; init; }

    public Condition? Guard { get; init; }

    public IReadOnlyList<Assignment> Assignments { get; init; } = [];

    public bool IsByName { get; init; }
}

internal sealed record ModeModel(string Name, Source Period)
{
    public List<Activity> Invocations { get; } = [];

    public List<Activity> Updates { get; } = [];

    public List<Activity> Switches { get; } = [];

    public IEnumerable<Activity> Activities => Invocations.Concat(Updates).Concat(Switches);
}
