namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>A sensor, when <paramref name="Task"/> is null, or else a task's output.</summary>
internal sealed record Source(string Module, string? Task, string Port)
{
    public string FullName => Task is null ? $"{Module}.{Port}" : $"{Module}.{Task}.{Port}";
}

internal sealed record SensorModel(string Name, bool HasGetter, int Salt);

internal sealed record ActuatorModel(string Name, int Initial);

/// <summary>A task with the outputs o0, o1 and so on, and one state port.</summary>
internal sealed record TaskModel(string Name, int Inputs, IReadOnlyList<int> Initials, int Salt);

internal sealed record GuardModel(int Salt, IReadOnlyList<Source> Arguments);

/// <summary>An activity on a task, an actuator or a mode. Only a switch has targets, each "task.port".</summary>
internal sealed record Activity(
    int Frequency, GuardModel? Guard, string Subject, IReadOnlyList<Source> Sources, IReadOnlyList<string> Targets)
{
    /// <summary>Whether its sources are assigned by name, which the text does from the last to the first.</summary>
    public bool IsByName => Targets.Count > 0 || Frequency % 2 == 0;
}

internal sealed record ModeModel(
    string Name, int Period, IReadOnlyList<Activity> Invocations, IReadOnlyList<Activity> Updates, IReadOnlyList<Activity> Switches);

internal sealed record ModuleModel(string Name, IReadOnlyList<SensorModel> Sensors, IReadOnlyList<ActuatorModel> Actuators, IReadOnlyList<TaskModel> Tasks)
{
    public List<ModeModel> Modes { get; } = [];

    public int StartMode { get; set; }
}

/// <summary>What the functions of random programs compute: any change of an argument, or of their order, changes the result.</summary>
internal static class Functions
{
    public const string MixInCSharp =
        "static int Mix(int salt, params int[] values) => (int)((uint)values.Aggregate(salt, (hash, value) => unchecked(hash * 1000003 + value + 7)) % 9973);";

    public static int Mix(int salt, params IEnumerable<int> values) =>
        (int)((uint)values.Aggregate(salt, (hash, value) => unchecked((hash * 1000003) + value + 7)) % 9973);
}
