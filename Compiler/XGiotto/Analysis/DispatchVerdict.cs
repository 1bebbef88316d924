using Giotto.Compiler.XGiotto.Checking;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>Whether the runtime's dispatcher finishes all tasks of an xGiotto program in time.</summary>
/// <param name="program">The program.</param>
/// <param name="wcetOf">The wcet of a task, if it is known.</param>
/// <param name="gapOf">The least time between two occurrences of an event.</param>
/// <param name="progress">Told the states of each search.</param>
internal sealed class DispatchVerdict(
    CheckedProgram program, Func<TaskEntity, long?> wcetOf, Func<string, long> gapOf, Action<int> progress)
{
    /// <param name="game">The verdict on the best scheduler for one core.</param>
    /// <param name="policy">The dispatcher's policy.</param>
    /// <param name="cores">The node's cores.</param>
    /// <param name="cost">The machine's own time.</param>
    public Verdict Given(Verdict game, Policy policy, int cores, MachineCost cost)
    {
        if (program.Releases.Any(release => wcetOf(release.Task) is null))
        {
            return game;
        }

        Verdict Search(MachineCost charged, bool eventsComeLate, int used) =>
            new DispatchSearch(program, task => wcetOf(task)!.Value, gapOf, policy)
            {
                Cost = charged,
                EventsComeLate = eventsComeLate,
                Cores = used,
            }.Run(progress);

        // What one core finishes in time, several do too.
        var hasOneCore = cores == 1 || policy == Policy.Inline;
        var worst = Search(cost.Under(policy), eventsComeLate: true, used: 1);
        if (worst.Safety == Safety.Safe
            || (!hasOneCore && Search(cost, eventsComeLate: true, cores).Safety == Safety.Safe))
        {
            return Verdict.Safe;
        }

        if (game.Safety >= Safety.Unproven || worst.Safety == Safety.Unknown)
        {
            return Graded(game.Safety >= Safety.Unproven ? game : worst, isCertain: hasOneCore);
        }

        // A miss is certain only if it needs none of the bounds. A completion event says more than the search uses.
        if (Search(MachineCost.None, eventsComeLate: false, used: 1) is { Safety: >= Safety.Unproven } plain)
        {
            return Graded(plain, isCertain: hasOneCore && program.Releases.All(release => release.Completion is null));
        }

        var late = Search(MachineCost.None, eventsComeLate: true, used: 1);
        var counted = late.Safety >= Safety.Unproven
            ? late.Counting("that an event can come just before a tick")
            : worst.Counting(cost.Under(policy).Cause);
        return Graded(counted, isCertain: false);
    }

    private static Verdict Graded(Verdict verdict, bool isCertain) =>
        verdict.Safety == Safety.Unsafe && !isCertain ? verdict with { Safety = Safety.Unproven } : verdict;
}
