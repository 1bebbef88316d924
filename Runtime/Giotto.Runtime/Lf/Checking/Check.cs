using Giotto.CompilerServices;

namespace Giotto.Lf.Checking;

/// <summary>Runs the cheapest search that covers a program, and a finer one where that leaves a doubt.</summary>
internal sealed class Check(IReadOnlyList<LfDefinition> modules, CheckerOptions options)
{
    // Guesses can make a count endless that the clock bounds, so the clock gets its turn before they use up the memory.
    private const int FirstGuessedStates = 100_000;

    private readonly SearchLimits _limits = new(options);
    private Grain _grain = options.Reduces ? Grain.Coarse : Grain.Actions;

    // What the compiler says of a module holds only together with the modules that it saw.
    private bool IsOneBuild => modules.DistinctBy(module => module.GetType().Assembly).Count() == 1;

    public CheckResult Run()
    {
        if (options.Replay is { } schedule)
        {
            return new Counterexample(modules, _limits, schedule).Replay(0, 0);
        }

        if (!modules.Any(module => module.Code.ReadsTime))
        {
            return Search(ClockModel.None).Result;
        }

        var isGuessable = IsOneBuild && modules.All(module => module.Code.IsGuessable);
        var guessed = isGuessable ? Search(ClockModel.None, FirstGuessedStates) : null;
        if (guessed is { IsInDoubt: false })
        {
            return guessed.Result;
        }

        var timed = SearchWithClock(guessed?.Advice);
        return timed.Verdict == CheckVerdict.Incomplete
            && guessed is { IsCutShort: true }
            && Search(ClockModel.None) is { IsInDoubt: false } again
                ? again.Result
                : timed;
    }

    private CheckResult SearchWithClock(string? advice)
    {
        var isRelative = IsOneBuild && modules.All(module => module.Code.IsRelative);
        var result = isRelative && Search(ClockModel.Relative) is { IsInDoubt: false } relative
            ? relative.Result
            : Search(ClockModel.Absolute).Result;
        return result.Verdict == CheckVerdict.Incomplete && advice is not null
            ? new CheckResult(result.Verdict, $"{result}\n{advice}", result.States, result.Transitions, [], null)
            : result;
    }

    private Outcome Search(ClockModel clock, int mostGuessedStates = int.MaxValue)
    {
        if (new Search(modules, _limits, _grain, clock, mostGuessedStates).Run() is { } outcome)
        {
            return outcome;
        }

        _grain = Grain.Ports;
        return Search(clock, mostGuessedStates);
    }
}

/// <summary>What one search has found.</summary>
/// <param name="Result">It stands, unless it is in doubt.</param>
/// <param name="IsInDoubt">Whether it takes a finer clock to tell.</param>
/// <param name="IsCutShort">Whether the search gave way to one with a clock before it had reached a limit.</param>
/// <param name="Advice">What to add to the report if no finer search can tell either.</param>
internal sealed record Outcome(CheckResult Result, bool IsInDoubt, bool IsCutShort = false, string? Advice = null);
