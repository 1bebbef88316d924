namespace Giotto.ECode;

/// <summary>The condition of one activity, or a part of that.</summary>
internal sealed record Guard(string Function, IReadOnlyList<PortId> Arguments)
{
    /// <summary>Set for a built-in guard, which the machine evaluates. It has no arguments and calls no C#.</summary>
    public TaskWatch? Watch { get; init; }

    /// <summary>What it does with its arguments, or else with its operands. Only a call has a function.</summary>
    public GuardOperator Operator { get; init; }

    /// <summary>The ids of the guards that it combines, which are lower than its own.</summary>
    public IReadOnlyList<int> Operands { get; init; } = [];

    /// <summary>Whether the glue has a method for it. The machine evaluates all others.</summary>
    public bool HasCode => Watch is null && Operands.Count == 0;
}

/// <summary>The numbers are those of the file format.</summary>
internal enum GuardOperator : byte
{
    Call,

    /// <summary>The value of a boolean port.</summary>
    Port,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Not,
    And,
    Or,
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
/// <param name="Slot">The period of the guarded activity in microseconds, or 0 if its mode has no instructions.</param>
internal sealed record TaskWatch(WatchKind Kind, int Task, int Slot)
{
    /// <summary>The name under which a program calls the guard.</summary>
    public static string FunctionOf(WatchKind kind) => kind == WatchKind.Overrun ? "overrun" : "exception";
}
