namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>The steps left to the tests that walk over jobs. Unlike a clock, a count gives one verdict.</summary>
internal sealed class Effort(long steps = 20_000_000)
{
    public bool IsSpent => Spent > steps;

    public long Spent { get; private set; }

    /// <returns>Whether there were that many.</returns>
    public bool Spend(long taken)
    {
        Spent += taken;
        return !IsSpent;
    }
}
