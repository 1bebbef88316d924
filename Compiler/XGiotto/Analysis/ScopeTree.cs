using Giotto.Compiler.XGiotto.Checking;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>A configuration of the 2004 dialect, with the event, termination and reaction transitions of the paper's section 4.</summary>
internal sealed class ScopeTree : Configuration
{
    private readonly Block _main;

    // All periodic events recur with this many ticks, so the time counts only up to it.
    private readonly long _cycle;
    private long _time;
    private Scope? _root;

    public ScopeTree(CheckedProgram program)
    {
        _main = program.Blocks[^1];
        _cycle = program.Blocks.SelectMany(block => block.Body.Flatten().OfType<Trigger>().Select(trigger => trigger.Wait).Append(block.Until))
            .Where(wait => wait.Period > 0)
            .Aggregate(1L, (cycle, wait) => cycle > int.MaxValue ? long.MaxValue : cycle / Arithmetic.Divisor(cycle, wait.Period) * wait.Period);
    }

    public override IEnumerable<int> AwaitedEvents => Waiting().Select(item => item.Wait.Event).Where(id => id > XModule.Time).Distinct();

    public override int? TicksToNextEffect => Waiting().Where(item => item.Wait.Event == XModule.Time)
        .Min(item => (int?)(item.Wait.Period > 0 ? item.Wait.Period - (_time % item.Wait.Period) : item.Left));

    public override Configuration After(Transition transition)
    {
        var next = (ScopeTree)MemberwiseClone();
        next._time = (_time + transition.Stimulus.Ticks) % _cycle;
        next._root = _root?.Copy() ?? next.Enter(_main, new XWait(XModule.None), transition);
        if (_root is not null)
        {
            next.Record(next._root, transition.Stimulus);
            Terminate(next._root, transition);
        }

        next.React(next._root, transition);
        return next;
    }

    public override void Encode(List<int> numbers)
    {
        numbers.AddRange([(int)_time, (int)(_time >> 32)]);
        foreach (var scope in _root!.All())
        {
            numbers.AddRange([scope.Block.Id, scope.UntilLeft, scope.Queue.Count, scope.Ready.Count]);
            scope.Queue.ForEach(entry => numbers.AddRange([entry.Trigger.Id, entry.Left]));
            numbers.AddRange(scope.Ready.Select(release => release.Id));
        }
    }

    private static void Terminate(Scope scope, Transition transition)
    {
        foreach (var child in scope.Children.ToList())
        {
            Terminate(child, transition);
            if (child.Children.Count == 0 && child.UntilLeft == 0)
            {
                scope.Children.Remove(child);
                transition.Terminated.AddRange(child.Ready);
                scope.DisableDescendants(child.Block.IsAsapParallel);
            }
        }
    }

    private static int Occurrences(XWait wait) => Math.Max(1, wait.Count);

    private IEnumerable<(XWait Wait, int Left)> Waiting() => _root!.All().SelectMany(scope => scope.Queue
        .Select(entry => (entry.Trigger.Wait, entry.Left))
        .Append((Wait: scope.Block.Until, Left: scope.UntilLeft))
        .Where(item => item.Left > 0 && scope.Hears(item.Wait)));

    // How many occurrences of a wait's event the stimulus holds.
    private int Count(XWait wait, Stimulus stimulus) => wait switch
    {
        { Period: > 0 } => (stimulus.IsTick || stimulus == Stimulus.Start) && _time % wait.Period == 0 ? 1 : 0,
        { Event: XModule.None } => 0,
        _ => wait.Event != stimulus.Event ? 0 : Math.Max(1, stimulus.Ticks),
    };

    private void Record(Scope scope, Stimulus stimulus)
    {
        var (served, hurries) = (new List<XWait>(), false);
        int Lessen(XWait wait, int left, bool isTrigger)
        {
            var count = left > 0 && scope.Hears(wait) ? Count(wait, stimulus) : 0;
            if (count == 0 || (isTrigger && wait.Count == 0 && served.Exists(wait.IsSameEvent)))
            {
                return left;
            }

            served.AddRange(isTrigger && wait.Count == 0 ? [wait] : []);
            hurries |= left == count && wait.Handling == Handling.Asap;
            return left - count;
        }

        scope.UntilLeft = Lessen(scope.Block.Until, scope.UntilLeft, isTrigger: false);
        scope.Queue = [.. scope.Queue.Select(entry => (entry.Trigger, Lessen(entry.Trigger.Wait, entry.Left, isTrigger: true)))];
        scope.Children.ForEach(child => Record(child, stimulus));
        scope.DisableDescendants(hurries);
    }

    private void React(Scope scope, Transition transition)
    {
        if (scope.Children.Count == 0 && scope.Queue.FindIndex(entry => entry.Left == 0) is >= 0 and var index)
        {
            var trigger = scope.Queue[index].Trigger;
            scope.Queue.RemoveAt(index);
            scope.Queue.AddRange(trigger.Repeats ? [(trigger, trigger.Wait.Event == XModule.None ? 0 : Occurrences(trigger.Wait))] : []);
            scope.Children.AddRange(trigger.Blocks.Select(block => Enter(block, trigger.Wait, transition)));
        }

        scope.Children.ForEach(child => React(child, transition));
    }

    private Scope Enter(Block block, XWait invoker, Transition transition)
    {
        var scope = new Scope(block, Occurrences(block.Until));
        foreach (var statement in transition.Run(block.Body))
        {
            if (statement is Trigger { Wait: var wait } trigger)
            {
                var isFirst = wait.Count == 0 && !scope.Queue.Exists(entry => entry.Trigger.Wait.Count == 0 && entry.Trigger.Wait.IsSameEvent(wait));
                var fires = wait.Event == XModule.None || (isFirst && (wait.IsSameEvent(invoker) || Count(wait, transition.Stimulus) > 0));
                scope.Queue.Add((trigger, fires ? 0 : Occurrences(wait)));
            }
            else
            {
                scope.Ready.Add((Release)statement);
                transition.Released.Add((Release)statement);
            }
        }

        return scope;
    }

    private sealed class Scope(Block block, int untilLeft)
    {
        public Block Block { get; } = block;

        public int UntilLeft { get; set; } = untilLeft;

        public List<(Trigger Trigger, int Left)> Queue { get; set; } = [];

        public List<Release> Ready { get; private init; } = [];

        public List<Scope> Children { get; private init; } = [];

        public Scope Copy() => new(Block, UntilLeft) { Queue = [.. Queue], Ready = Ready, Children = [.. Children.Select(child => child.Copy())] };

        public IEnumerable<Scope> All() => Children.SelectMany(child => child.All()).Prepend(this);

        public bool Hears(XWait wait) => Children.Count == 0 || wait.Handling != Handling.Forget;

        public void DisableDescendants(bool disables)
        {
            foreach (var scope in disables ? All().Skip(1) : [])
            {
                scope.Queue.Clear();
            }
        }
    }
}
