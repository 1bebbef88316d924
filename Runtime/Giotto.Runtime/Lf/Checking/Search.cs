using System.Diagnostics;
using System.Globalization;
using Giotto.CompilerServices;
using static Giotto.Text.Wording;

namespace Giotto.Lf.Checking;

/// <summary>A breadth-first search of a program's states, so that the first fault that it finds is a nearest one.</summary>
internal sealed class Search(IReadOnlyList<LfDefinition> modules, CheckerOptions options, Grain grain, Stopwatch watch)
{
    private readonly World _world = new(modules, grain, options.Ranges);
    private readonly StateSet _states = new();
    private readonly PagedList<int> _parents = new();
    private readonly List<Move> _moves = [];
    private long _transitions;
    private long _nextLook;
    private TimeSpan _nextProgress = TimeSpan.FromSeconds(1);
    private int _depth;

    // The state, and the move from it, of the first trap.
    private (int State, Turn Turn)? _trap;

    private long Memory => _states.Bytes + _world.Parts.Bytes + (4L * _parents.Count);

    public static CheckResult Run(IReadOnlyList<LfDefinition> modules, CheckerOptions options)
    {
        var watch = Stopwatch.StartNew();
        return options.Replay is { } schedule ? Counterexample.Replay(modules, options, schedule, 0, 0)
            : new Search(modules, options, options.Reduces ? Grain.Coarse : Grain.Actions, watch)
                .Run() ?? new Search(modules, options, Grain.Ports, watch).Run()!;
    }

    /// <returns>Null if the coarse grain has turned out not to cover this program.</returns>
    private CheckResult? Run()
    {
        try
        {
            if (Explore() is { } turns)
            {
                return Counterexample.Replay(
                    modules, options, Counterexample.Schedule(grain, turns), _states.Count, _transitions);
            }
        }
        catch (SearchLimitException limit)
        {
            return Result(
                CheckVerdict.Incomplete,
                $"The search is incomplete, since {limit.Message}. It found no fault within {Count(_depth, "step")}, in");
        }

        return IsTooCoarse() ? null
            : _world.Gaps.Count > 0
                ? Result(CheckVerdict.Incomplete, $"The search is incomplete: {string.Join(". ", _world.Gaps.Order())}. It found no fault in")
            : Result(CheckVerdict.Verified, "Verified: nothing gets stuck, fails an ASSERT or traps, in all");
    }

    private bool IsTooCoarse() => _world.MayRace && grain == Grain.Coarse;

    private CheckResult Result(CheckVerdict verdict, string opening) => new(
        verdict,
        $"{opening} {Count(_states.Count, "state")} and {Count(_transitions, "transition")}.",
        _states.Count,
        _transitions,
        [],
        null);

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
            (_depth, levelEnd) = state == levelEnd ? (_depth + 1, _states.Count) : (_depth, levelEnd);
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
        return _world.Restless().Select(Engine.DescribeWait).Any();
    }

    // Returns whether anything can happen.
    private bool Expand(int state)
    {
        _world.Enter(_states[state]);
        _world.FindMoves(_moves);
        var canMove = false;
        for (var index = 0; index < _moves.Count; index++)
        {
            for (var choice = 0; choice == 0 || choice < _world.Choices; choice++)
            {
                try
                {
                    var isMade = _world.Make(_moves[index], choice);
                    canMove = canMove || isMade;
                    _transitions = _transitions + (isMade ? 1 : 0);
                    if (isMade && _trap is null)
                    {
                        Add(_world.Pack(), state);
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

        return canMove;
    }

    private void Add(ReadOnlySpan<byte> state, int parent)
    {
        if (_states.Add(state) == _parents.Count)
        {
            _parents.Add(parent);
            if (_states.Count > options.MaxStates || Memory > options.MaxMemory)
            {
                throw new SearchLimitException(_states.Count > options.MaxStates
                    ? $"it has reached the limit of {Count(options.MaxStates, "state")}"
                    : $"it has reached the limit of {Number(options.MaxMemory >> 20)} MiB");
            }
        }

        if (_transitions >= _nextLook)
        {
            _nextLook = _transitions + 256;
            LookAtTheTime();
        }
    }

    private void LookAtTheTime()
    {
        if (watch.Elapsed >= options.MaxTime)
        {
            throw new SearchLimitException(
                $"it has reached the limit of {Time((long)options.MaxTime.Value.TotalMicroseconds)}");
        }

        if (watch.Elapsed >= _nextProgress)
        {
            _nextProgress = watch.Elapsed + TimeSpan.FromSeconds(1);
            options.Progress?.Invoke(string.Create(
                CultureInfo.InvariantCulture,
                    $"{watch.Elapsed.TotalSeconds:0} s: {Count(_states.Count, "state")}, {Count(_depth, "step")} deep, {Memory >> 20} MiB."));
        }
    }

    // Only a state's parent is stored. The move between them is found again.
    private List<Turn> PathTo(int state)
    {
        List<Turn> turns = [];
        for (; _parents[state] >= 0; state = _parents[state])
        {
            turns.Add(TurnTo(state));
        }

        turns.Reverse();
        return turns;
    }

    private Turn TurnTo(int state)
    {
        _world.Enter(_states[_parents[state]]);
        _world.FindMoves(_moves);
        for (var (index, choice) = (0, 0); ; (index, choice) = choice + 1 < _world.Choices ? (index, choice + 1) : (index + 1, 0))
        {
            if (_world.Make(_moves[index], choice) && _world.Pack().SequenceEqual(_states[state]))
            {
                return new Turn(index, choice);
            }
        }
    }
}
