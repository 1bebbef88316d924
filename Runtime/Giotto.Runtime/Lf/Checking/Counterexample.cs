using System.Globalization;
using Giotto.CompilerServices;
using static Giotto.Text.Wording;

namespace Giotto.Lf.Checking;

/// <summary>The index of a move among those of a state, and of the input's value that it is made with.</summary>
internal readonly record struct Turn(int Move, int Choice);

/// <summary>Runs a program along a schedule, such as <c>c.0.2.1_7</c>: the grain, and then each turn.</summary>
internal static class Counterexample
{
    public static string Schedule(Grain grain, IEnumerable<Turn> turns) =>
        (char)grain + string.Concat(turns.Select(turn => FormattableString.Invariant($".{turn.Move}{(turn.Choice > 0 ? $"_{turn.Choice}" : "")}")));

    public static CheckResult Replay(
        IReadOnlyList<LfDefinition> modules, CheckerOptions options, string schedule, long states, long transitions)
    {
        var words = schedule.Split('.');
        var grain = words[0] is [var letter] && Enum.IsDefined((Grain)letter) ? (Grain)letter : throw Misfit(schedule);
        var (story, moves) = (new Story(), new List<Move>());
        var world = new World(modules, grain, options.Ranges) { Story = story };
        CheckResult Result(CheckVerdict verdict, string title, IEnumerable<string> ending, List<string> steps) => new(
            verdict,
            string.Join('\n', [
                $"{title} after {Count(steps.Count, "step")}.",
                .. story.Opening.Length > 0 ? [$"      {story.Opening}"] : Array.Empty<string>(),
                .. steps.Select((step, index) => $"{index + 1,4}. {step.Replace("\n", "\n        ", StringComparison.Ordinal)}"),
                .. ending,
                $"To replay it: {schedule}"]),
            states,
            transitions,
            steps,
            schedule);
        try
        {
            world.Boot();
            foreach (var turn in words.Skip(1).Select(word => Parse(word) ?? throw Misfit(schedule)))
            {
                world.Enter(world.Pack().ToArray());
                world.FindMoves(moves);
                if (turn.Move >= moves.Count || !world.Make(moves[turn.Move], turn.Choice) || turn.Choice >= world.Choices)
                {
                    throw Misfit(schedule);
                }
            }
        }
        catch (LfTrap failed)
        {
            var (trap, isAssertion) = (failed.In(world.Current!.Code.Module), failed.Message == LfTrap.DoesNotHold);
            string[] ending =
                [$"{trap.Place}: error GIO5007: {trap.Reason} That was in '{world.Current.Code.Process.Name}'."];
            return Result(isAssertion ? CheckVerdict.AssertionFailed : CheckVerdict.Trap, isAssertion
                ? "An assertion fails"
                : "A trap", ending, [.. story.Steps]);
        }
        catch (SearchLimitException)
        {
            throw Misfit(schedule);
        }

        List<string> steps = [.. story.Steps];
        return Stuck(world, moves) is { Count: > 0 } stuck
            ? Result(CheckVerdict.Deadlock, "A deadlock",
                ["Nothing can move, and these wait at a place without (*$IDLE*):", .. stuck.Select(line => $"  {line}")], steps)
            : Result(CheckVerdict.Incomplete, "The replay is incomplete: there is no fault", [], steps);
    }

    private static List<string> Stuck(World world, List<Move> moves)
    {
        world.Enter(world.Pack().ToArray());
        world.FindMoves(moves);
        try
        {
            var canMove = world.AwaitsOutside || moves.Exists(move => world.Make(move, 0));
            world.Undo();
            return canMove ? [] : [.. world.Restless().Select(Engine.DescribeWait)];
        }
        catch (Exception error) when (error is LfTrap or SearchLimitException)
        {
            return [];
        }
    }

    private static Turn? Parse(string word) =>
        $"{word}_0".Split('_') is [var first, var second, ..] && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var move)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out var choice)
            ? new Turn(move, choice)
            : null;

    private static GiottoException Misfit(string schedule) =>
        RunErrors.BadCheck($"{Quote(schedule)} is not a schedule of this program. It replays only on the sources and ranges that it was found with.");
}
