namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>
/// What no rule can say of a real run, taken from its trace: when a background run had finished, and when a release
/// found cancelled runs in its way. The evaluator computes all else, the results of those runs included.
/// </summary>
internal sealed class RealDurations
{
    private const int CancelledRunsThatBlockALet = 3;

    private readonly HashSet<(string Task, long Time)> _published = [];
    private readonly HashSet<(string Task, long Time)> _dropped = [];
    private readonly List<(string Task, bool IsBackground)> _cancelled = [];
    private readonly long _punctualUntil;

    /// <param name="rows">The trace.</param>
    /// <param name="isPunctual">Whether only an overrun can make real time differ from logical time.</param>
    public RealDurations(IReadOnlyList<string> rows, bool isPunctual)
    {
        var overruns = rows.Where(row => Agreement.KindOf(row) == "overrun").Select(Agreement.Time);
        _punctualUntil = isPunctual ? overruns.DefaultIfEmpty(long.MaxValue).Min() : 0;
        foreach (var row in rows)
        {
            var name = row.Split(',')[2];
            _ = Agreement.KindOf(row) switch
            {
                "output" => _published.Add((name[..name.LastIndexOf('.')], Agreement.Time(row))),
                "completion" => _published.Add((name, Agreement.Time(row))),
                "skip" => _dropped.Add((name, Agreement.Time(row))),
                _ => false,
            };
        }
    }

    /// <summary>While the machine is punctual, the trace decides only a run that ends in the very instant.</summary>
    public bool HasFinished(string task, long time, long end) =>
        time < _punctualUntil && time != end ? end < time : _published.Contains((task, time));

    public void NoteCancellation(string task, bool isBackground) => _cancelled.Add((task, isBackground));

    /// <summary>The trace is believed only if enough runs have been cancelled to explain it.</summary>
    public bool IsDropped(string task, bool isBackground, long time) => _dropped.Contains((task, time))
        && _cancelled.Count(run => run == (task, isBackground)) >= (isBackground ? 1 : CancelledRunsThatBlockALet);
}
