using Giotto.Compiler.Source;

namespace Giotto.Compiler.Lf.Checking;

/// <summary>The types of operators and conversions, and their values where the operands are constant.</summary>
internal sealed class Operators(Scope scope)
{
    private static readonly string[] Orderings = ["<", "<=", ">", ">="];

    /// <summary>The value as one of a type, by the conversions that need no cast. A string stays one, for an array that can hold it.</summary>
    public Expression Coerce(Expression value, LfType type) => (value, value.Type.Kind, type.Kind) switch
    {
        _ when value.Type == type || value.Type == LfType.Invalid || type == LfType.Invalid => value,
        (_, TypeKind.AnyInteger, TypeKind.Signed or TypeKind.Unsigned) or (_, TypeKind.AnySet, TypeKind.Set) => Convert(value, type),
        (_, TypeKind.Signed or TypeKind.Unsigned or TypeKind.Set, _) when value.Type.Kind == type.Kind && value.Type.Size < type.Size => Convert(value, type),
        (TextValue { Value.Length: 1 } text, _, TypeKind.Char) => new Constant(text.Value[0], type, value.Span),
        (TextValue text, _, TypeKind.Array) when type.IsText => text.Value.Length <= type.Length
            ? value
            : scope.Fail(value.Span, LfErrors.WrongType($"a string of {text.Value.Length} characters", $"one of {type.Length} at most", "")),
        _ => scope.Fail(value.Span, LfErrors.WrongType(value.Type.ToString(), type.Name, CanCast(value.Type, type)
            ? $" Convert it with {type.Name}(...)."
            : value.Type.Kind == type.Kind ? " Types are the same only if they have one declaration." : "")),
    };

    public Expression Cast(Expression value, LfType type, TextSpan span)
    {
        value = value is TextValue ? Coerce(value, LfType.Char) : value;
        return value.Type == LfType.Invalid ? value
            : CanCast(value.Type, type) ? Convert(value, type, span)
            : scope.Fail(span, LfErrors.BadOperands(type.Name, $"what is {value.Type}", " A cast is between integers, sets and CHAR, or from BOOLEAN."));
    }

    public Expression Integer(Expression value) =>
        value.Type.IsInteger || value.Type == LfType.Invalid ? value : scope.Fail(value.Span, LfErrors.WrongType(value.Type.ToString(), "an integer", ""));

    public Expression Unary(string sign, Expression operand, TextSpan span) => (sign, operand.Type.Kind) switch
    {
        (_, TypeKind.Invalid) => operand,
        ("+", _) when operand.Type.IsInteger => operand,
        ("~", TypeKind.Boolean) or ("-" or "ABS", TypeKind.Signed or TypeKind.AnyInteger) or ("-", TypeKind.Set or TypeKind.AnySet) =>
            Fold(new Operation(sign, [operand], operand.Type, span)),
        _ => scope.Fail(span, LfErrors.BadOperands(sign, $"what is {operand.Type}", sign == "~" ? " Put what it negates in parentheses." : "")),
    };

    public Expression Binary(Expression left, string sign, Expression right, TextSpan span, TextSpan signSpan)
    {
        if (left.Type == LfType.Invalid || right.Type == LfType.Invalid)
        {
            return scope.Fail(span, null);
        }

        var isComparison = sign is "=" or "#" || Orderings.Contains(sign);
        if ((sign == "IN" && left.Type.IsInteger && right.Type.IsSet) || (isComparison && left.Type.IsText && right.Type.IsText))
        {
            return Fold(new Operation(sign, [left, right], LfType.Boolean, span));
        }

        var type = Common(left, right) ?? Common(right, left);
        var applies = type is not null && sign switch
        {
            "&" or "OR" => type == LfType.Boolean,
            "+" or "-" or "*" => type.IsInteger || type.IsSet,
            "DIV" or "MOD" => type.IsInteger,
            "=" or "#" => !type.IsStructured && !type.IsPort,
            _ => isComparison && (type.IsInteger || type == LfType.Char),
        };
        var remedy = left.Type.IsInteger && right.Type.IsInteger && type is null ? " Signed and unsigned do not mix: convert one, as in INT32(...)." : "";
        return applies
            ? Fold(new Operation(sign, [Coerce(left, type!), Coerce(right, type!)], isComparison ? LfType.Boolean : type!, span))
            : scope.Fail(signSpan, LfErrors.BadOperands(sign, $"{left.Type.Name} and {right.Type.Name}", remedy));
    }

    public Expression Fold(Operation operation)
    {
        if (operation is { Sign: "DIV" or "MOD", Inputs: [_, Constant { Value: 0 } zero] })
        {
            return scope.Fail(zero.Span, LfErrors.DivisionByZero());
        }

        if (operation.Inputs.Any(input => input.Type == LfType.Invalid))
        {
            return scope.Fail(operation.Span, null);
        }

        if (!operation.Inputs.All(input => input is Constant))
        {
            return operation;
        }

        var (a, b, type) = (((Constant)operation.Inputs[0]).Value, ((Constant)operation.Inputs[^1]).Value, operation.Type);
        static long Truth(bool holds) => holds ? 1 : 0;
        static long Clamp(decimal exact) => (long)Math.Max(long.MinValue, Math.Min(long.MaxValue, exact));
        var value = (operation.Sign, operation.Inputs.Count, type.IsSet) switch
        {
            ("-", 1, true) => ~a & (type == LfType.AnySet ? -1 : type.Most),
            ("+", _, true) or ("OR", _, _) => a | b,
            ("-", _, true) => a & ~b,
            ("*", _, true) or ("&", _, _) => a & b,
            (Operation.Range, _, _) => a > b ? 0 : (2L << (int)b) - (1L << (int)a),
            ("~", _, _) => 1 - a,
            ("-", 1, _) => -a,
            ("ABS", _, _) => Math.Abs(a),
            ("+", _, _) => a + b,
            ("-", _, _) => a - b,
            ("*", _, _) => Clamp((decimal)a * b),
            ("DIV", _, _) => (long)Math.Floor((decimal)a / b),
            ("MOD", _, _) => a - (b * (long)Math.Floor((decimal)a / b)),
            ("ASH", _, _) => b < 0 ? a >> (int)Math.Min(-b, 63) : Clamp(a * (decimal)(1L << (int)Math.Min(b, 40))),
            ("IN", _, _) => Truth(a is >= 0 and < 32 && ((b >> (int)a) & 1) != 0),
            ("=", _, _) => Truth(a == b),
            ("#", _, _) => Truth(a != b),
            ("<", _, _) => Truth(a < b),
            ("<=", _, _) => Truth(a <= b),
            (">", _, _) => Truth(a > b),
            _ => Truth(a >= b),
        };
        return Checked(value, type, operation.Span);
    }

    public Expression Checked(long value, LfType type, TextSpan span) => !(type.IsInteger || type == LfType.Char) || type.Holds(value)
        ? new Constant(value, type, span)
        : scope.Fail(span, LfErrors.OutOfRange(value, type.Least, type.Most, type == LfType.AnyInteger ? "32 bits" : type.Name));

    private static bool CanCast(LfType from, LfType to) =>
        (from.IsInteger || from.IsSet || from == LfType.Char || from == LfType.Boolean) && (to.IsInteger || to.IsSet || to == LfType.Char);

    // The type in which both are computed, if the first operand's family has one.
    private static LfType? Common(Expression first, Expression second) => (first.Type.Kind, second) switch
    {
        _ when first.Type == second.Type => first.Type,
        (TypeKind.Char, TextValue { Value.Length: 1 }) => LfType.Char,
        (TypeKind.Signed or TypeKind.Unsigned, Constant { Type.Kind: TypeKind.AnyInteger } constant) =>
            LfType.Sized.FirstOrDefault(type => type.Kind == first.Type.Kind && type.Size >= first.Type.Size && type.Holds(constant.Value)),
        (TypeKind.Set, { Type.Kind: TypeKind.AnySet }) => LfType.Sized.First(type => type.Kind == TypeKind.Set && type.Size >= first.Type.Size
            && (second is not Constant constant || type.Holds(constant.Value < 0 ? ~constant.Value : constant.Value))),
        (TypeKind.Signed or TypeKind.Unsigned or TypeKind.Set, _) when second.Type.Kind == first.Type.Kind && second.Type.Size < first.Type.Size => first.Type,
        _ => null,
    };

    // To and from a set the bits are kept, as many as fit. Anything else keeps its value, or fails.
    private Expression Convert(Expression value, LfType type, TextSpan? span = null)
    {
        if (value is not Constant { Value: var bits })
        {
            return new Operation(Operation.Convert, [value], type, span ?? value.Span);
        }

        var (shift, highest) = (64 - type.Bits, Enumerable.Range(0, 32).LastOrDefault(bit => ((bits < 0 ? ~bits : bits) >> bit & 1) != 0));
        return value.Type == LfType.AnySet && type.IsSet && highest >= type.Bits
            ? scope.Fail(value.Span, LfErrors.OutOfRange(highest, 0, type.Bits - 1, $"an element of {type.Name}"))
            : Checked(!value.Type.IsSet && !type.IsSet ? bits : type.Kind == TypeKind.Signed
                ? bits << shift >> shift
                : bits & type.Most, type, span ?? value.Span);
    }
}
