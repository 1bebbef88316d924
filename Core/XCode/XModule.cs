namespace Giotto.XCode;

internal enum Dialect : byte
{
    /// <summary>The 2003 report: timings and three sets of reactions.</summary>
    Timings,

    /// <summary>The 2004 paper: a tree of scopes.</summary>
    Scopes,
}

/// <summary>A compiled xGiotto program: its memory layout, E code and F code. An id is an index into the list of its kind.</summary>
internal sealed record XModule(string Name, Dialect Dialect, string FileName)
{
    public const int None = -1;

    /// <summary>The id of the event <c>time</c>.</summary>
    public const int Time = 0;

    /// <summary>Microseconds from one tick of <c>time</c> to the next.</summary>
    public const int Tick = 1_000;

    /// <summary>The live instances of a task for which no bound is known.</summary>
    public const int InstanceLimit = 1_024;

    /// <summary>The waiting reactions of a program for which no bound is known.</summary>
    public const int ReactionLimit = 65_536;

    public IReadOnlyList<XType> Types { get; init; } = [];

    public IReadOnlyList<XPort> Ports { get; init; } = [];

    public IReadOnlyList<XEvent> Events { get; init; } = [];

    public IReadOnlyList<XTask> Tasks { get; init; } = [];

    public IReadOnlyList<XFunction> Functions { get; init; } = [];

    /// <summary>The reaction blocks, children before parents and siblings as written. The last is the main block.</summary>
    public IReadOnlyList<XScope> Scopes { get; init; } = [];

    public IReadOnlyList<XTrigger> Triggers { get; init; } = [];

    /// <summary>The E code. The program starts at address 0.</summary>
    public IReadOnlyList<XInstruction> Code { get; init; } = [];

    public IReadOnlyList<FInstruction> FCode { get; init; } = [];

    /// <summary>The bytes of stack that any piece of the F code needs at most.</summary>
    public int StackSize { get; init; }

    public XBounds Bounds { get; init; } = XBounds.Unknown;

    /// <summary>Sizes in memory and on the stack are whole words.</summary>
    public static int Padded(int size) => (size + 3) & ~3;
}

/// <summary>The most that is alive at once, or <see cref="XModule.None"/> where no bound is known.</summary>
/// <param name="Scopes">The size of the scope tree.</param>
/// <param name="Reactions">The triggers, deactivations and terminations that wait.</param>
/// <param name="Instances">The instances of each task.</param>
internal sealed record XBounds(int Scopes, int Reactions, IReadOnlyList<int> Instances)
{
    public static XBounds Unknown { get; } = new(XModule.None, XModule.None, []);

    public int InstancesOf(int task) => task < Instances.Count ? Instances[task] : XModule.None;
}

/// <summary>A port, which is a sensor if no task writes it. <paramref name="Initial"/> is empty for a default value.</summary>
internal sealed record XPort(string Name, int Type, int Address, bool IsSensor, byte[] Initial);

internal enum EventForm : byte
{
    Time,
    External,
    Completion,
    Composed,

    /// <summary>Raised by the machine when a task misses its termination event.</summary>
    Overrun,
}

internal sealed record XEvent(string Name, int Type, int Address, EventForm Form)
{
    public const int And = -1;
    public const int Or = -2;

    public string Interrupt { get; init; } = "";

    /// <summary>The one task whose overruns raise it, or <see cref="XModule.None"/> for all.</summary>
    public int Task { get; init; } = XModule.None;

    /// <summary>What it is composed of, in postfix order: ids of earlier events, <see cref="And"/> and <see cref="Or"/>.</summary>
    public IReadOnlyList<int> Expression { get; init; } = [];
}

/// <summary>A place in a task's context.</summary>
internal readonly record struct XSlot(int Offset, int Size);

/// <summary>A task. Its context holds the inputs, the outputs, the completion event and the variables, in that order.</summary>
internal sealed record XTask(string Name, int Wcet, int Entry, int ContextSize, int InputSize, IReadOnlyList<XSlot> Outputs, XSlot Completion);

/// <summary>A function that C# supplies. <paramref name="Result"/> is <see cref="XModule.None"/> if it has none.</summary>
internal sealed record XFunction(string Name, IReadOnlyList<int> Parameters, int Result);

/// <summary>What a passive scope does with an occurrence.</summary>
internal enum Handling : byte
{
    Remember,
    Forget,
    Asap,
}

/// <summary>What a trigger or an until waits for.</summary>
/// <param name="Event">The event, or <see cref="XModule.None"/> for <c>now</c> and for the end of the main block.</param>
/// <param name="Count">The occurrences to count, or 0 if no count is written.</param>
/// <param name="Period">For a periodic event the ticks between its occurrences, and otherwise 0.</param>
/// <param name="Handling">What happens while the scope is passive.</param>
internal readonly record struct XWait(int Event, int Count = 0, int Period = 0, Handling Handling = Handling.Remember)
{
    public bool IsSameEvent(XWait other) => Event == other.Event && Period == other.Period;
}

internal sealed record XScope(int Parent, bool IsAsapParallel, XWait Until);

/// <summary>A <c>when</c> or <c>whenever</c> of a scope, and the address of its reaction.</summary>
internal sealed record XTrigger(int Scope, XWait Wait, bool Repeats, int Address);
