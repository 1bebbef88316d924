using Giotto.Compiler.XGiotto.Checking;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>A configuration of the 2003 dialect: the three sets of reactions of the report's chapter 5.</summary>
internal sealed class ReactionSets(CheckedProgram program) : Configuration
{
    /// <summary>Counts of equal terminations and of awaited completions stop here, and then mean "any number".</summary>
    public const int Many = 2;

    private List<Reaction> _reactions = [];

    // For each composed event, the events that have occurred since it was last raised.
    private HashSet<(int Composed, int Part)> _seen = [];
    private int[] _completions = new int[program.Events.Count];

    private enum Kind
    {
        Termination,
        Deactivation,
        Timing,
    }

    public int Count => _reactions.Count;

    /// <summary>Each live task instance, and whether it stands for any number of them.</summary>
    public IEnumerable<(Release Release, bool IsMany)> Instances => _reactions.Where(item => item.Kind == Kind.Termination)
        .GroupBy(item => item)
        .Select(same => (program.Releases[same.Key.Subject], same.Count() >= Many));

    public override IEnumerable<int> AwaitedEvents => _reactions.Select(item => item.Event)
        .Concat(Composed.SelectMany(id => program.Events[id].Entry.Expression))
        .Where(id => id > XModule.Time && program.Events[id].Entry.Form is EventForm.External or EventForm.Overrun)
        .Concat(Enumerable.Range(0, _completions.Length).Where(id => _completions[id] > 0))
        .Distinct();

    public override int? TicksToNextEffect =>
        Composed.Any(id => program.Events[id].Entry.Expression.Contains(XModule.Time) && !_seen.Contains((id, XModule.Time)))
        ? 1
        : _reactions.Where(item => item.Event == XModule.Time).Min(item => (int?)item.Left);

    private IEnumerable<int> Composed => Enumerable.Range(0, program.Events.Count).Where(id => program.Events[id].Entry.Form == EventForm.Composed);

    public override Configuration After(Transition transition)
    {
        var next = new ReactionSets(program) { _reactions = _reactions, _seen = [.. _seen], _completions = [.. _completions] };
        next.Step(transition);
        return next;
    }

    public override void Encode(List<int> numbers)
    {
        numbers.AddRange(_completions.Where((_, id) => program.Events[id].Entry.Form == EventForm.Completion).Append(_seen.Count));
        numbers.AddRange(_seen.Select(pair => (pair.Composed * _completions.Length) + pair.Part).OrderBy(number => number));
        foreach (var item in _reactions.OrderBy(item => (item.Kind, item.Subject, item.Event, item.Left)))
        {
            numbers.AddRange([(3 * item.Subject) + (int)item.Kind, item.Event, item.Left]);
        }
    }

    // Two releases are one reaction if they have the same inputs, which is known only of constants and within one instant.
    private static bool AreSame(Release a, Release b, bool inOneInstant) =>
        a.Task == b.Task && a.Outputs.SequenceEqual(b.Outputs) && a.Inputs.SequenceEqual(b.Inputs) && (inOneInstant || a.Inputs.All(input => input is Literal));

    private void Step(Transition transition)
    {
        var stimulus = transition.Stimulus;
        if (stimulus.Event > XModule.Time && _completions[stimulus.Event] is > 0 and < Many)
        {
            _completions[stimulus.Event]--;
        }

        Compose(transition.Events);
        var counted = _reactions.Select(item => transition.Events.Contains(item.Event)
            ? item with { Left = item.Left - (item.Event == XModule.Time ? stimulus.Ticks : 1) }
            : item).ToList();
        var due = counted.Where(item => item.Left == 0).ToLookup(item => item.Kind, item => item.Subject);
        _reactions = [.. counted.Where(item => item.Left > 0 && !(item.Kind == Kind.Timing && due[Kind.Deactivation].Contains(item.Subject)))];
        transition.Terminated.AddRange(due[Kind.Termination].Select(id => program.Releases[id]));
        List<int> timings = stimulus == Stimulus.Start ? [0] : [.. due[Kind.Timing].Except(due[Kind.Deactivation])];
        for (var index = 0; index < timings.Count; index++)
        {
            foreach (var statement in transition.Run(program.Timings[timings[index]].Body))
            {
                Execute(statement, timings, transition);
            }
        }
    }

    private void Compose(HashSet<int> events)
    {
        foreach (var id in Composed)
        {
            var expression = program.Events[id].Entry.Expression;
            _seen.UnionWith(expression.Where(part => part >= 0 && events.Contains(part)).Select(part => (id, part)));
            var stack = new Stack<bool>();
            foreach (var part in expression)
            {
                stack.Push(part switch { XEvent.And => stack.Pop() & stack.Pop(), XEvent.Or => stack.Pop() | stack.Pop(), _ => _seen.Contains((id, part)) });
            }

            if (stack.Pop())
            {
                events.Add(id);
                _seen.RemoveWhere(pair => pair.Composed == id);
            }
        }
    }

    private void Execute(Statement statement, List<int> timings, Transition transition)
    {
        switch (statement)
        {
            case Activate { Wait.Count: 0, Target.Id: var id }:
                timings.AddRange(timings.Contains(id) ? [] : [id]);
                break;
            case Activate(var target, var wait, _):
                Add(new Reaction(Kind.Timing, target.Id, wait.Event, wait.Count), most: 1);
                break;
            case Deactivate(var target, var wait, _):
                Add(new Reaction(Kind.Deactivation, target.Id, wait.Event, wait.Count), most: 1);
                break;
            case Release { Termination: var wait } release when !IsRepeated(release, transition):
                Add(new Reaction(Kind.Termination, release.Id, wait.Event, wait.Count), Many);
                transition.Released.Add(release);
                if (release.Completion is { Id: var raised })
                {
                    _completions[raised] = Math.Min(Many, _completions[raised] + 1);
                }

                break;
            default:
                break;
        }
    }

    private bool IsRepeated(Release release, Transition transition) =>
        transition.Released.Exists(other => other.Termination == release.Termination && AreSame(other, release, inOneInstant: true))
        || _reactions.Exists(item => item.Kind == Kind.Termination
            && new XWait(item.Event, item.Left) == release.Termination
            && AreSame(program.Releases[item.Subject], release, inOneInstant: false));

    private void Add(Reaction reaction, int most) => _reactions.AddRange(_reactions.Count(item => item == reaction) < most ? [reaction] : []);

    /// <summary><paramref name="Subject"/> is the id of a release or of a timing.</summary>
    private readonly record struct Reaction(Kind Kind, int Subject, int Event, int Left);
}
