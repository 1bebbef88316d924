namespace Giotto.Compiler.Analysis;

/// <summary>A task in one mode, as a scheduler sees it. Its deadline is its LET less the time that its message needs.</summary>
internal sealed record Demand(TimedTask Task, long Wcet, long Let, long Deadline)
{
    public decimal Share => (decimal)Wcet / Let;
}

/// <summary>Upper bounds on the work that one module's tasks can ask for, over every sequence of its modes.</summary>
internal sealed class Load
{
    // Above this many places for a mode switch, a straight line bounds them all.
    private const int MostSplits = 32;

    private readonly List<List<(long Let, long Work)>> _rates;
    private readonly long _shortestStay;
    private readonly long _grid;

    /// <param name="modes">The tasks that count, for each mode.</param>
    /// <param name="shortestStay">The least time between two switches.</param>
    public Load(List<List<Demand>> modes, long shortestStay)
    {
        (Modes, _shortestStay) = (modes, shortestStay);
        _rates = modes.ConvertAll(mode => mode.GroupBy(item => item.Let, (let, items) => (let, items.Sum(item => item.Wcet))).ToList());
        _grid = _rates.SelectMany(mode => mode).Aggregate(0L, (grid, rate) => Arithmetic.Divisor(grid, rate.Let));
        Heaviest = modes.OrderByDescending(mode => mode.Sum(item => item.Share)).First();
        Share = Heaviest.Sum(item => item.Share);
        Burst = modes.Max(mode => mode.Sum(item => item.Wcet));
    }

    public List<List<Demand>> Modes { get; }

    public List<Demand> Heaviest { get; }

    /// <summary>The share of a core that the heaviest mode takes.</summary>
    public decimal Share { get; }

    /// <summary>The most work that can be unfinished at one time.</summary>
    public long Burst { get; }

    public Load Only(Func<Demand, bool> counts) => new(Modes.ConvertAll(mode => mode.Where(counts).ToList()), _shortestStay);

    /// <summary>
    /// The most work released within any span. No switch falls inside a LET, so what precedes the span's last switch consists of
    /// whole LETs, and those cover a multiple of the LETs' common divisor.
    /// </summary>
    public long ReleasedWithin(long span)
    {
        if (_rates.Count == 1 || _grid == 0)
        {
            return InOneMode(span, roundsUp: true);
        }

        if (span / _grid > MostSplits)
        {
            return Arithmetic.Floor(Share * span) + Burst;
        }

        var most = 0L;
        for (var before = 0L; before < span; before += _grid)
        {
            var whole = before < _shortestStay ? InOneMode(before, roundsUp: false) : Arithmetic.Floor(Share * before);
            most = Math.Max(most, whole + InOneMode(span - before, roundsUp: true));
        }

        return most;
    }

    private long InOneMode(long span, bool roundsUp) => _rates.Max(mode => mode.Sum(rate => (span + (roundsUp ? rate.Let - 1 : 0)) / rate.Let * rate.Work));
}
