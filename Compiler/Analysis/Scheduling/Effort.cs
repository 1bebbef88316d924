namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>The steps that are left to the tests that walk over jobs. Counting them keeps verdicts repeatable.</summary>
internal sealed class Effort
{
    private long _left = 20_000_000;

    public bool IsSpent => _left < 0;

    /// <returns>Whether there were that many.</returns>
    public bool Spend(long steps)
    {
        _left -= steps;
        return !IsSpent;
    }
}
