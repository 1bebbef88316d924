namespace Giotto.Cli.Tuning.Model;

/// <summary>How good a timetable is. Less is better, and each figure counts before all that follow.</summary>
/// <param name="Endless">The chains that have no guarantee.</param>
/// <param name="Missed">The budgets that are exceeded.</param>
/// <param name="Excess">By how much, in all.</param>
/// <param name="Worst">The longest reaction.</param>
/// <param name="Total">The sum of all reactions.</param>
internal readonly record struct Score(int Endless, int Missed, long Excess, long Worst, long Total)
{
    public bool IsBetterThan(Score other) => Order.CompareTo(other.Order) < 0;

    private (int, int, long, long, long) Order => (Endless, Missed, Excess, Worst, Total);
}
