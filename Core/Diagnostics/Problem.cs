namespace Giotto.Diagnostics;

/// <summary>What is wrong and what to do, without a place. A code is never reused for another rule.</summary>
internal sealed record Problem(int Number, string Message, bool IsError = true)
{
    public string Code => $"GIO{Number:D4}";

    /// <summary>Whether the fault is in what was asked for, such as a path, and not in the program.</summary>
    public bool IsCallers { get; init; }
}
