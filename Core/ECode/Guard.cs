namespace Giotto.ECode;

/// <summary>The condition of one activity.</summary>
internal sealed record Guard(string Function, IReadOnlyList<PortId> Arguments)
{
    /// <summary>Set for a built-in guard, which the machine evaluates. It has no arguments and calls no C#.</summary>
    public TaskWatch? Watch { get; init; }
}

/// <summary>The numbers are those of the file format.</summary>
internal enum WatchKind : byte
{
    Overrun,
    Exception,
}

/// <summary>Holds if a LET of the task was missed, or its run threw, and that LET ended within the last slot.</summary>
/// <param name="Kind">The fault that it looks for.</param>
/// <param name="Task">The id of a task of the same module.</param>
/// <param name="Slot">The period of the guarded activity, in microseconds.</param>
internal sealed record TaskWatch(WatchKind Kind, int Task, int Slot)
{
    /// <summary>The name under which a program calls the guard.</summary>
    public static string FunctionOf(WatchKind kind) => kind == WatchKind.Overrun ? "overrun" : "exception";
}
