namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>The work of several modules, with all that is known about the phases of their jobs.</summary>
internal sealed class PhasedLoad
{
    // Each step towards the busy period asks every module.
    private const int MostQuestions = 1_000_000;

    private readonly Dictionary<long, long> _ofSwitching = [];
    private readonly PhaseGroup? _steady;

    /// <param name="loads">The modules.</param>
    /// <param name="holdup">What else takes time.</param>
    /// <param name="stopsCancelled">Whether a cancelled job leaves the processor.</param>
    /// <param name="effort">What the tests on it may take.</param>
    public PhasedLoad(List<Load> loads, Holdup holdup, bool stopsCancelled, Effort effort)
    {
        Holdup = holdup;
        StopsCancelled = stopsCancelled;
        Effort = effort;
        Groups = PhaseGroup.Of(loads, stopsCancelled, effort);
        _steady = Groups.Find(group => !group.Switches);
        Burst = Groups.Sum(group => group.Copies * group.Burst);
        MayFitOneCore = loads.Sum(load => load.Share) <= 1 + Arithmetic.Rounding;
        LongestBusy = MayFitOneCore ? FindLongestBusy(loads) : BusyPeriod.Unbounded;
    }

    public List<PhaseGroup> Groups { get; }

    public Holdup Holdup { get; }

    public bool StopsCancelled { get; }

    public Effort Effort { get; }

    public long Burst { get; }

    public bool MayFitOneCore { get; }

    /// <summary>A bound on the busy period of one core.</summary>
    public long LongestBusy { get; }

    /// <summary>Whether all that takes time is one group.</summary>
    public bool IsOneGroup => Holdup.IsNone && Groups is [{ Copies: 1 }];

    /// <summary>The most work that is released within a span by all but one copy of this group.</summary>
    public long ReleasedBeside(PhaseGroup group, long span) => group.Switches
        ? Released(span) - group.ReleasedWithin(span)
        : ReleasedBySwitching(span);

    private long Released(long span) => ReleasedBySwitching(span) + (_steady?.ReleasedWithin(span) ?? 0);

    private long ReleasedBySwitching(long span)
    {
        if (!_ofSwitching.TryGetValue(span, out var work))
        {
            Effort.Spend(Groups.Count);
            work = Groups.Where(group => group.Switches).Sum(group => group.Copies * group.ReleasedWithin(span));
            _ofSwitching[span] = work;
        }

        return work;
    }

    private long FindLongestBusy(List<Load> loads)
    {
        const int MostWalks = 64;

        // The quick bounds on a module that switches may never end where the walks do.
        var switches = Groups.Exists(group => group.Switches);
        var quick = BusyPeriod.Of(
            span => loads.Sum(load => load.ReleasedWithin(span)) + Holdup.Within(span),
            BusyPeriod.Longest,
            switches ? MostWalks : MostQuestions / (500 + loads.Count));
        return switches
            ? Math.Min(quick, BusyPeriod.Of(span => Released(span) + Holdup.Within(span), quick, MostWalks))
            : quick;
    }
}
