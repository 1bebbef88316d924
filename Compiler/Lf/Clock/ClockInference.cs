using Giotto.Compiler.Lf.Checking;
using Giotto.Lf;

namespace Giotto.Compiler.Lf.Clock;

/// <summary>
/// Follows the values of <c>NOW</c> through variables, parameters, results and messages of all modules.
/// A variable that is only used as a time, such as a deadline that counts up from 0, is found from that use.
/// </summary>
internal sealed class ClockInference
{
    // A constant this far from the start is no time that a program means to reach.
    private const int Far = 1 << 30;

    private readonly ClockValues _values = new();
    private readonly List<Flow> _flows;
    private readonly ILookup<Cell, Flow> _flowsInto;
    private readonly List<Operation> _operations;

    private ClockInference(List<Flows> modules)
    {
        _flows = [.. modules.SelectMany(module => module.All)];
        _flowsInto = _flows.ToLookup(flow => flow.Target);
        _operations = [.. modules.SelectMany(module => module.Expressions).OfType<Operation>()];
    }

    /// <summary>Gives each module its <see cref="LfModule.Clock"/> and its <see cref="LfModule.ClockUse"/>.</summary>
    public static void Apply(IReadOnlyList<LfModule> modules)
    {
        if (!modules.Any(module => (module.BuiltinChannels & LfFacts.ReadsTime) != 0))
        {
            return;
        }

        List<Flows> all = [.. modules.Select(module => new Flows(module))];
        var values = new ClockInference(all).Infer();
        HashSet<LfType> hostAlphabets = [.. modules.SelectMany(module => module.HostPorts).Select(port => port.Type)];
        foreach (var flows in all)
        {
            flows.Module.Clock = values;
            flows.Module.ClockUse = ClockUse.Of(flows, values, hostAlphabets);
        }
    }

    // Each rule waits until the more certain ones before it find nothing new.
    private ClockValues Infer()
    {
        _values.Add(Cell.Of(LfType.Time.Symbols[LfFacts.Now], 0), ClockKind.Reading);
        for (var isNew = true; isNew;)
        {
            isNew = Spread(isSettled: false) || InferFromUses() || Spread(isSettled: true);
        }

        return _values;
    }

    private bool Spread(bool isSettled)
    {
        var isNew = false;
        foreach (var (target, source, value) in _flows)
        {
            isNew |= _values.Add(target, source is null ? _values.KindOf(value!, isSettled) : _values.KindOf(source));
            isNew |= value is Constant { Value: >= Far or <= -Far }
                && _values.IsTime(target)
                && _values.Add(target, ClockKind.Extreme);
        }

        return isNew;
    }

    private bool InferFromUses()
    {
        var pending = new Stack<Cell>(_operations.SelectMany(UsedAsTimes).SelectMany(Origin));
        var isNew = false;
        while (pending.Count > 0)
        {
            var cell = pending.Pop();
            if (_values.KindOf(cell) == ClockKind.None)
            {
                isNew |= _values.Add(cell, ClockKind.Deadline);
                _flowsInto[cell].SelectMany(Origin).ToList().ForEach(pending.Push);
            }
        }

        return isNew;
    }

    // The x of 'x - now', of 'now >= x' and of 'now - x >= 0'.
    private IEnumerable<Expression> UsedAsTimes(Operation operation) => operation switch
    {
        { Sign: "-", Inputs: [var left, var right] } when IsKnownTime(right) => [left],
        _ when !ClockValues.IsComparison(operation) => [],
        _ when operation.Inputs.Any(IsKnownTime) => operation.Inputs,
        { Inputs: [Operation { Sign: "-", Inputs: [var left, var right] }, Constant] }
            when IsKnownTime(left) => [right],
        _ => [],
    };

    private bool IsKnownTime(Expression expression) =>
        (_values.KindOf(expression, isSettled: false) & ClockKind.Time) != 0;

    private static IEnumerable<Cell> Origin(Flow flow) => flow.Source is { } source ? [source] : Origin(flow.Value!);

    // The cell that must be a time if the expression is one. Of two variables in a sum, either could be.
    private static IEnumerable<Cell> Origin(Expression expression) => expression switch
    {
        _ when expression.Type != LfType.Int32 => [],
        Operation { Sign: "+" or "-", Inputs: [var left, Constant] } => Origin(left),
        Operation { Sign: "+", Inputs: [Constant, var right] } => Origin(right),
        _ => Cell.Of(expression) is { } cell ? [cell] : [],
    };
}
