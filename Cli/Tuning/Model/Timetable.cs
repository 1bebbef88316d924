namespace Giotto.Cli.Tuning.Model;

/// <summary>The timings that are being tried, and their score. A change has only its own chains measured.</summary>
internal sealed class Timetable(List<Knob> knobs, List<Goal> goals, Steps steps)
{
    private readonly Figures?[] _figures = new Figures?[goals.Count];
    private readonly Figures?[] _figuresBeforeTrial = new Figures?[goals.Count];
    private readonly Stack<(Knob Knob, Timing Timing)> _changesOfTrial = [];
    private Score? _score;
    private bool _isInTrial;

    public List<Knob> Knobs { get; } = knobs;

    public List<Goal> Goals { get; } = goals;

    public Score Score => _score ??= Sum();

    /// <summary>Those over their budgets, and then the slowest.</summary>
    public IEnumerable<Goal> MostUrgentFirst => Goals
        .OrderByDescending(goal => FiguresOf(goal).Endless > 0 || FiguresOf(goal).ToOutputs > goal.Chain.Budget)
        .ThenByDescending(goal => goal.Aim == Aim.Budget ? 0 : goal.Aimed(FiguresOf(goal)));

    public List<Knob> KnobsByUrgency() => [.. MostUrgentFirst.SelectMany(goal => goal.Knobs).Distinct()];

    public Figures FiguresOf(Goal goal)
    {
        if (_figures[goal.Id] is not { } figures)
        {
            steps.Spend(goal.StepsOfMeasuring);
            figures = goal.Measure();
            _figures[goal.Id] = figures;
        }

        return figures;
    }

    /// <summary>Whether a chain may still get quicker, by offsets alone or by LETs too.</summary>
    public bool MayImprove(Goal goal, bool byLets)
    {
        steps.Spend(10 * goal.Routes.Count);
        return FiguresOf(goal) is var figures && (figures.Endless > 0 || figures.Total > goal.Least(byLets).Total);
    }

    /// <summary>The timing must be one that the knob allows.</summary>
    public void Set(Knob knob, Timing timing)
    {
        if (timing == knob.Timing)
        {
            return;
        }

        if (_isInTrial)
        {
            _changesOfTrial.Push((knob, knob.Timing));
        }

        steps.Spend((4 * knob.Members.Count) + knob.Goals.Count);
        knob.Set(timing);
        _score = null;
        foreach (var goal in knob.Goals)
        {
            _figures[goal.Id] = null;
        }
    }

    /// <summary>Moves each of these that can be moved by so much.</summary>
    public void Shift(IEnumerable<Knob> group, long time)
    {
        foreach (var knob in time == 0 ? [] : group)
        {
            steps.Spend(4 + (4 * knob.Openings.Count));
            var timing = knob.Timing with { Offset = knob.OffsetAt(knob.Offset + time) };
            Set(knob, knob.Allows(timing) ? timing : knob.Timing);
        }
    }

    /// <summary>Makes a change, and takes it back unless the score is better and the result is accepted.</summary>
    /// <param name="change">It must not begin another trial.</param>
    /// <param name="accepts">Asked last, since it may take long.</param>
    /// <param name="allowsTie">Whether an equal score will do.</param>
    public bool Try(Action change, Func<bool> accepts, bool allowsTie = false)
    {
        var before = Score;
        _figures.CopyTo(_figuresBeforeTrial, 0);
        _changesOfTrial.Clear();
        _isInTrial = true;
        change();
        _isInTrial = false;
        if (_changesOfTrial.Count > 0 && (Score.IsBetterThan(before) || (allowsTie && Score == before)) && accepts())
        {
            return true;
        }

        while (_changesOfTrial.TryPop(out var old))
        {
            old.Knob.Set(old.Timing);
        }

        _figuresBeforeTrial.CopyTo(_figures, 0);
        _score = before;
        return false;
    }

    public Timing[] Save() => [.. Knobs.Select(knob => knob.Timing)];

    public void Restore(Timing[] saved) => SetEach(knob => saved[knob.Id]);

    public void SetEach(Func<Knob, Timing> timingOf)
    {
        steps.Spend(Knobs.Count);
        Knobs.ForEach(knob => Set(knob, timingOf(knob)));
    }

    private Score Sum()
    {
        steps.Spend(5 + (Goals.Count / 2));
        var score = default(Score);
        foreach (var goal in Goals)
        {
            var figures = FiguresOf(goal);
            var excess = Math.Max(0, figures.ToOutputs - goal.Chain.Budget ?? 0);
            score = new Score(
                score.Endless + figures.Endless,
                score.Missed + Math.Sign(excess),
                score.Excess + excess,
                goal.Aim == Aim.Budget ? score.Worst : Math.Max(score.Worst, goal.Aimed(figures)),
                score.Total + figures.Total);
        }

        return score;
    }
}
