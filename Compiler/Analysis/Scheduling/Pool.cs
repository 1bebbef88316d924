namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>The tasks that the dispatcher runs at one priority.</summary>
/// <param name="ShortestLet">The first of its LETs.</param>
/// <param name="LongestLet">The last.</param>
/// <param name="HasOneQueue">Whether its jobs start in the order of their releases, as those of one LET do.</param>
internal sealed record Pool(long ShortestLet, long LongestLet, bool HasOneQueue)
{
    /// <summary>All tasks, in any order.</summary>
    public static Pool Everything { get; } = new(0, long.MaxValue, HasOneQueue: false);

    public bool Holds(Demand item) => item.Let >= ShortestLet && item.Let <= LongestLet;
}
