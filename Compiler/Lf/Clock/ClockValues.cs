using Giotto.Compiler.Lf.Checking;

namespace Giotto.Compiler.Lf.Clock;

/// <summary>How a value may depend on the clock.</summary>
[Flags]
internal enum ClockKind
{
    None = 0,

    /// <summary>What <c>NOW</c> gave.</summary>
    Reading = 1,

    /// <summary>A time that was computed, such as a reading plus a delay.</summary>
    Deadline = 2,

    Time = Reading | Deadline,

    /// <summary>Any other result of times, such as the difference of two.</summary>
    Derived = 4,

    /// <summary>Besides a time, it may be a constant that stands for "never" or "long ago".</summary>
    Extreme = 8,
}

/// <summary>Which values of a program depend on the clock, and so which of its operators wrap.</summary>
internal sealed class ClockValues
{
    private readonly Dictionary<Cell, ClockKind> _kinds = [];
    private readonly HashSet<object> _holders = [];

    public static bool IsComparison(Operation operation) => operation.Sign is "=" or "#" or "<" or "<=" or ">" or ">=";

    /// <summary>A cast of an <c>INT32</c> to its own type, as around the length of a time-out.</summary>
    public static bool IsIdentity(Operation operation) =>
        operation.Sign == Operation.Convert && operation.Type == operation.Inputs[0].Type;

    /// <returns>Whether that is new.</returns>
    public bool Add(Cell cell, ClockKind kind)
    {
        var before = KindOf(cell);
        if ((before | kind) == before)
        {
            return false;
        }

        _kinds[cell] = before | kind;
        _holders.Add(cell.Holder);
        return true;
    }

    public ClockKind KindOf(Cell cell) => _kinds.TryGetValue(cell, out var kind) ? kind : ClockKind.None;

    /// <param name="expression">A scalar, or an array of scalars.</param>
    /// <param name="isSettled">
    /// Whether all times are known. Until then, what is taken from a time may yet turn out to be one.
    /// </param>
    public ClockKind KindOf(Expression expression, bool isSettled = true) => expression switch
    {
        _ when _kinds.Count == 0 => ClockKind.None,
        Operation operation => KindOf(operation, isSettled),
        _ => Cell.Of(expression) is { } cell ? KindOf(cell) : ClockKind.None,
    };

    public bool IsTime(Cell cell) => IsTime(KindOf(cell));

    public bool IsTime(Expression expression) => IsTime(KindOf(expression));

    public bool DependsOnClock(Expression expression) => KindOf(expression) != ClockKind.None;

    /// <summary>Whether any part of it does.</summary>
    public bool DependsOnClock(Variable variable) => _holders.Contains(variable);

    /// <summary>Whether it is a sum or a difference with a time. A sum of two readings may overflow.</summary>
    public bool Wraps(Operation operation) => IsSum(operation)
        && operation.Inputs.Any(IsTime)
        && !(operation.Sign == "+" && operation.Inputs.All(input => KindOf(input).HasFlag(ClockKind.Reading)));

    /// <summary>
    /// Whether it compares two times by their difference. A deadline may lie beyond the wrap while the clock does not.
    /// Two readings are ordered as numbers, which is how a program can notice the wrap. So are extremes.
    /// </summary>
    public bool ComparesByDifference(Operation operation)
    {
        if (!IsComparison(operation) || !operation.Inputs.All(IsTime))
        {
            return false;
        }

        var kinds = KindOf(operation.Inputs[0]) | KindOf(operation.Inputs[1]);
        return operation.Sign is "=" or "#" || (kinds.HasFlag(ClockKind.Deadline) && !kinds.HasFlag(ClockKind.Extreme));
    }

    /// <summary>Where the value of an expression holds times.</summary>
    public IEnumerable<int> TimesIn(Expression expression) =>
        Cell.Of(expression) is { } cell ? TimesIn(cell, expression.Type) : IsTime(expression) ? [0] : [];

    /// <summary>Where a message holds times.</summary>
    public IEnumerable<int> TimesIn(Symbol symbol) => symbol.Values.SelectMany((type, index) =>
        TimesIn(Cell.Of(symbol, index), type).Select(at => at + (int)symbol.Values.Take(index).Sum(item => item.Size)));

    /// <summary>The offsets of the times in a value of a type.</summary>
    public IEnumerable<int> TimesIn(Cell cell, LfType type) => type switch
    {
        _ when !_holders.Contains(cell.Holder) => [],
        { Element: { } element } => TimesIn(cell, element)
            .SelectMany(at => Enumerable.Range(0, type.Length).Select(index => at + (index * (int)element.Size))),
        { Kind: TypeKind.Record } => type.Fields
            .SelectMany(field => TimesIn(cell with { Field = field }, field.Type).Select(at => at + field.Offset)),
        _ => IsTime(cell) ? [0] : [],
    };

    private static bool IsTime(ClockKind kind) => (kind & ClockKind.Time) != 0;

    private static bool IsSum(Operation operation) =>
        operation is { Sign: "+" or "-", Inputs.Count: 2 } && operation.Type == LfType.Int32;

    private ClockKind KindOf(Operation operation, bool isSettled)
    {
        // The model checker tries both results of such a comparison, so nothing after it needs the clock.
        if (operation.Type == LfType.Boolean)
        {
            return ClockKind.None;
        }

        var left = KindOf(operation.Inputs[0], isSettled);
        var right = operation.Inputs.Count > 1 ? KindOf(operation.Inputs[1], isSettled) : ClockKind.None;
        return operation switch
        {
            _ when (left | right) == ClockKind.None || IsIdentity(operation) => left,
            _ when !IsSum(operation) || !IsTime(left | right) => ClockKind.Derived,
            { Sign: "+" } => ClockKind.Deadline,
            _ when IsTime(right) => ClockKind.Derived,
            _ => isSettled || operation.Inputs[1] is Constant ? ClockKind.Deadline : ClockKind.None,
        };
    }
}
