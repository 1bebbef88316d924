using Giotto.Compiler.Lf.Checking;

namespace Giotto.Compiler.Lf.Clock;

/// <summary>How much of the clock the model checker needs in order to run a module.</summary>
/// <param name="IsGuessable">
/// What depends on the clock is only passed on, compared, or used where it cannot trap.
/// Trying both results of each comparison then covers all that the module can do.
/// </param>
/// <param name="IsRelative">It does the same if all its times are later by one amount.</param>
internal sealed record ClockUse(bool IsGuessable, bool IsRelative)
{
    /// <returns>Null if the module has nothing to do with the clock.</returns>
    public static ClockUse? Of(Flows flows, ClockValues values, HashSet<LfType> hostAlphabets)
    {
        var isUsed = flows.Expressions.Exists(values.DependsOnClock)
            || flows.All.Exists(flow => values.KindOf(flow.Target) != ClockKind.None);
        if (!isUsed)
        {
            return null;
        }

        // The device's memory can be read under any name, so nothing follows a value through it.
        var isInDevice = flows.Expressions.OfType<VariableUse>()
            .Any(use => use.Variable.Address is not null && values.DependsOnClock(use.Variable));
        var operations = flows.Expressions.OfType<Operation>().ToList();
        var selectors = Selectors(flows).ToList();
        var isGuessable = !selectors.Exists(values.DependsOnClock)
            && operations.TrueForAll(operation => CannotTrapByClock(operation, values));
        var isRelative = !selectors.Concat(Numbers(flows, hostAlphabets)).Any(item => values.TimesIn(item).Any())
            && operations.TrueForAll(operation => IsShiftable(operation, values))
            && flows.All.TrueForAll(flow => KeepsTimesApart(flow, values));
        return new ClockUse(isGuessable && !isInDevice, isRelative && !isInDevice);
    }

    // The values that choose among many ways.
    private static IEnumerable<Expression> Selectors(Flows flows) =>
    [
        .. flows.Expressions.OfType<Element>().Select(element => element.Index),
        .. flows.Commands.OfType<Case>().Select(choice => choice.Value),
        .. flows.Commands.OfType<Primitive>().Where(call => call.Name == "PORTIN").Select(call => call.Arguments[0]),
    ];

    // What the outside gives or takes as a plain number.
    private static IEnumerable<Expression> Numbers(Flows flows, HashSet<LfType> hostAlphabets) =>
        flows.Commands.SelectMany(command => command switch
        {
            Primitive { Name: "PORTIN" } input => input.Arguments,
            Message { Sends: true } timeout when timeout.Port.Type == LfType.Time => timeout.Values,
            Message { Sends: false } message when hostAlphabets.Contains(message.Port.Type) => message.Values,
            _ => [],
        });

    private static bool CannotTrapByClock(Operation operation, ClockValues values) => operation switch
    {
        _ when !operation.Inputs.Any(values.DependsOnClock) => true,
        { Sign: "DIV" or "MOD", Inputs: [_, Constant { Value: > 0 }] } => true,
        { Sign: Operation.Convert, Inputs: [Operation { Sign: "MOD", Inputs: [_, Constant { Value: > 0 } divisor] }] }
            when operation.Type.Holds(divisor.Value - 1) => true,
        { Sign: Operation.Convert, Inputs: [{ Type: var from }], Type: var to } =>
            from.IsSet || to.IsSet || (to.Holds(from.Least) && to.Holds(from.Most)),
        _ => ClockValues.IsComparison(operation) || values.Wraps(operation),
    };

    private static bool IsShiftable(Operation operation, ClockValues values) => operation switch
    {
        _ when !operation.Inputs.Any(values.IsTime) || ClockValues.IsIdentity(operation) => true,
        { Sign: "+", Inputs: [var left, var right] } => values.IsTime(left) != values.IsTime(right),
        { Sign: "-", Inputs: [var left, _] } => values.IsTime(left),
        _ => values.ComparesByDifference(operation),
    };

    // A time may be zeroed. The checker notices if that zero is used.
    private static bool KeepsTimesApart(Flow flow, ClockValues values) =>
        !values.IsTime(flow.Target)
        || flow.Value is Constant { Value: 0 }
        || (flow.Source is null ? values.IsTime(flow.Value!) : values.IsTime(flow.Source));
}
