using Giotto.CompilerServices;
using static Giotto.Text.Wording;

namespace Giotto.Lf.Checking;

/// <summary>A breadth-first search of a program's states, so that the first fault that it finds is a nearest one.</summary>
internal sealed class Search(
    IReadOnlyList<LfDefinition> modules, SearchLimits limits, Grain grain, ClockModel clock, int mostGuessedStates)
{
    // Once timings are left out, a search can only still find a fault, and its states seldom come to an end.
    private const int MostSampledStates = 1_000_000;

    private readonly World _world = new(modules, grain, clock, limits.Options.Ranges);
    private readonly StateSet _states = new();
    private readonly PagedList<int> _parents = new();

    // For each state the first found of those that follow it without a guess, or itself if none does.
    private readonly PagedList<int> _exits = new();
    private readonly List<Move> _moves = [];
    private long _transitions;

    // The state, and the move from it, of the first trap.
    private (int State, Turn Turn)? _trap;

    // Besides its parent and its exit, each state takes five bytes in the search for a standstill.
    private long Memory => _states.Bytes + _world.Parts.Bytes + (13L * _parents.Count);

    private bool IsCutShort => _world.Choices.HasGuessed && _states.Count > mostGuessedStates;

    private bool HasSampledEnough => _world.Clock.IsSampled && _states.Count > MostSampledStates;

    private string Gaps => string.Join(". ", _world.Gaps.Order());

    /// <returns>Null if the coarse grain has turned out not to cover this program.</returns>
    public Outcome? Run()
    {
        limits.Depth = 0;
        try
        {
            if (Explore() is { } turns)
            {
                return Fault(turns, isStandstill: false);
            }

            return IsTooCoarse() ? null : Conclude();
        }
        catch (SearchLimitException limit)
        {
            var reason = HasSampledEnough ? $": {Gaps}" : $", since {limit.Message}";
            var result = Result(
                CheckVerdict.Incomplete,
                $"The search is incomplete{reason}. It found no fault within {Count(limits.Depth, "step")}, in");
            return new Outcome(result, _world.Choices.HasGuessed || _world.Clock.NeedsDate, IsCutShort);
        }
    }

    private Outcome Conclude()
    {
        // A value that was not tried could be the one that frees a process, so gaps rule out a standstill.
        if (_world.Gaps.Count > 0)
        {
            var opening = $"The search is incomplete: {Gaps}. It found no fault in";
            return new Outcome(Result(CheckVerdict.Incomplete, opening), IsInDoubt: false);
        }

        const string Verified = "Verified: nothing gets stuck, fails an ASSERT or traps, in all";
        return FindStandstill() ?? new Outcome(Result(CheckVerdict.Verified, Verified), IsInDoubt: false);
    }

    private bool IsTooCoarse() => _world.MayRace && grain == Grain.Coarse;

    private CheckResult Result(CheckVerdict verdict, string opening) => new(
        verdict,
        $"{opening} {Count(_states.Count, "state")} and {Count(_transitions, "transition")}.",
        _states.Count,
        _transitions,
        [],
        null);

    private Outcome Fault(List<Turn> turns, bool isStandstill)
    {
        var counterexample = new Counterexample(modules, limits, $"{new Schedule(grain, clock, turns, isStandstill)}");
        var result = counterexample.Replay(_states.Count, _transitions);
        return new Outcome(result, counterexample.IsGuessed);
    }

    private Outcome? FindStandstill()
    {
        var standstill = new Standstill(_world, _states, limits);
        if (standstill.Find(_exits) is not var (state, stuck))
        {
            return null;
        }

        if (_world.Choices.HasGuessed && standstill.StuckAt(state).Count == 0)
        {
            var advice = "Whether these ever go on depends on the clock. Mark them (*$IDLE*) if they need not:"
                + string.Concat(stuck.Select(line => $"\n  {line}"));
            return new Outcome(Result(CheckVerdict.Incomplete, "The search is incomplete, in"), true, Advice: advice);
        }

        // What is stuck stays so, which lets halving find the step that makes it so.
        var path = StatesTo(state);
        var last = path.Count - 1;
        for (var first = 0; first < last;)
        {
            var middle = (first + last) / 2;
            var isStuck = standstill.StuckAt(path[middle]).Count > 0;
            first = isStuck ? first : middle + 1;
            last = isStuck ? middle : last;
        }

        return Fault(PathTo(path[last]), isStandstill: true);
    }

    // Returns the way to a fault.
    private List<Turn>? Explore()
    {
        try
        {
            _world.Boot();
        }
        catch (LfTrap)
        {
            return [];
        }

        Add(_world.Pack(), -1);

        // A trap is one step further than a deadlock among the states that lead to it, so their level is finished first.
        for (var (state, levelEnd) = (0, 1); state < _states.Count && !(state == levelEnd && _trap is not null); state++)
        {
            if (state == levelEnd)
            {
                limits.Depth++;
                levelEnd = _states.Count;
            }

            if (!Expand(state) && !_world.AwaitsOutside && IsStuck())
            {
                return PathTo(state);
            }

            if (_trap is null && IsTooCoarse())
            {
                return null;
            }
        }

        return _trap is var (last, turn) ? [.. PathTo(last), turn] : null;
    }

    private bool IsStuck()
    {
        _world.Undo();
        return _world.Restless().Any();
    }

    // Returns whether anything can happen.
    private bool Expand(int state)
    {
        _world.Enter(_states[state]);
        _world.FindMoves(_moves);
        var canMove = false;
        var exit = int.MaxValue;
        for (var index = 0; index < _moves.Count; index++)
        {
            for (var choice = 0; choice == 0 || choice < _world.Choices.Count; choice++)
            {
                try
                {
                    var isMade = _world.Make(_moves[index], choice);
                    canMove = canMove || isMade;
                    _transitions = _transitions + (isMade ? 1 : 0);
                    if (isMade && _trap is null)
                    {
                        var next = Add(_world.Pack(), state);
                        exit = next == state || _world.Choices.Guesses > 0 ? exit : Math.Min(exit, next);
                    }
                }
                catch (LfTrap)
                {
                    _trap = _trap ?? (state, new Turn(index, choice));
                    canMove = true;
                }

                if (canMove && _trap is not null)
                {
                    return true;
                }
            }
        }

        _exits.Add(exit == int.MaxValue ? state : exit);
        return canMove;
    }

    private int Add(ReadOnlySpan<byte> state, int parent)
    {
        var number = _states.Add(state);
        if (number == _parents.Count)
        {
            _parents.Add(parent);
            limits.CheckRoom(_states.Count, Memory);
            if (IsCutShort || HasSampledEnough)
            {
                throw new SearchLimitException("the clock gives it too many states");
            }
        }

        if (limits.IsDue())
        {
            limits.CheckTime(_states.Count, Memory);
        }

        return number;
    }

    // Only a state's parent is stored. The move between them is found again.
    private List<Turn> PathTo(int state) => [.. StatesTo(state).Skip(1).Select(TurnTo)];

    private List<int> StatesTo(int state)
    {
        List<int> path = [];
        for (; state >= 0; state = _parents[state])
        {
            path.Add(state);
        }

        path.Reverse();
        return path;
    }

    private Turn TurnTo(int state)
    {
        _world.Enter(_states[_parents[state]]);
        _world.FindMoves(_moves);
        for (var index = 0; ; index++)
        {
            for (var choice = 0; choice == 0 || choice < _world.Choices.Count; choice++)
            {
                if (_world.Make(_moves[index], choice) && _world.Pack().SequenceEqual(_states[state]))
                {
                    return new Turn(index, choice);
                }
            }
        }
    }
}
