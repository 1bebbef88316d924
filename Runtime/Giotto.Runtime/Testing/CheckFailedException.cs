namespace Giotto.Testing;

/// <summary>A check of a history or a trace does not hold. Any test framework reports it as a failed test.</summary>
public sealed class CheckFailedException : Exception
{
    internal CheckFailedException(string message)
        : base(message)
    {
    }
}
