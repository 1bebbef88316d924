using Giotto.Compiler.Lf.Checking;
using Giotto.Compiler.Lf.Clock;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Lf;

/// <summary>The C# of LF's operators, which calls <c>LfOperations</c> where one can trap. Each has exactly the C# type of its LF type.</summary>
internal static class OperatorText
{
    public static string Of(Constant constant) => Typed(constant.Value, constant.Type);

    /// <param name="operation">What to compute.</param>
    /// <param name="inputs">The C# of its operands.</param>
    /// <param name="clock">Which values depend on the clock.</param>
    /// <param name="site">Gives its place an id.</param>
    public static string Of(Operation operation, IReadOnlyList<string> inputs, ClockValues clock, Func<int> site)
    {
        string Operand(int index) => clock.IsTime(operation.Inputs[index]) ? $"t.Time({inputs[index]})" : inputs[index];
        if (clock.Wraps(operation))
        {
            return $"({Operand(0)} {operation.Sign} {Operand(1)})";
        }

        if (clock.ComparesByDifference(operation))
        {
            return $"t.Guess({Operand(0)} - {Operand(1)} {Comparison(operation.Sign)} 0)";
        }

        var text = Plain(operation, inputs, site);
        var isGuess = ClockValues.IsComparison(operation) && operation.Inputs.Any(clock.DependsOnClock);
        return isGuess ? $"t.Guess({text})" : text;
    }

    private static string Plain(Operation operation, IReadOnlyList<string> inputs, Func<int> site)
    {
        var (a, b, type, sign) = (inputs[0], inputs[^1], operation.Type, operation.Sign);
        var (first, last) = (operation.Inputs[0], operation.Inputs[^1]);
        string Cast(string value) =>
            type.IsInteger && type.Size == 4 && type.Kind == TypeKind.Signed && first.Type == type ? $"({value})" : $"(({LfNames.Of(type)})({value}))";
        string Fit(string value) => $"(({LfNames.Of(type)})Fit({value}, {Literal(type.Least)}, {Literal(type.Most)}, {site()}))";
        string Step(string value, long step, string sum) => Cast(string.Format(null, sum, step >= 0
            ? $"AtMost({value}, {Typed(type.Most - step, type)}, {site()})"
            : $"AtLeast({value}, {Typed(type.Least - step, type)}, {site()})"));
        return (sign, inputs.Count, last) switch
        {
            (Operation.Convert, _, _) when first.Type == LfType.AnySet && type.IsSet => Cast($"FitSet({a}, {type.Bits}, {site()})"),
            (Operation.Convert, _, _) when first.Type == LfType.Boolean => Cast($"{a} ? 1 : 0"),
            (Operation.Convert, _, _) => first.Type.IsSet || type.IsSet || (type.Holds(first.Type.Least) && type.Holds(first.Type.Most)) ? Cast(a) : Fit(a),
            (Operation.Range, _, _) => $"Elements({a}, {b}, {site()})",
            ("IN", _, _) => $"Has({b}, {a})",
            ("ASH", _, _) => $"Shift({a}, {b}, {site()})",
            ("ABS", _, _) => Fit($"global::System.Math.Abs((long){a})"),
            ("~", _, _) => $"!{a}",
            ("&" or "OR", _, _) => $"({a} {(sign == "&" ? "&&" : "||")} {b})",
            ("-", 1, _) => type.IsSet ? Cast($"~{a}") : Fit($"-(long){a}"),
            _ when type.IsSet => Cast($"{a} {sign switch { "+" => "|", "*" => "&", _ => "& ~" }} {b}"),
            ("+" or "-", _, Constant step) => Step(a, sign == "+" ? step.Value : -step.Value, $"{{0}} {sign} {b}"),
            ("+", _, _) when first is Constant step => Step(b, step.Value, $"{{0}} + {a}"),
            ("+" or "-" or "*", _, _) => Fit($"(long){a} {sign} {b}"),
            ("DIV" or "MOD", _, Constant { Value: > 0 and var divisor }) => Cast(ByConstant(a, sign == "DIV", divisor, type)),
            ("DIV", _, _) => Fit($"Div({a}, {b}, {site()})"),
            ("MOD", _, _) => $"(({LfNames.Of(type)})Mod({a}, {b}, {site()}))",
            _ => first.Type.IsText
                ? $"(Compare({ExpressionWriter.Bytes(first, a)}, {ExpressionWriter.Bytes(last, b)}) {Comparison(sign)} 0)"
                : $"({a} {Comparison(sign)} {b})",
        };
    }

    private static string Comparison(string sign) => sign switch { "=" => "==", "#" => "!=", _ => sign };

    private static string ByConstant(string value, bool divides, long divisor, LfType type) =>
        (divisor & (divisor - 1)) == 0 ? divides ? $"{value} >> {Convert.ToString(divisor, 2).Length - 1}" : $"{value} & {Typed(divisor - 1, type)}"
        : type.Kind == TypeKind.Unsigned ? $"{value} {(divides ? "/" : "%")} {Typed(divisor, type)}"
        : $"{(divides ? "Div" : "Mod")}({value}, {Literal(divisor)})";

    private static string Typed(long value, LfType type) => LfNames.Of(type) switch
    {
        "bool" => Literal(value != 0),
        "int" => value < 0 ? $"({Literal(value)})" : Literal(value),
        "uint" => $"{Literal(value)}u",
        "long" => $"({Literal(value)}L)",
        var name => $"(({name})({Literal(value)}))",
    };
}
