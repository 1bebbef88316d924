using Giotto.App;
using Giotto.Kernel;

namespace Giotto;

/// <summary>The settings of one run. They are read when it starts. A simulation ignores those about real time.</summary>
public sealed class MachineOptions
{
    internal const long SmallestTracePart = 1_000;

    private readonly List<ModuleDefinition> _included = [];
    private readonly Dictionary<Type, object> _instances = [];

    /// <summary>The logical time of the last instant to run, or null for no end.</summary>
    public TimeSpan? Duration { get; set => field = NotNegative(value); }

    /// <summary>The CSV file to write the trace to.</summary>
    public string? TraceFile { get; set; }

    /// <summary>
    /// The names that the trace file is limited to, with <c>*</c> for any text, as in <c>Rover.left.*</c>.
    /// Empty means all. Listeners still get every row.
    /// </summary>
    public IList<string> TraceOnly { get; } = [];

    /// <summary>What a real-time run does when the trace file is too slow or blocks.</summary>
    public TracePolicy TracePolicy { get; set => field = Defined(value); }

    /// <summary>
    /// The most bytes in the trace file, from 1,000 up, or null for no limit. When <c>run.csv</c> is full it becomes
    /// <c>run.part0001.csv</c>, and so on. Such parts of an earlier run are deleted at the start.
    /// </summary>
    public long? TracePartSize { get; set => field = AtLeast(value, SmallestTracePart); }

    /// <summary>How many full parts of the trace to keep, or null for all. The oldest are deleted.</summary>
    public int? TracePartsKept { get; set => field = (int?)AtLeast(value, 0); }

    /// <summary>
    /// A trace whose sensor rows replace the getters, and whose event rows replace the other sources of those events.
    /// </summary>
    public string? InputsFile { get; set; }

    /// <summary>Each is called for every row of the trace, on the machine's thread, so it should be quick.</summary>
    public IList<Action<TraceEvent>> Listeners { get; private set; } = [];

    /// <summary>
    /// Supplies module classes, or the arguments of their constructors. The machine disposes only what it constructs.
    /// </summary>
    public IServiceProvider? Services { get; set; }

    /// <summary>What a missed LET causes, unless the task has a policy of its own.</summary>
    public OverrunPolicy OverrunPolicy { get; set => field = Defined(value); }

    /// <summary>Called on the machine's thread for each missed LET, before the policy applies.</summary>
    public Action<Overrun>? OnOverrun { get; set; }

    /// <summary>Ends the run with an error when logical time stands still for this long. Null sets no limit.</summary>
    public TimeSpan? MaxStall
    {
        get;
        set =>
            field = value <= TimeSpan.Zero
                ? throw new ArgumentOutOfRangeException(nameof(value), value, "The limit must be above 0.")
                : value;
    }

    /// <summary>
    /// What the run does after a pause. Null shifts under a debugger, and else catches up. A node always catches up.
    /// </summary>
    public PausePolicy? PausePolicy { get; set => field = value is { } policy ? Defined(policy) : null; }

    /// <summary>
    /// Whether SIGINT, SIGTERM, SIGHUP and SIGQUIT end the run. An app that turns this off must handle all four itself.
    /// </summary>
    public bool EndsOnSignals { get; set; } = true;

    /// <summary>How long the end of the run waits for a <c>Dispose</c>. The default is 5 s.</summary>
    public TimeSpan DisposeTimeout { get; set => field = NotNegative(value)!.Value; } = TimeSpan.FromSeconds(5);

    /// <summary>How released tasks share the processors.</summary>
    public SchedulingPolicy Scheduling { get; set => field = Defined(value); }

    /// <summary>
    /// The longest busy wait before an instant. Zero turns spinning off; null takes what suits the platform's clock.
    /// </summary>
    public TimeSpan? MaxSpin { get; set => field = NotNegative(value); }

    /// <summary>The real-time priority of the machine's thread, up to 99; tasks run below it. Zero asks for none.</summary>
    public int Priority
    {
        get;
        set =>
            field = value is >= 0 and <= 99
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), value, "A priority is from 0 to 99.");
    } = 50;

    /// <summary>The processors that the machine and its tasks may use, counted from 0. Empty means all.</summary>
    public IList<int> Processors { get; } = [];

    /// <summary>Whether to keep the process's memory from being paged out, where that is permitted.</summary>
    public bool LockMemory { get; set; } = true;

    /// <summary>
    /// In a simulation, chooses when the scheduled calls of E machine programs complete.
    /// Without it, each does at its last moment.
    /// </summary>
    public int? CompletionSeed { get; set; }

    /// <summary>
    /// With a <see cref="CompletionSeed"/>, the share of those calls, from 0 to 1, that
    /// come too late and are discarded.
    /// </summary>
    public double LateShare
    {
        get;
        set =>
            field = value is >= 0 and <= 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), value, "A share is from 0 to 1.");
    }

    /// <summary>
    /// The hardware of LF code.
    /// Without one, it is the instance of an LF module's class that is a device, or else plain memory.
    /// </summary>
    public Device? Device { get; set; }

    /// <summary>Where LF's module <c>Out</c> writes. The default is the console.</summary>
    public TextWriter? Output { get; set; }

    /// <summary>
    /// Whether the machine runs in a child process of this program, where no collection of the app's garbage stops it.
    /// The objects that its modules need then come from <see cref="SetUp"/>. A typed simulation ignores this.
    /// </summary>
    public bool Isolated { get; set; }

    /// <summary>
    /// The name under which <c>giotto monitor</c> finds a real-time run, or null to publish nothing.
    /// Every process of this user can then read the run's values.
    /// </summary>
    public string? Monitor { get; set; }

    /// <summary>Whether a <see cref="Monitor"/> may also set the run's parameters. Each change is traced.</summary>
    public bool MonitorCanSet { get; set; }

    /// <summary>The settings that make the run one node of a distributed system.</summary>
    public NodeOptions Node { get; private set; } = new();

    internal IReadOnlyList<ModuleDefinition> Included => _included;

    /// <summary>All that was given to <see cref="Use"/> and <see cref="HandOver"/>.</summary>
    internal IEnumerable<object> Instances => _instances.Values;

    internal List<ParameterSetting> Parameters { get; } = [];

    internal List<ParameterSource> ParameterSources { get; } = [];

    /// <summary>Doubts about the settings, which the run reports when it starts.</summary>
    internal List<string> Warnings { get; } = [];

    internal Belongings Belongings { get; } = new();

    internal RunControl? Control => (RunControl?)_instances.GetValueOrDefault(typeof(RunControl));

    internal SetupMethods SetupMethods { get; } = new();

    /// <summary>What the bus was made from, if a flag gave it, so that a child process can make its own.</summary>
    internal string? BusUrl { get; set; }

    /// <summary>In the app's process, what gives an isolated machine its configuration and its loggers.</summary>
    internal IHostLink? HostLink { get; set; }

    /// <summary>In the machine's process, what connects the run to the app.</summary>
    internal IRunAttachment? Attachment { get; set; }

    /// <summary>Null unless an option of the test kit was set.</summary>
    internal ITestSetup? TestSetup { get; set; }

    /// <summary>Replaces the platform's clock.</summary>
    internal Clock? Clock { get; set; }

    /// <summary>Also runs the module <typeparamref name="T"/> and what it imports.</summary>
    /// <returns>These options.</returns>
    public MachineOptions Include<T>()
        where T : IModule
    {
        _included.Add(T.Definition);
        return this;
    }

    /// <summary>
    /// Supplies a module's class, or an argument of its constructor, ahead of <see cref="Services"/>.
    /// The caller disposes it.
    /// </summary>
    /// <returns>These options.</returns>
    public MachineOptions Use<T>(T instance)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(instance);
        _instances[typeof(T)] = instance;
        return this;
    }

    /// <summary>As <see cref="Use"/>, but the run disposes the object when it ends, after the modules' classes.</summary>
    /// <returns>These options.</returns>
    public MachineOptions HandOver<T>(T instance)
        where T : notnull
    {
        Use(instance);
        Belongings.Add(instance);
        return this;
    }

    /// <summary>
    /// Adds a method that creates what the modules need. It runs before their classes are constructed, in the process
    /// of the machine. For an <see cref="Isolated"/> run it must be static.
    /// </summary>
    /// <returns>These options.</returns>
    public MachineOptions SetUp(Action<MachineSetup> method)
    {
        ArgumentNullException.ThrowIfNull(method);
        SetupMethods.All.Add(method);
        return this;
    }

    /// <summary>
    /// Sets a TDL parameter for the start of the run. A wrong name or value is refused then, before time 0.
    /// </summary>
    /// <param name="name">The module or instance and the parameter, as in <c>Rover.left.kp</c>.</param>
    /// <param name="value">A number, a truth value, a text, a member of an enum or a <see cref="TimeSpan"/>.</param>
    /// <returns>These options.</returns>
    public MachineOptions SetParameter(string name, object value)
    {
        Parameters.Add(ParameterSetting.Of(name, value));
        return this;
    }

    internal static MachineOptions From(Action<MachineOptions>? configure)
    {
        var options = new MachineOptions();
        configure?.Invoke(options);
        return options;
    }

    /// <summary>Options with listeners and node settings of their own, and the rest shared.</summary>
    internal MachineOptions Copy(IEnumerable<Action<TraceEvent>> listeners)
    {
        var copy = (MachineOptions)MemberwiseClone();
        copy.Listeners = [.. listeners];
        copy.Node = Node.Copy();
        return copy;
    }

    internal object? Find(Type type) => _instances.GetValueOrDefault(type) ?? Services?.GetService(type);

    private static TimeSpan? NotNegative(TimeSpan? value) =>
        value < TimeSpan.Zero
            ? throw new ArgumentOutOfRangeException(nameof(value), value, "A time cannot be negative.")
            : value;

    private static long? AtLeast(long? value, long least) =>
        value < least ? throw new ArgumentOutOfRangeException(nameof(value), value, $"It must be {least} or more.") : value;

    private static T Defined<T>(T value)
        where T : struct, Enum =>
            Enum.IsDefined(value)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), value, "There is no such policy.");
}
