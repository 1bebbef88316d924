using Giotto.CompilerServices;
using static Giotto.Text.Wording;

namespace Giotto.Lf.Checking;

/// <summary>Runs a program along a schedule, and tells what happens.</summary>
internal sealed class Counterexample(IReadOnlyList<LfDefinition> modules, SearchLimits limits, string text)
{
    private readonly Schedule _schedule = Schedule.Parse(text);
    private readonly List<Move> _moves = [];

    /// <summary>Whether the way depends on the result of a comparison that was guessed.</summary>
    public bool IsGuessed { get; private set; }

    /// <summary>The counts are those of the search that found it.</summary>
    public CheckResult Replay(long states, long transitions)
    {
        var story = new Story(_schedule.Clock != ClockModel.None);
        var (verdict, title, ending) = Run(story);
        List<string> steps = [.. story.Steps];
        string[] report =
        [
            $"{title} after {Count(steps.Count, "step")}.",
            .. story.Opening.Length > 0 ? [$"      {story.Opening}"] : Array.Empty<string>(),
            .. StepListing.Of(steps, story.Kinds),
            .. ending,
            $"To replay it: {text}",
        ];
        return new CheckResult(verdict, string.Join('\n', report), states, transitions, steps, text);
    }

    private (CheckVerdict Verdict, string Title, IEnumerable<string> Ending) Run(Story story)
    {
        // A relative clock has the same moves, but its times would mean nothing to the reader.
        var world = Create(_schedule.Clock == ClockModel.Relative ? ClockModel.Absolute : _schedule.Clock);
        try
        {
            Walk(world, story);
        }
        catch (LfTrap failed)
        {
            var code = world.Current!.Code;
            var trap = failed.In(code.Module);
            string[] ending = [$"{trap.Place}: error GIO5007: {trap.Reason} That was in '{code.Process.Name}'."];
            return failed.Message == LfTrap.DoesNotHold
                ? (CheckVerdict.AssertionFailed, "An assertion fails", ending)
                : (CheckVerdict.Trap, "A trap", ending);
        }
        catch (SearchLimitException)
        {
            throw Schedule.Misfit(text);
        }
        finally
        {
            IsGuessed = world.Choices.HasGuessed;
        }

        var heading = _schedule.EndsInStandstill
            ? "Whatever the others do, these wait for ever at a place without (*$IDLE*):"
            : "Nothing can move, and these wait at a place without (*$IDLE*):";
        return Stuck(world) is { Count: > 0 } stuck
            ? (CheckVerdict.Deadlock, "A deadlock", stuck.Select(line => $"  {line}").Prepend(heading))
            : (CheckVerdict.Incomplete, "The replay is incomplete: there is no fault", []);
    }

    private World Create(ClockModel clock) => new(modules, _schedule.Grain, clock, limits.Options.Ranges);

    private void Walk(World world, Story? story)
    {
        world.Story = story;
        world.Boot();
        foreach (var turn in _schedule.Turns)
        {
            world.Enter(world.Pack().ToArray());
            world.FindMoves(_moves);
            var isMade = turn.Move < _moves.Count && world.Make(_moves[turn.Move], turn.Choice);
            if (!isMade || turn.Choice >= world.Choices.Count)
            {
                throw Schedule.Misfit(text);
            }
        }

        world.Story = null;
        world.Enter(world.Pack().ToArray());
    }

    private List<string> Stuck(World world)
    {
        try
        {
            if (_schedule.EndsInStandstill)
            {
                return StuckBesideOthers(world);
            }

            world.FindMoves(_moves);
            return world.AwaitsOutside || _moves.Exists(world.CanMake)
                ? []
                : [.. world.Restless().Select(Engine.DescribeWait)];
        }
        catch (Exception error) when (error is LfTrap or SearchLimitException)
        {
            return [];
        }
    }

    // Only a relative clock lets the search of all that can follow come to an end.
    private List<string> StuckBesideOthers(World world)
    {
        if (world.Clock.Model != _schedule.Clock)
        {
            world = Create(_schedule.Clock);
            Walk(world, null);
        }

        var states = new StateSet();
        var stuck = new Standstill(world, states, limits).StuckAt(states.Add(world.Pack()));
        return world.Gaps.Count > 0 ? [] : stuck;
    }
}
