namespace Giotto;

/// <summary>What a task causes when it has not finished at the end of its LET.</summary>
public enum OverrunPolicy
{
    /// <summary>Logical time waits for the task and then catches up. Every value stays as in simulation.</summary>
    Wait,

    /// <summary>The invocation is void: outputs and state stay as they were. The task is not released again until it returns.</summary>
    Skip,

    /// <summary>The run ends with an error.</summary>
    Stop,
}

/// <summary>How released tasks share the processors.</summary>
public enum SchedulingPolicy
{
    /// <summary>A task with a shorter LET preempts one with a longer LET. Tasks with equal LETs start in order of release.</summary>
    DeadlineMonotonic,

    /// <summary>One thread for each processor takes the task whose LET ends first, and runs it to its end.</summary>
    NonPreemptiveEdf,

    /// <summary>Tasks run on the machine's own thread as they are released. It costs least, and suits only very short tasks.</summary>
    Inline,
}

/// <summary>A missed LET.</summary>
/// <param name="Task">The task, as <c>Module.task</c>.</param>
/// <param name="Time">The logical time at which the LET ended.</param>
/// <param name="ReleaseDelay">How late the machine released the task. If it is large, the cause lies before this task.</param>
public readonly record struct Overrun(string Task, TimeSpan Time, TimeSpan ReleaseDelay);

/// <summary>The settings of one run. They are read when it starts. A simulation ignores those about real time.</summary>
public sealed class MachineOptions
{
    private readonly List<ModuleDefinition> _included = [];
    private readonly Dictionary<Type, object> _instances = [];

    /// <summary>The logical time of the last instant to run, or null for no end.</summary>
    public TimeSpan? Duration { get; set => field = NotNegative(value); }

    /// <summary>The CSV file to write the trace to.</summary>
    public string? TraceFile { get; set; }

    /// <summary>A trace whose sensor rows replace the getters, and whose event rows replace the other sources of those events.</summary>
    public string? InputsFile { get; set; }

    /// <summary>Each is called for every row of the trace, on the machine's thread, so it should be quick.</summary>
    public IList<Action<TraceEvent>> Listeners { get; private set; } = [];

    /// <summary>Supplies module classes, or the arguments of their constructors. The machine disposes only what it constructs.</summary>
    public IServiceProvider? Services { get; set; }

    /// <summary>What a missed LET causes.</summary>
    public OverrunPolicy OverrunPolicy { get; set => field = Defined(value); }

    /// <summary>Called on the machine's thread for each missed LET, before the policy applies.</summary>
    public Action<Overrun>? OnOverrun { get; set; }

    /// <summary>How released tasks share the processors.</summary>
    public SchedulingPolicy Scheduling { get; set => field = Defined(value); }

    /// <summary>The longest busy wait before an instant. Zero turns spinning off; null takes what suits the platform's clock.</summary>
    public TimeSpan? MaxSpin { get; set => field = NotNegative(value); }

    /// <summary>The real-time priority of the machine's thread, up to 99; tasks run below it. Zero asks for none.</summary>
    public int Priority
    {
        get;
        set => field = value is >= 0 and <= 99 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "A priority is from 0 to 99.");
    } = 50;

    /// <summary>The processors that the machine and its tasks may use, counted from 0. Empty means all.</summary>
    public IList<int> Processors { get; } = [];

    /// <summary>Whether to keep the process's memory from being paged out, where that is permitted.</summary>
    public bool LockMemory { get; set; } = true;

    /// <summary>In a simulation, chooses when the scheduled calls of E machine programs complete. Without it, each does at its last moment.</summary>
    public int? CompletionSeed { get; set; }

    /// <summary>With a <see cref="CompletionSeed"/>, the share of those calls, from 0 to 1, that come too late and are discarded.</summary>
    public double LateShare
    {
        get;
        set => field = value is >= 0 and <= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "A share is from 0 to 1.");
    }

    /// <summary>The hardware of LF code. Without one, it is the instance of an LF module's class that is a device, or else plain memory.</summary>
    public Device? Device { get; set; }

    /// <summary>Where LF's module <c>Out</c> writes. The default is the console.</summary>
    public TextWriter? Output { get; set; }

    /// <summary>The settings that make the run one node of a distributed system.</summary>
    public NodeOptions Node { get; private set; } = new();

    internal IReadOnlyList<ModuleDefinition> Included => _included;

    /// <summary>Replaces the platform's clock.</summary>
    internal RealTime.Clock? Clock { get; set; }

    /// <summary>Also runs the module <typeparamref name="T"/> and what it imports.</summary>
    /// <returns>These options.</returns>
    public MachineOptions Include<T>()
        where T : IModule
    {
        _included.Add(T.Definition);
        return this;
    }

    /// <summary>Supplies a module's class, or an argument of its constructor, ahead of <see cref="Services"/>. The caller disposes it.</summary>
    /// <returns>These options.</returns>
    public MachineOptions Use<T>(T instance)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(instance);
        _instances[typeof(T)] = instance;
        return this;
    }

    internal static MachineOptions From(Action<MachineOptions>? configure)
    {
        var options = new MachineOptions();
        configure?.Invoke(options);
        return options;
    }

    /// <summary>Options with listeners and node settings of their own, and the rest shared.</summary>
    internal MachineOptions Copy()
    {
        var copy = (MachineOptions)MemberwiseClone();
        (copy.Listeners, copy.Node) = ([.. Listeners], Node.Copy());
        return copy;
    }

    internal object? Find(Type type) => _instances.GetValueOrDefault(type) ?? Services?.GetService(type);

    private static TimeSpan? NotNegative(TimeSpan? value) =>
        value < TimeSpan.Zero ? throw new ArgumentOutOfRangeException(nameof(value), value, "A time cannot be negative.") : value;

    private static T Defined<T>(T value)
        where T : struct, Enum => Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "There is no such policy.");
}
