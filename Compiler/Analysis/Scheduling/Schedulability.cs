namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>
/// Whether the TDL tasks of one node finish in time, whatever modes their modules are in.
/// docs/analysis.md names the tests.
/// </summary>
internal sealed class Schedulability
{
    private const long Hour = 3_600_000_000;

    private readonly IReadOnlyList<TimedModule> _modules;
    private readonly List<Load> _loads;
    private readonly List<Demand> _demands;
    private readonly List<long> _lets;

    /// <param name="modules">Those of the node.</param>
    /// <param name="delayOf">The time that a task's message needs.</param>
    /// <param name="marginOf">The time that an invocation must have left over. It is 0 if this is not given.</param>
    public Schedulability(
        IReadOnlyList<TimedModule> modules, Func<TimedTask, long> delayOf, Func<Slot, long>? marginOf = null)
    {
        Demand DemandOf(Slot slot) => new(slot, delayOf(slot.Task), marginOf?.Invoke(slot) ?? 0);
        List<Demand> DemandsOf(TimedMode mode) => [.. mode.Slots.Where(slot => !slot.IsBackground).Select(DemandOf)];

        _modules = modules;
        _loads = [.. modules
            .Where(module => module.Modes.Count > 0)
            .Select(module => new Load(module, module.Modes.ConvertAll(DemandsOf)))];
        _demands = [.. _loads.SelectMany(load => load.Demands)];
        _lets = [.. modules.SelectMany(module => module.AllLets).Distinct().OrderBy(let => let)];
    }

    /// <summary>The node's waits for other nodes.</summary>
    public Holdup Waits { get; init; } = Holdup.None;

    public MachineCost Cost { get; init; } = MachineCost.None;

    /// <summary>The cores that the heaviest combination of modes keeps busy.</summary>
    public decimal Share => _loads.Sum(load => load.Share);

    public Verdict Under(Policy policy, int cores)
    {
        var usable = UsableCores(policy, cores);
        return Obvious(usable) ?? Counting(
            Waits.With(Cost.Under(policy), _modules),
            holdup => new DispatcherTest(_loads, policy, usable, holdup, new Effort()).Run(_lets));
    }

    /// <summary>
    /// The same test for a search. A task with no wcet takes no time, and a failure is not told from a certain miss.
    /// </summary>
    public Verdict Prove(Policy policy, int cores, Effort effort)
    {
        var usable = UsableCores(policy, cores);
        return Impossible(usable)
            ?? new DispatcherTest(_loads, policy, usable, Waits.With(Cost.Under(policy), _modules), effort).Run(_lets);
    }

    public static int UsableCores(Policy policy, int cores) => policy == Policy.Inline ? 1 : cores;

    /// <summary>An ideal scheduler, which takes no time itself.</summary>
    public Verdict UnderEdf(int cores) =>
        Obvious(cores) ?? Counting(Waits, holdup => new EdfTest(_loads, cores, holdup).Run());

    // A holdup is only a bound, so a miss is certain only if it comes about without it.
    private static Verdict Counting(Holdup holdup, Func<Holdup, Verdict> test)
    {
        var verdict = test(holdup);
        if (verdict.Safety == Safety.Safe || holdup.IsNone)
        {
            return verdict;
        }

        return test(Holdup.None) is { Safety: not Safety.Safe } without
            ? without
            : verdict.Counting(holdup.Cause) with { Safety = Safety.Unproven };
    }

    // What holds under any policy.
    private Verdict? Obvious(int cores)
    {
        var unknown = _demands.Where(item => item.Task.Wcet is null).Select(item => item.Task.Name).Distinct().ToList();
        return Impossible(cores) ?? (unknown.Count > 0 ? Verdict.WithoutWcet(unknown) : null);
    }

    private Verdict? Impossible(int cores)
    {
        if (_demands.Find(item => item.Wcet > item.Deadline) is { } cramped)
        {
            return Shortage.InLet(cramped);
        }

        if (_demands.Find(item => item.LeastRest < item.Delay) is { LeastRest: { } rest } aborted)
        {
            return Shortage.AfterAbort(aborted, rest);
        }

        if (Share > cores + Arithmetic.Rounding)
        {
            var heaviest = _loads.SelectMany(load => load.Heaviest).OrderByDescending(item => item.Share).ToList();
            var periods = heaviest.ConvertAll(item => item.Window.Period);
            var span = Arithmetic.Multiple(periods) is { } common and <= Hour ? common : periods.Max();
            return Shortage.Of(isCertain: true, heaviest, Arithmetic.Ceiling((Share - cores) * span), span);
        }

        return null;
    }
}
