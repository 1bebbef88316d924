namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>
/// Tasks whose phases are known relative to each other: those of one module that switches,
/// or those of all modules whose jobs keep their places from time 0.
/// </summary>
internal sealed class PhaseGroup
{
    private readonly List<Load> _loads;
    private readonly ModeWalk? _releasedWalk;
    private readonly ModeWalk? _dueWalk;
    private readonly Dictionary<long, long> _released = [];

    private PhaseGroup(List<Load> loads, List<Pattern> modes)
    {
        _loads = loads;
        Modes = modes;
        Burst = loads.Sum(load => load.Burst);
        TaskCount = Tasks.Select(item => item.Task).Distinct().Count();
        LongestLet = Tasks.Max(item => item.Window.LongestLet);
    }

    private PhaseGroup(Load load, bool stopsCancelled, Effort effort)
        : this([load], load.Modes.ConvertAll(mode => new Pattern(mode, effort)))
    {
        _releasedWalk = new ModeWalk(load, countsOnlyDue: false, stopsCancelled, effort);
        _dueWalk = new ModeWalk(load, countsOnlyDue: true, stopsCancelled, effort);
    }

    /// <summary>One for each mode, or just one if it does not switch.</summary>
    public List<Pattern> Modes { get; }

    public IEnumerable<Demand> Tasks => Modes.SelectMany(mode => mode.Tasks);

    public bool Switches => _releasedWalk is not null;

    /// <summary>How many instances it stands for, each with its own phase.</summary>
    public int Copies { get; private init; } = 1;

    public long Burst { get; }

    public int TaskCount { get; }

    public long LongestLet { get; }

    public static List<PhaseGroup> Of(IEnumerable<Load> loads, bool stopsCancelled, Effort effort)
    {
        var byKind = loads.Where(load => load.Demands.Any()).ToLookup(IsSteady);
        var groups = byKind[false]
            .GroupBy(load => (load.Module.Code, string.Join(" ", load.Demands.Select(item => (item.Wcet, item.Lead)))))
            .Select(alike => new PhaseGroup(alike.First(), stopsCancelled, effort) { Copies = alike.Count() })
            .ToList();
        if (byKind.Contains(true))
        {
            var pattern = new Pattern(byKind[true].SelectMany(load => load.Heaviest), effort);
            groups.Add(new PhaseGroup([.. byKind[true]], [pattern]));
        }

        return groups;
    }

    /// <summary>The most work that one copy releases within any span.</summary>
    public long ReleasedWithin(long span)
    {
        if (!_released.TryGetValue(span, out var most))
        {
            var walked = _releasedWalk is null ? Modes[0].Most(Modes[0].Released, span)
                : span <= _releasedWalk.Reach ? _releasedWalk.MostWithin(span)
                : InPieces(span, _releasedWalk.Reach);
            most = Math.Min(walked ?? long.MaxValue, _loads.Sum(load => load.ReleasedWithin(span)));
            _released[span] = most;
        }

        return most;
    }

    /// <summary>The most work that one copy releases within any span, and that is also due within it.</summary>
    public long DueWithin(long span)
    {
        var walked = _dueWalk is null ? Modes[0].Most(Modes[0].Due, span)
            : span <= _dueWalk.Reach ? _dueWalk.MostWithin(span)
            : null;
        return walked ?? ReleasedWithin(span);
    }

    // Switches that only leave out jobs of the heaviest mode, and move none, cannot make anything worse.
    private static bool IsSteady(Load load)
    {
        var grid = load.Module.Grid;
        HashSet<(TimedTask, Window)> heaviest = [.. load.Heaviest.Select(item => (item.Task, item.Window))];
        return load.Demands.All(item => grid % item.Window.Period == 0 && heaviest.Contains((item.Task, item.Window)));
    }

    private long? InPieces(long span, long piece)
    {
        var work = (decimal)(span / piece) * ReleasedWithin(piece);
        return work > BusyPeriod.Longest ? null : (long)work + ReleasedWithin(span % piece);
    }
}
