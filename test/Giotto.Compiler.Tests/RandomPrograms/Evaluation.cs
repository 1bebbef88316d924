namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>A call of a getter, a guard, a setter or a task, as the function reports it.</summary>
internal sealed record Call(string Text)
{
    public bool IsBackground { get; set; }

    /// <summary>Whether it is a task's run that never publishes, and so need not even begin in real time.</summary>
    public bool IsVoid { get; set; }
}

/// <summary>What a run must do: the rows of its trace, and its calls in their order.</summary>
internal sealed class Evaluation
{
    public List<string> Rows { get; } = [];

    public List<Call> Calls { get; } = [];

    /// <summary>How many calls at the end give safe values. Their order is not defined.</summary>
    public int SafeCalls { get; set; }
}
