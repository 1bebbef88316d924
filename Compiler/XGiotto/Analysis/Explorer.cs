using Giotto.Compiler.XGiotto.Checking;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>The stimuli that lead to a configuration, the last first.</summary>
internal sealed record History(Stimulus Last, History? Before)
{
    /// <summary>The ticks and events.</summary>
    public long Length { get; } = (Before?.Length ?? 0) + Math.Max(1, Last.Ticks);

    /// <summary>As in "the start, 'call', 3 ticks".</summary>
    public string Describe(CheckedProgram program)
    {
        const int MostShown = 24;
        var runs = new List<(int Event, long Count)>();
        for (var step = this; step.Before is not null; step = step.Before)
        {
            var earlier = runs.Count > 0 && runs[^1].Event == step.Last.Event ? runs[^1].Count : 0;
            runs.RemoveRange(runs.Count - Math.Sign(earlier), Math.Sign(earlier));
            runs.Add((step.Last.Event, earlier + Math.Max(1, step.Last.Ticks)));
        }

        var words = runs.Take(MostShown).Reverse().Select(run => run.Event == XModule.Time
            ? Wording.Count(run.Count, "tick")
            : $"'{program.Events[run.Event].Variable.Name}'{(run.Count > 1 ? $" {run.Count} times" : "")}");
        return string.Join(", ", words.Prepend(runs.Count > MostShown ? $"the start, {Wording.Count(runs.Count - MostShown, "earlier step")}" : "the start"));
    }
}

/// <summary>Visits the configuration graph shortest histories first, over every event and every outcome of the conditions, within a budget.</summary>
internal sealed class Explorer(CheckedProgram program)
{
    // Bounds the time and memory for programs whose configurations are large, or whose conditions are many.
    private const long MostWork = 40L * Limits.Configurations;

    private readonly HashSet<int[]> _seen = new(new SameNumbers());
    private readonly SortedDictionary<(long Length, int Number), (Configuration Configuration, History History)> _pending = [];
    private long _work;

    public int Visited => _seen.Count;

    /// <summary>Whether all of the graph was seen. It is known once <see cref="Steps"/> has ended.</summary>
    public bool IsComplete { get; private set; }

    public IEnumerable<(Transition Transition, Configuration Result, History History)> Steps()
    {
        var numbers = new List<int>();
        for (var steps = Outcomes(Configuration.Before(program), Stimulus.Start, null); ; steps = Successors(TakeShortest()))
        {
            foreach (var step in steps)
            {
                yield return step;
                numbers.Clear();
                step.Result.Encode(numbers);
                if (_seen.Add([.. numbers]))
                {
                    _pending.Add((step.History.Length, _seen.Count), (step.Result, step.History));
                }

                if ((_work += numbers.Count + 4) > MostWork || _seen.Count >= Limits.Configurations)
                {
                    yield break;
                }
            }

            if (_pending.Count == 0)
            {
                IsComplete = true;
                yield break;
            }
        }
    }

    private (Configuration Configuration, History History) TakeShortest()
    {
        var first = _pending.First();
        _pending.Remove(first.Key);
        return first.Value;
    }

    // Ports do not change while an instant reacts, so one test has one answer in it. The answers are counted through like a binary number.
    public static IEnumerable<(Transition Transition, Configuration Result, History History)> Outcomes(Configuration from, Stimulus stimulus, History? before)
    {
        for (List<bool>? answers = []; answers is not null;)
        {
            var asked = new Dictionary<Expression, int>();
            var given = answers;
            var transition = new Transition(stimulus, test =>
            {
                var index = asked.TryGetValue(test, out var known) ? known : asked[test] = asked.Count;
                given.AddRange(index == given.Count ? [true] : []);
                return given[index];
            });
            yield return (transition, from.After(transition), new History(stimulus, before));
            answers = given.LastIndexOf(true) is >= 0 and var last ? [.. given.Take(last), false] : null;
        }
    }

    // An event can come between any two ticks, so ticks are skipped only while none is awaited.
    private static IEnumerable<(Transition Transition, Configuration Result, History History)> Successors((Configuration Configuration, History History) from)
    {
        var events = from.Configuration.AwaitedEvents.OrderBy(id => id).Select(id => new Stimulus(id)).ToList();
        var ticks = events.Count > 0 ? 1 : from.Configuration.TicksToNextEffect;
        return events.Concat(ticks is { } count ? [new Stimulus(XModule.Time, count)] : [])
            .SelectMany(next => Outcomes(from.Configuration, next, from.History));
    }

    internal sealed class SameNumbers : IEqualityComparer<int[]>
    {
        public bool Equals(int[] x, int[] y) => x.SequenceEqual(y);

        public int GetHashCode(int[] obj) => obj.Aggregate(17, (hash, number) => unchecked((hash * 1_000_003) + number));
    }
}
