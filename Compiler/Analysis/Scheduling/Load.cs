namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>
/// Upper bounds on the work that one module's tasks can ask for, over every sequence of its modes.
/// They are quick, and take no credit for offsets.
/// </summary>
internal sealed class Load
{
    // Above this many places for a mode switch, a straight line bounds them all.
    private const int MostSplits = 32;

    private readonly List<List<(Window Window, long Work)>> _rates;
    private readonly long _shortestStay;
    private readonly long _grid;
    private readonly decimal _peakShare;

    /// <param name="module">The module.</param>
    /// <param name="modes">The tasks that count, for each of its modes.</param>
    public Load(TimedModule module, List<List<Demand>> modes)
    {
        Module = module;
        Modes = modes;
        Heaviest = modes.OrderByDescending(mode => mode.Sum(item => item.Share)).First();
        Share = Heaviest.Sum(item => item.Share);
        Burst = modes.Max(mode => mode.Sum(item => item.Wcet));
        IsPlain = Demands.All(item => item.Window.IsPlain && !item.IsCancellable);
        _shortestStay = module.ShortestStay;
        _grid = Demands.Aggregate(0L, (grid, item) => Arithmetic.Divisor(grid, item.Let));
        _rates = modes.ConvertAll(RatesOf);
        _peakShare = IsPlain ? Share : modes.Max(mode => mode.Sum(PeakShareOf));
    }

    public TimedModule Module { get; }

    public List<List<Demand>> Modes { get; }

    public IEnumerable<Demand> Demands => Modes.SelectMany(mode => mode);

    public List<Demand> Heaviest { get; }

    /// <summary>The share of a core that the heaviest mode takes.</summary>
    public decimal Share { get; }

    /// <summary>The most work that can be unfinished at one time.</summary>
    public long Burst { get; }

    /// <summary>Whether each LET is a whole slot, and no switch falls inside one.</summary>
    public bool IsPlain { get; }

    public bool Switches => _shortestStay != long.MaxValue;

    public Load Only(Func<Demand, bool> counts) => new(Module, Modes.ConvertAll(mode => mode.Where(counts).ToList()));

    /// <summary>The most work released within any span.</summary>
    public long ReleasedWithin(long span)
    {
        if (!Switches || _grid == 0 || (IsPlain && _rates.Count == 1))
        {
            return Begun(span);
        }

        // The stays at both ends of the span can each hold a job more than their length earns.
        if (!IsPlain)
        {
            return Arithmetic.Floor(Math.Min(_peakShare * span, 4 * BusyPeriod.Longest)) + (2 * Burst);
        }

        if (span / _grid > MostSplits)
        {
            return Arithmetic.Floor(Share * span) + Burst;
        }

        // What precedes the span's last switch consists of whole LETs, and those cover a multiple of their divisor.
        var most = 0L;
        for (var before = 0L; before < span; before += _grid)
        {
            var whole = before < _shortestStay ? Whole(before) : Arithmetic.Floor(Share * before);
            most = Math.Max(most, whole + Begun(span - before));
        }

        return most;
    }

    private static List<(Window Window, long Work)> RatesOf(List<Demand> mode) => [.. mode.GroupBy(
        item => new Window(item.Window.Period, item.Window.Frequency),
        (window, items) => (window, items.Sum(item => item.Wcet)))];

    // The most work for each microsecond of a whole stay in its mode. A stay may end just after a release.
    private static decimal PeakShareOf(Demand item)
    {
        var switches = item.Mode.Switches;
        if (switches.TrueForAll(change => change.Grid % item.Window.Period == 0))
        {
            return item.Share;
        }

        var restarted = item.Share + ((decimal)item.Wcet / switches.Min(change => change.Earliest));
        return item.IsCancellable ? restarted : Math.Min(restarted, (decimal)item.Wcet / item.Let);
    }

    private long Begun(long span) => _rates.Max(mode => mode.Sum(rate => rate.Window.MostWithin(span) * rate.Work));

    private long Whole(long span) => _rates.Max(mode => mode.Sum(rate => span / rate.Window.Period * rate.Work));
}
