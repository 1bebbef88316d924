using Giotto.Compiler.XGiotto.Checking;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>
/// The safety game of the 2004 paper's section 5, on one core. The environment picks events and the outcomes of
/// conditions, and the scheduler spends each tick. It is solved on the fly: the scheduler keeps a choice until that
/// is shown to lose.
/// </summary>
internal sealed class SchedulingGame(CheckedProgram program, Func<TaskEntity, long?> wcetOf, Func<string, long> gapOf)
{
    public const int MostStates = 200_000;

    public const long MostWork = 40L * MostStates;

    private readonly int[] _gaps = GapsInTicks(program, gapOf);
    private readonly Dictionary<int[], State> _states = new(new Explorer.SameNumbers());
    private readonly Queue<State> _new = [];
    private readonly Queue<(Move Move, int Attempt)> _refuted = [];
    private bool _isCut;
    private long _work;

    /// <summary>For each event, the whole ticks that lie between two occurrences.</summary>
    public static int[] GapsInTicks(CheckedProgram program, Func<string, long> gapOf) =>
        [.. program.Events.Select(item => (int)Math.Min(int.MaxValue, gapOf(item.Variable.Name) / XModule.Tick))];

    /// <summary>For each event, the ticks until it may come again.</summary>
    public static int[] RestsAfter(Stimulus stimulus, int[] rests, int[] gaps) =>
        [.. rests.Select((rest, id) => id == stimulus.Event ? gaps[id] : Math.Max(0, rest - stimulus.Ticks))];

    public static Verdict Undecided(int states) =>
        new(Safety.Unknown, $"The search ended undecided, after {Wording.Count(states, "state")}.");

    public Verdict Solve(Action<int> progress)
    {
        var tasks = program.Releases.Select(release => release.Task).Distinct();
        List<string> unknown = [.. tasks.Where(task => wcetOf(task) is null).Select(NameOf)];
        if (unknown.Count > 0)
        {
            return Verdict.WithoutWcet(unknown);
        }

        var root = new State(Configuration.Before(program), [], new int[_gaps.Length]);
        Try(new Move(root, Stimulus.Start));
        while (root.Loss is null && _refuted.Count + _new.Count > 0 && _states.Count < MostStates && _work < MostWork)
        {
            progress(_states.Count);
            if (_refuted.Count == 0)
            {
                Expand(_new.Dequeue());
            }
            else if (_refuted.Dequeue() is var (move, attempt) && move.Attempt == attempt)
            {
                Try(move);
            }
        }

        return root.Loss is { } loss ? Describe(loss)
            : _isCut || _refuted.Count + _new.Count > 0 ? Undecided(_states.Count)
            : Verdict.Safe;
    }

    // Each way to fill the time by running tasks in some order. The first runs the most urgent task.
    private static IEnumerable<Instance[]> Choices(Instance[] instances, long time)
    {
        var open = Enumerable.Range(0, instances.Length)
            .Where(index => instances[index].Left > 0)
            .OrderBy(index => instances[index].Due)
            .ToList();
        return time == 0 || open.Count == 0 ? [instances]
            : instances.Sum(item => item.Left) <= time ? [[.. instances.Select(item => item with { Left = 0 })]]
            : Orders(instances, open, time);
    }

    // Depth first, with a stack of the places in 'open' that have run to their end.
    // Together they need more than the time.
    private static IEnumerable<Instance[]> Orders(Instance[] instances, List<int> open, long time)
    {
        var finished = new Stack<int>();
        var isFinished = new bool[open.Count];
        for (var next = 0; next < open.Count || finished.Count > 0; next++)
        {
            if (next == open.Count)
            {
                isFinished[next = finished.Pop()] = false;
                time += instances[open[next]].Left;
            }
            else if (!isFinished[next] && instances[open[next]].Left < time)
            {
                finished.Push(next);
                isFinished[next] = true;
                time -= instances[open[next]].Left;
                next = -1;
            }
            else if (!isFinished[next])
            {
                Instance[] after = [.. instances];
                after[open[next]] = after[open[next]] with { Left = after[open[next]].Left - time };
                foreach (var place in finished)
                {
                    after[open[place]] = after[open[place]] with { Left = 0 };
                }

                yield return after;
            }
        }
    }

    private string NameOf(TaskEntity task) => $"{program.Name}.{task.Name}";

    // No overrun event comes while the scheduler is winning.
    private void Expand(State state)
    {
        List<Stimulus> stimuli = [.. state.Configuration.AwaitedEvents
            .Where(id => program.Events[id].Entry.Form != EventForm.Overrun)
            .OrderBy(id => id)
            .Select(id => new Stimulus(id))];
        var isIdle = stimuli.Count == 0 && state.Instances.All(item => item.Left == 0);
        stimuli.Add(new Stimulus(XModule.Time, isIdle ? state.Configuration.TicksToNextEffect ?? 1 : 1));
        foreach (var stimulus in stimuli.Where(stimulus => state.Rests[stimulus.Event] == 0))
        {
            Try(new Move(state, stimulus));
        }
    }

    /// <summary>Moves on to the scheduler's next choice that is not known to lose, or loses the state.</summary>
    private void Try(Move move)
    {
        for (move.Attempt++; move.From.Loss is null && _work < MostWork && move.Options.MoveNext(); move.Attempt++)
        {
            var outcomes = Explorer.Outcomes(move.From.Configuration, move.Stimulus, null)
                .TakeWhile(_ => _work < MostWork)
                .Select(outcome => Step(move, outcome.Transition, outcome.Result)).ToList();
            move.First ??= outcomes;
            if (!outcomes.Exists(outcome => outcome.Loses))
            {
                outcomes.ForEach(outcome => outcome.Next!.Dependents.Add((move, move.Attempt)));
                _isCut |= _work >= MostWork;
                return;
            }
        }

        _isCut |= _work >= MostWork;
        if (move.From.Loss is null && _work < MostWork)
        {
            move.From.Loss = (move.Stimulus, move.First!.Find(outcome => outcome.Loses));
            move.From.Dependents.ForEach(_refuted.Enqueue);
        }
    }

    // The instances of one release end in the order in which they began.
    private Outcome Step(Move move, Transition transition, Configuration result)
    {
        var ticks = move.Stimulus.Ticks;
        List<Instance> instances = [.. move.Options.Current.Select(item => item with { Due = item.Due - ticks })];
        _work += instances.Count + 4;
        foreach (var release in transition.Terminated)
        {
            var index = instances.FindIndex(item => item.Release.Id == release.Id);
            if (instances[index].Left > 0 && release.Termination.Event != release.Completion?.Id)
            {
                return new Outcome(null, instances[index]);
            }

            instances.RemoveAt(index);
        }

        instances.AddRange(transition.Released.Select(release => new Instance(
            release, wcetOf(release.Task)!.Value, release.Termination.Event == XModule.Time
                ? Math.Max(release.Termination.Count, release.Termination.Period)
                : 0)));
        var rests = RestsAfter(move.Stimulus, move.From.Rests, _gaps);
        var state = new State(result, [.. instances.OrderBy(item => item.Release.Id)], rests);
        var works = state.Instances.SelectMany(item => new[] { item.Release.Id, (int)item.Left });
        List<int> numbers = [state.Instances.Length, .. works, .. state.Rests];
        result.Encode(numbers);
        _work += numbers.Count;
        int[] key = [.. numbers];
        if (!_states.TryGetValue(key, out var known))
        {
            // Where the configuration has stopped counting instances, the game cannot go on.
            var isLossy = result is ReactionSets sets && sets.Instances.Any(item => item.IsMany);
            _isCut |= isLossy;
            _states[key] = known = state;
            (isLossy ? null : _new)?.Enqueue(state);
        }

        return new Outcome(known, null);
    }

    // With parts of a tick the scheduler has more choices than were tried,
    // and a completion event says more than was used.
    private Verdict Describe((Stimulus Stimulus, Outcome Outcome) loss)
    {
        var history = new History(loss.Stimulus, null);
        while (loss.Outcome.Next is { } next)
        {
            loss = next.Loss!.Value;
            history = new History(loss.Stimulus, history);
        }

        var late = loss.Outcome.Late!;
        var name = NameOf(late.Release.Task);
        var isCertain = program.Releases.All(item => wcetOf(item.Task) % XModule.Tick == 0 && item.Completion is null);
        var reason = $"After {history.Describe(program)}, '{name}' is terminated "
            + $"with {Wording.Time(late.Left)} of work left.";
        return new Verdict(isCertain ? Safety.Unsafe : Safety.Unproven, reason) { Tasks = [name], Missing = late.Left };
    }

    /// <summary>
    /// A live task, with the microseconds that it still needs.
    /// <paramref name="Due"/> is a guess at its ticks left, which only orders the search.
    /// </summary>
    private sealed record Instance(Release Release, long Left, long Due);

    private sealed record Outcome(State? Next, Instance? Late)
    {
        public bool Loses => Next is null || Next.Loss is not null;
    }

    private sealed class State(Configuration configuration, Instance[] instances, int[] rests)
    {
        public Configuration Configuration { get; } = configuration;

        public Instance[] Instances { get; } = instances;

        /// <summary>The ticks until each event may come again.</summary>
        public int[] Rests { get; } = rests;

        /// <summary>The choices that lead here, and fall with it.</summary>
        public List<(Move Move, int Attempt)> Dependents { get; } = [];

        /// <summary>How the environment wins from here.</summary>
        public (Stimulus Stimulus, Outcome Outcome)? Loss { get; set; }
    }

    /// <summary>A stimulus in a state, and the scheduler's answers to it.</summary>
    private sealed class Move(State from, Stimulus stimulus)
    {
        public State From { get; } = from;

        public Stimulus Stimulus { get; } = stimulus;

        public IEnumerator<Instance[]> Options { get; } =
            Choices(from.Instances, stimulus.IsTick ? XModule.Tick : 0).GetEnumerator();

        public int Attempt { get; set; }

        /// <summary>Where the first answer leads. That is the one that a counterexample follows.</summary>
        public List<Outcome>? First { get; set; }
    }
}
