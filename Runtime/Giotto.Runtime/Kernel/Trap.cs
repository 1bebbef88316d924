namespace Giotto;

/// <summary>
/// A check in code that the compiler wrote has failed. Within a run it becomes a <see cref="ProgramFaultException"/>.
/// </summary>
internal sealed class Trap(string file, int line, int column, string reason) : InvalidOperationException($"{file}({line},{column}): {reason}")
{
    public string Place { get; } = $"{file}({line},{column})";

    public string Reason { get; } = reason;

    public static Trap Index(string file, int line, int column, int index, int length) =>
        new(file, line, column, FormattableString.Invariant($"The index {index} is outside 0 to {length - 1}."));
}
