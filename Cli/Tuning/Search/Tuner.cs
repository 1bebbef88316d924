using Giotto.Cli.Tuning.Model;
using static Giotto.Arithmetic;

namespace Giotto.Cli.Tuning.Search;

/// <summary>Runs the searches one after another, and keeps the best timetable that the judge has passed.</summary>
internal sealed class Tuner
{
    // Times on a coarse grid share their instants and their pools, which a large program needs in order to be safe.
    private static readonly long[] Grains = [1_000, 500, 250, 100, 50];

    private readonly Timetable _table;
    private readonly Judge _judge;
    private readonly Steps _steps;
    private readonly Flow _flow;
    private readonly OffsetSearch _offsets;
    private readonly LetSearch _lets;
    private readonly Spreader _spreader;
    private readonly RightOfWay _rightOfWay;
    private readonly Dictionary<Goal, long> _least = [];
    private Timing[]? _best;
    private long _grainOfBest = 1;

    public Tuner(Timetable table, KnobSet knobs, Judge judge, Steps steps)
    {
        _table = table;
        _judge = judge;
        _steps = steps;
        _flow = new Flow(table, steps);
        _offsets = new OffsetSearch(table, _flow, steps);
        _lets = new LetSearch(table, _flow, knobs, judge, steps);
        _spreader = new Spreader(table, _flow, knobs, judge, steps);
        _rightOfWay = new RightOfWay(table, _flow, knobs, judge, _lets, steps);
    }

    /// <summary>Null until a safe timetable is found.</summary>
    public Score? BestScore { get; private set; }

    private int Patience => 60 + (2 * _table.Goals.Count);

    /// <summary>No safe timing gives a chain less, in the figure that counts for it.</summary>
    public long LeastOf(Goal goal) =>
        Math.Max(goal.Aimed(goal.Least(withShortestLets: true)), _least.GetValueOrDefault(goal));

    /// <summary>Leaves the best in the timetable.</summary>
    /// <returns>False if it found none that is safe.</returns>
    public bool Run()
    {
        Offer();
        var writtenScore = BestScore;
        _table.SetEach(knob => knob.Widest);
        Offer();

        if (_table.Knobs.Exists(knob => knob.ChangesLet))
        {
            _steps.AllButOnePartOf(3, ChooseOnEachGrid);
        }

        if (!IsDone())
        {
            _steps.OnePartOf(3, ChooseOffsets);
        }

        if (_best is null)
        {
            return false;
        }

        _steps.OnePartOf(3, () => FromBest(ProveOrImprove));
        _steps.OnePartOf(2, () => FromBest(() => Polish(_grainOfBest)));
        _steps.AllButOnePartOf(5, () => FromBest(() => Polish(grain: 1)));
        FromBest(TakeBackIdleChanges);
        _table.SetEach(knob => BestScore == writtenScore ? knob.Written : _best[knob.Id]);
        return true;
    }

    private void ChooseOnEachGrid()
    {
        var changing = _table.Knobs.FindAll(knob => knob.ChangesLet);
        var cycle = changing.Select(knob => knob.Window.Period).Aggregate(Divisor);
        var shortestSlot = changing.Min(knob => knob.Slot);

        // A small program needs no more than this.
        _steps.OnePartOf(10, () => ChooseBoth(grain: 1, spreads: true));
        var grids = Grains.Where(grain => cycle % grain == 0 && 2 * grain <= shortestSlot)
            .Append(1)
            .Select(grain => (Grain: grain, Spreads: true))
            .Append((Grain: 1, Spreads: false));
        var failures = 0;
        foreach (var (grain, spreads) in grids.TakeWhile(_ => failures < 2 && _steps.AreLeft && !IsDone()))
        {
            var before = BestScore;
            var hadSteps = true;
            _steps.OnePartOf(4, () => hadSteps = ChooseBoth(grain, spreads));

            // A finer grid would need more steps still.
            failures = !hadSteps && BestScore == before && _grainOfBest > grain ? failures + 1 : 0;
        }
    }

    private bool IsDone()
    {
        if (_best is null)
        {
            return false;
        }

        _table.Restore(_best);
        return !_table.Goals.Exists(goal => _table.MayImprove(goal, byLets: true));
    }

    private void Offer(long grain = 1)
    {
        if ((BestScore is not { } best || _table.Score.IsBetterThan(best)) && _judge.IsSafe())
        {
            _best = _table.Save();
            _grainOfBest = grain;
            BestScore = _table.Score;
        }
    }

    /// <param name="improve">It keeps the timetable safe, and makes it no worse.</param>
    private void FromBest(Action improve)
    {
        _table.Restore(_best!);
        improve();
        _best = _table.Save();
        BestScore = _table.Score;
    }

    private void ChooseOffsets()
    {
        _flow.Align(knob => knob.Written.Let ?? knob.Slot);
        Offer();
        _offsets.Arrange(OffsetSearch.Anything);
        Offer();
        _steps.OnePartOf(2, () => _offsets.Shake(Patience, OffsetSearch.Anything));
        if (!_judge.IsSafe())
        {
            _spreader.Spread(grain: 1);
        }

        Offer();
    }

    /// <returns>Whether it had steps to spare when the LETs had grown.</returns>
    private bool ChooseBoth(long grain, bool spreads)
    {
        void Rearrange()
        {
            _steps.OnePartOf(4, () => _offsets.Descend(OffsetSearch.Anything));
            if (spreads && !_judge.IsSafe())
            {
                _steps.OnePartOf(4, () => _spreader.Spread(grain));
            }
        }

        _flow.Align(knob => RoundUp(knob.ShortestLet, grain));
        _steps.OnePartOf(4, () => _offsets.Arrange(OffsetSearch.Anything));
        _steps.OnePartOf(8, () => _offsets.Shake(Patience, OffsetSearch.Anything));
        Rearrange();
        var stepsToGrow = _steps.Left;
        var isSafe = _lets.GrowUntilSafe(grain, int.MaxValue, Rearrange);
        var hadSteps = _steps.Left > stepsToGrow * 3 / 4;
        if (isSafe)
        {
            _steps.OnePartOf(2, () => Polish(grain));
        }

        Offer(grain);
        return hadSteps;
    }

    /// <summary>Improves a safe timetable by moves that keep it safe.</summary>
    private void Polish(long grain)
    {
        Score before;
        do
        {
            before = _table.Score;
            _steps.OnePartOf(3, () => _offsets.Arrange(_judge.IsSafe));
            _steps.OnePartOf(2, () => _lets.Shrink(grain, allowsTie: false));
            _steps.OnePartOf(2, () => _rightOfWay.Grant(grain));
            SpreadIfSafe(grain);
            _lets.Shrink(grain, allowsTie: true);
            _offsets.Shake(Patience, _judge.IsSafe);
        }
        while (_steps.AreLeft && _table.Score.IsBetterThan(before));
    }

    private void SpreadIfSafe(long grain)
    {
        if (!_steps.AreLeft || !_table.Knobs.Exists(knob => knob.Let > RoundUp(knob.ShortestLet, grain)))
        {
            return;
        }

        var saved = _table.Save();
        _spreader.Spread(grain);
        _table.Restore(_judge.IsSafe() ? _table.Save() : saved);
    }

    // A full search either finds better offsets for a chain, or proves that it has the best.
    private void ProveOrImprove()
    {
        var urgent = _table.MostUrgentFirst.Where(goal => !goal.Knobs.Exists(knob => knob.ChangesLet)).ToList();
        foreach (var (goal, route) in urgent.SelectMany(goal => goal.AimedRoutes, (goal, route) => (goal, route)))
        {
            var figures = _table.FiguresOf(goal);
            var isUrgent = goal.Aimed(figures) == _table.Score.Worst || figures.ToOutputs > goal.Chain.Budget;
            if (!goal.Knobs.Exists(knob => knob.MovesOffset))
            {
                _least[goal] = goal.Aimed(figures);
            }
            else if (isUrgent && goal.Aimed(figures) > LeastOf(goal))
            {
                SearchFully(goal, route, goal.Aimed(figures));
            }
        }
    }

    private void SearchFully(Goal goal, Route route, long known)
    {
        var search = new FullSearch(route, _table, _steps);
        _least[goal] = Math.Max(_least.GetValueOrDefault(goal), search.Run(known) ?? 0);
        if (search.Best is { } found)
        {
            _table.Restore(found);
            _offsets.Descend(OffsetSearch.Anything);
            Offer();
        }

        _table.Restore(_best!);
    }

    // The searches leave offsets wherever they happened to be. A reader of the sources wants few changes.
    private void TakeBackIdleChanges()
    {
        bool Try(Action change) => _steps.AreLeft && _table.Try(change, _judge.IsSafe, allowsTie: true);

        _ = Try(() => _flow.Align(knob => knob.Let));
        HashSet<Knob> settled = [];
        foreach (var knob in _flow.Order.TakeWhile(_ => _steps.AreLeft))
        {
            var distance = knob.Written.Offset - knob.Offset;
            List<Knob>[] groups = [_flow.WithAll(knob), _flow.WithReaders(knob)];
            _ = groups.Any(group => Try(() => _table.Shift(group.Except(settled), distance)));
            Timing[] closer = [knob.Written, knob.Timing with { Let = knob.Written.Let }];
            _ = closer.Where(knob.Allows).Any(timing => Try(() => _table.Set(knob, timing)));
            settled.Add(knob);
        }
    }
}
