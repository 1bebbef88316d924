using Giotto.Compiler.Source;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>
/// Finds the indexes of a task that cannot be out of range, by following an interval for each integer variable. The JIT removes
/// its own checks from counting loops, but not ours, which know a place in the source.
/// </summary>
internal sealed class IndexRanges
{
    // Nested loops multiply the passes. Past this, every check stays.
    private const int MostSteps = 200_000;

    private static readonly Range Any = new(int.MinValue, int.MaxValue);

    private readonly HashSet<TextSpan> _unproven = [];
    private int _steps;

    public IndexRanges(TaskEntity task) =>
        Run(task.Body, new State(task.Of(Storage.Local).Where(local => local.Type.Kind == XKind.Integer).ToDictionary(local => local, _ => new Range(0, 0))));

    public bool IsSafe(Element element) => _steps <= MostSteps && !_unproven.Contains(element.Span);

    private State Run(IEnumerable<Statement> statements, State state) => statements.Aggregate(state, (before, statement) => statement switch
    {
        _ when (_steps += 1 + before.Count) > MostSteps => before,
        Assignment assignment => Assign(assignment, before),
        Branch branch when Split(branch.Condition, before) is var (yes, no) => Run(branch.Then, yes).Join(Run(branch.Else, no)),
        Loop loop => Repeat(loop, before),
        _ => Check(((Invoke)statement).Call, before),
    });

    private State Assign(Assignment assignment, State state)
    {
        state = Check(assignment.Value, Check(assignment.Target, state));
        return assignment.Target is Read { Type.Kind: XKind.Integer } target ? state.With(target.Variable, RangeOf(assignment.Value, state)) : state;
    }

    private State Repeat(Loop loop, State state)
    {
        while (true)
        {
            var (inside, after) = Split(loop.Condition, state);
            var next = state.Join(Run(loop.Body, inside), widen: true);
            if (next.IsSameAs(state) || _steps > MostSteps)
            {
                return after;
            }

            state = next;
        }
    }

    // The states in which a condition holds and in which it does not.
    private (State Yes, State No) Split(Expression condition, State state)
    {
        switch (condition)
        {
            case Negation negation:
                var (no, yes) = Split(negation.Operand, state);
                return (yes, no);
            case Binary { Operator: "&" or "|" } lazy:
                var left = Split(lazy.Left, state);
                var right = Split(lazy.Right, lazy.Operator == "&" ? left.Yes : left.No);
                return lazy.Operator == "&" ? (right.Yes, left.No.Join(right.No)) : (left.Yes.Join(right.Yes), right.No);
            case Binary { Operator: "<" or "<=" or ">" or ">=", Left.Type.Kind: XKind.Integer } test:
                state = Check(test.Right, Check(test.Left, state));
                var (less, more) = test.Operator[0] == '<' ? (test.Left, test.Right) : (test.Right, test.Left);
                var gap = test.Operator.Length == 1 ? 1 : 0;
                return (Order(less, more, gap, state), Order(more, less, 1 - gap, state));
            default:
                state = condition is Binary other ? Check(other.Right, Check(other.Left, state)) : Check(condition, state);
                return (state, state);
        }
    }

    private static State Order(Expression less, Expression more, int gap, State state) =>
        Narrow(less, new Range(int.MinValue, RangeOf(more, state).High - gap), Narrow(more, new Range(RangeOf(less, state).Low + gap, int.MaxValue), state));

    private static State Narrow(Expression expression, Range limit, State state) => expression is Read { Variable: var variable }
        ? state.With(variable, new Range(Math.Max(state[variable].Low, limit.Low), Math.Min(state[variable].High, limit.High)))
        : state;

    // Looks at each index in the order of evaluation. What comes after a check knows that it passed.
    private State Check(Expression expression, State state)
    {
        switch (expression)
        {
            case Element element:
                state = Check(element.Index, Check(element.Array, state));
                var (valid, found) = (new Range(0, element.Array.Type.Layout.Length - 1), RangeOf(element.Index, state));
                _unproven.UnionWith(state != State.Unreachable && (found.Low < valid.Low || found.High > valid.High) ? [element.Span] : []);
                return Narrow(element.Index, valid, state);
            case Binary { Operator: "&" or "|" }:
                var (yes, no) = Split(expression, state);
                return yes.Join(no);
            default:
                return expression.Operands().Aggregate(state, (before, operand) => Check(operand, before));
        }
    }

    private static Range RangeOf(Expression expression, State state)
    {
        var (low, high) = expression switch
        {
            Literal literal => (literal.Bits, literal.Bits),
            Read read => (state[read.Variable].Low, state[read.Variable].High),
            Binary sum when (RangeOf(sum.Left, state), RangeOf(sum.Right, state)) is var (a, b) => sum.Operator switch
            {
                "+" => (a.Low + b.Low, a.High + b.High),
                "-" => (a.Low - b.High, a.High - b.Low),
                _ => a.Low >= 0 && b.Low >= 0 ? (a.Low * b.Low, a.High * b.High) : (Any.Low, Any.High),
            },
            _ => (Any.Low, Any.High),
        };

        // A result that can wrap can be anything.
        return low < Any.Low || high > Any.High ? Any : new Range(low, high);
    }

    private readonly record struct Range(long Low, long High);

    /// <summary>What is known of each variable. One that is absent can have any value.</summary>
    private sealed class State(Dictionary<Variable, Range> ranges)
    {
        private readonly Dictionary<Variable, Range> _ranges = ranges;

        public static State Unreachable { get; } = new([]);

        public int Count => _ranges.Count;

        public Range this[Variable variable] => _ranges.TryGetValue(variable, out var range) ? range : Any;

        public State With(Variable variable, Range range) =>
            this == Unreachable || range.Low > range.High ? Unreachable : new(new(_ranges) { [variable] = range });

        public bool IsSameAs(State other) =>
            this == Unreachable == (other == Unreachable) && _ranges.Keys.Concat(other._ranges.Keys).All(variable => this[variable] == other[variable]);

        /// <summary>With <paramref name="widen"/> a bound that moves goes at once to 0 or to the end, so that a loop settles.</summary>
        public State Join(State other, bool widen = false) =>
            this == Unreachable ? other : other == Unreachable ? this : new(_ranges.ToDictionary(entry => entry.Key, entry =>
        {
            var (a, b) = (entry.Value, other[entry.Key]);
            return new Range(b.Low >= a.Low ? a.Low : !widen ? b.Low : b.Low >= 0 ? 0 : Any.Low, b.High <= a.High ? a.High : widen ? Any.High : b.High);
        }));
    }
}
