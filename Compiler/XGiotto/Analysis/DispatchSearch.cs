using Giotto.Compiler.XGiotto.Checking;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>
/// Looks for events and outcomes of conditions after which the runtime's dispatcher has not finished a task at its
/// termination. Unlike the scheduler of <see cref="SchedulingGame"/>, the dispatcher has no choices.
/// </summary>
internal sealed class DispatchSearch
{
    private const long MostWork = SchedulingGame.MostWork;

    private readonly CheckedProgram _program;
    private readonly Func<Release, long> _wcetOf;
    private readonly int[] _gaps;
    private readonly Dictionary<long, (int Rank, bool HasOneQueue)> _pools = [];
    private readonly HashSet<int[]> _seen = new(new Explorer.SameNumbers());
    private readonly Queue<State> _pending = [];
    private bool _isCut;
    private long _work;

    public DispatchSearch(
        CheckedProgram program, Func<TaskEntity, long> wcetOf, Func<string, long> gapOf, Policy policy)
    {
        _program = program;
        _wcetOf = release => wcetOf(release.Task);
        _gaps = SchedulingGame.GapsInTicks(program, gapOf);
        var lets = program.Releases.Select(release => release.RankedLet).Distinct().OrderBy(let => let).ToList();
        var count = Math.Min(lets.Count, policy == Policy.DeadlineMonotonic ? PoolLayout.MostPools : 1);
        for (var rank = 0; rank < count; rank++)
        {
            var (first, end) = PoolLayout.LetsOf(rank, count, lets.Count);
            foreach (var let in lets.GetRange(first, end - first))
            {
                _pools[let] = (rank, policy == Policy.Inline || end - first == 1);
            }
        }
    }

    public MachineCost Cost { get; init; } = MachineCost.None;

    /// <summary>Whether an event may come just before a tick. Otherwise each comes just after one.</summary>
    public bool EventsComeLate { get; init; }

    /// <summary>With several, each instance has a core, and the search is undecided if they ever are too few.</summary>
    public int Cores { get; init; } = 1;

    /// <returns><see cref="Safety.Unsafe"/> only if the task is late in every order of its batch.</returns>
    public Verdict Run(Action<int> progress)
    {
        var root = new State(Configuration.Before(_program), RunQueue.Empty, new int[_gaps.Length], [], null);
        var miss = Step(root, Stimulus.Start, root.Queue);
        while (miss is null && _pending.Count > 0 && _seen.Count < SchedulingGame.MostStates && _work < MostWork)
        {
            progress(_seen.Count);
            var state = _pending.Dequeue();
            miss = Moves(state)
                .Select(move => Step(state, move.Stimulus, move.Queue))
                .FirstOrDefault(item => item is not null);
        }

        var isComplete = !_isCut && _pending.Count == 0 && _work < MostWork;
        return miss ?? (isComplete ? Verdict.Safe : SchedulingGame.Undecided(_seen.Count));
    }

    // No overrun event comes before the first miss.
    private IEnumerable<(Stimulus Stimulus, RunQueue Queue)> Moves(State state)
    {
        var queue = state.Queue;
        var awaited = state.Configuration.AwaitedEvents
            .Where(id => _program.Events[id].Entry.Form != EventForm.Overrun)
            .OrderBy(id => id)
            .ToList();
        foreach (var id in awaited.Where(id => state.Rests[id] == 0))
        {
            yield return (new Stimulus(id), queue);
        }

        var untilEffect = state.Configuration.TicksToNextEffect;
        var tick = new Stimulus(XModule.Time, awaited.Count + queue.Batches.Count == 0 ? untilEffect ?? 1 : 1);

        // An event is charged once in each tick in which it has come or still can, which keeps the states few.
        // An instant at a tick is charged with its spin, before it.
        var events = awaited.Where(id => state.Rests[id] == 0).Union(state.Came).Count();
        var taken = (events * Cost.Instant) + (untilEffect == 1 ? Cost.Instant + Cost.Spin : 0);
        var time = Math.Max(0, XModule.Tick - taken);

        // The worst is an event late in the tick in which a busy period begins, and early in those that follow.
        yield return (tick, queue.After(time, Cores > 1, eventsCameLate: false));
        if (EventsComeLate && queue.Batches.Any(batch => batch.IsFresh))
        {
            yield return (tick, queue.After(time, Cores > 1, eventsCameLate: true));
        }
    }

    private Verdict? Step(State from, Stimulus stimulus, RunQueue queue)
    {
        var rests = SchedulingGame.RestsAfter(stimulus, from.Rests, _gaps);
        int[] came = stimulus.Event > XModule.Time && Cost.Instant > 0
            ? [.. from.Came.Union([stimulus.Event]).OrderBy(id => id)]
            : [];
        var outcomes = Explorer.Outcomes(from.Configuration, stimulus, from.History).TakeWhile(_ => _work < MostWork);
        foreach (var (transition, result, history) in outcomes)
        {
            var remaining = queue;
            foreach (var release in transition.Terminated)
            {
                var endsByItself = release.Termination.Event == release.Completion?.Id;
                if (!endsByItself && remaining.BatchOf(release) is { Left: > 0 } batch)
                {
                    return Miss(release, batch, transition, history);
                }

                remaining = remaining.Without(release, _wcetOf);
            }

            Add(new State(result, Released(remaining, transition), rests, came, history));
        }

        return null;
    }

    private RunQueue Released(RunQueue queue, Transition transition)
    {
        var isFresh = !transition.Stimulus.IsTick && transition.Stimulus != Stimulus.Start;
        var batches = transition.Released
            .Select((release, index) => (release, index))
            .GroupBy(item => (Pool: _pools[item.release.RankedLet], Cores > 1 ? item.index : 0), item => item.release);
        foreach (var members in batches)
        {
            var (rank, hasOneQueue) = members.Key.Pool;
            queue = queue.With(new Batch(rank, [.. members], members.Sum(_wcetOf), isFresh), hasOneQueue || Cores > 1);
        }

        return queue;
    }

    private void Add(State state)
    {
        List<int> numbers = [.. state.Rests, state.Came.Length, .. state.Came];
        state.Queue.Encode(numbers);
        state.Configuration.Encode(numbers);
        _work += numbers.Count + 4;

        // Where the configuration has stopped counting instances, the search cannot go on.
        var isLossy = state.Configuration is ReactionSets sets && sets.Instances.Any(item => item.IsMany);
        if (isLossy || (Cores > 1 && state.Queue.Batches.Count > Cores))
        {
            _isCut = true;
        }
        else if (_seen.Add([.. numbers]))
        {
            _pending.Enqueue(state);
        }
    }

    private Verdict Miss(Release release, Batch batch, Transition transition, History history)
    {
        var name = $"{_program.Name}.{release.Task.Name}";
        var isCertain = _pools.Values.All(pool => pool.HasOneQueue)
            && batch.Members.All(member => transition.Terminated.Exists(ended => ended.Id == member.Id));
        var left = Math.Min(batch.Left, _wcetOf(release));
        var reason = $"After {history.Describe(_program)}, '{name}' {(isCertain ? "is" : "may be")} terminated "
            + $"with {Wording.Time(left)} of work left.";
        return new Verdict(isCertain ? Safety.Unsafe : Safety.Unproven, reason) { Tasks = [name], Missing = left };
    }

    /// <summary>
    /// A waiting program. <paramref name="Rests"/> holds the ticks until each event may come again,
    /// and <paramref name="Came"/> the events since the last tick.
    /// </summary>
    private sealed record State(
        Configuration Configuration, RunQueue Queue, int[] Rests, int[] Came, History? History);
}
