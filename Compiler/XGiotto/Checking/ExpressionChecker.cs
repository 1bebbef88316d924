using System.Globalization;
using Giotto.Compiler.Source;
using Giotto.Compiler.XGiotto.Syntax;
using Giotto.Diagnostics;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Checking;

/// <summary>Gives expressions their types. Null means that an error is reported.</summary>
internal sealed class ExpressionChecker(XgScope scope)
{
    private readonly Dictionary<string, ExternalFunction> _functions = [];

    /// <summary>Whether ports and events are out of reach.</summary>
    public bool InTask { get; set; }

    /// <summary>The expression as a value of a type. An integer becomes a real where one is needed, and nothing else is converted.</summary>
    public Expression? As(ExpressionSyntax syntax, DataType? type)
    {
        var value = Check(syntax, type);
        if (value is null || type is null || value.Type == type)
        {
            return type is null ? null : value;
        }

        var remedy = value.Type == scope.Real && type == scope.Integer ? " A real is never rounded, and '/' always gives one." : " Change one of the types.";
        return value.Type == scope.Integer && type == scope.Real
            ? Widen(value)
            : Fail(syntax.Span, XgErrors.TypeMismatch(value.Type.Name, $"'{type.Name}'", remedy));
    }

    public Literal? Constant(ExpressionSyntax syntax, DataType? type = null) => (type is null ? Check(syntax, null) : As(syntax, type)) switch
    {
        Literal literal => literal,
        null => null,
        _ => (Literal?)Fail(syntax.Span, XgErrors.NotConstant()),
    };

    /// <param name="syntax">The expression.</param>
    /// <param name="hint">The type that its place suggests, which becomes the result type of a C# function.</param>
    public Expression? Check(ExpressionSyntax syntax, DataType? hint) => syntax switch
    {
        NumberSyntax number => Number(number.Text, number.Span),
        UnarySyntax { Operator: "-", Operand: NumberSyntax number } => Number("-" + number.Text, syntax.Span),
        NameSyntax name => Value(name),
        OccurredSyntax occurred => Reach(scope.FindEvent(occurred.Name), occurred.Span) is { } item ? new Occurred(item.Id, scope.Boolean) : null,
        FieldSyntax field => Field(field),
        IndexSyntax index => Index(index),
        CallSyntax call => Call(call, hint ?? scope.Real),
        UnarySyntax unary => Unary(unary, hint),
        BinarySyntax binary => Binary(binary, hint),
        _ => Fail(syntax.Span, XgErrors.BadInitial(hint?.Name ?? "?", "one value, without braces")),
    };

    /// <summary>A call. Each distinct signature is one function for C# to supply.</summary>
    public Call? Call(CallSyntax syntax, DataType? result)
    {
        var name = syntax.Name.Text;
        var arguments = syntax.Arguments.Select(argument => Check(argument, null)).ToList();
        if (scope.IsKnown(name))
        {
            var what = scope.Peek(name)?.Description ?? "declared here";
            return (Call?)Fail(syntax.Span, CommonErrors.WrongKind(name, what, "a C# function", " Only a name that is not declared can be called."));
        }

        if (arguments.Contains(null))
        {
            return null;
        }

        var key = $"{name} {string.Join(" ", arguments.Select(argument => argument!.Type.Id))}: {result?.Id}";
        if (!_functions.TryGetValue(key, out var function))
        {
            _functions.Add(key, function = new(scope.Functions.Count, name, [.. arguments.Select(argument => argument!.Type)], result, syntax.Span));
            scope.Functions.Add(function);
        }

        return new Call(function, arguments!, result ?? scope.Integer);
    }

    private static bool IsUntyped(ExpressionSyntax syntax) => syntax is CallSyntax || (syntax is UnarySyntax unary && IsUntyped(unary.Operand));

    private Expression? Fail(TextSpan span, Problem problem)
    {
        scope.Diagnostics.Report(span, problem);
        return null;
    }

    private Expression Widen(Expression value) =>
        value.Type != scope.Integer ? value : value is Literal literal ? new Literal(scope.Real, Literal.BitsOf(literal.Bits)) : new ToReal(value, scope.Real);

    private Expression? Number(string text, TextSpan span) =>
        !text.Contains('.') && int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var integer)
            ? new Literal(scope.Integer, integer)
        : text.Contains('.') && double.TryParse(text.TrimStart('-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var real)
            && !float.IsInfinity((float)real)
            ? new Literal(scope.Real, Literal.BitsOf((float)real) | (text[0] == '-' ? int.MinValue : 0))
        : Fail(span, XgErrors.NumberTooLarge(text));

    private Expression? Value(NameSyntax syntax) =>
        scope.Find<Entity>(syntax.Name, InTask ? "a variable" : "a port, event or constant", entity => entity is Variable or ConstantEntity) switch
        {
            ConstantEntity constant => constant.Value,
            var other => Reach((Variable?)other, syntax.Span) is { } variable ? new Read(variable) : null,
        };

    private Variable? Reach(Variable? variable, TextSpan span)
    {
        if (InTask && variable?.Storage is Storage.Port or Storage.Event)
        {
            Fail(span, XgErrors.NotInTask(variable.Name, variable.Description));
            return null;
        }

        return variable;
    }

    private Expression? Field(FieldSyntax syntax)
    {
        if (Check(syntax.Record, null) is not { } record)
        {
            return null;
        }

        var (fields, name) = (record.Type.Layout.Fields, syntax.Name.Text);
        return record.Type.Kind != XKind.Record ? Fail(syntax.Record.Span, XgErrors.TypeMismatch(record.Type.Name, "a record", $" Remove '.{name}'."))
            : fields.FirstOrDefault(field => field.Name == name) is { } found ? new Member(record, found, scope.Types[found.Type])
            : Fail(syntax.Name.Span, CommonErrors.UnknownName(
                "field", name, $" in '{record.Type.Name}'", scope.Diagnostics.Suggest(name, fields.Select(field => field.Name), "Declare it there.")));
    }

    private Expression? Index(IndexSyntax syntax)
    {
        var (array, index) = (Check(syntax.Array, null), As(syntax.Index, scope.Integer));
        return array is null || index is null ? null
            : array.Type.Kind == XKind.Array ? new Element(array, index, scope.Types[array.Type.Layout.Element], syntax.Index.Span)
            : Fail(syntax.Array.Span, XgErrors.TypeMismatch(array.Type.Name, "an array", " Remove the index."));
    }

    private Expression? Unary(UnarySyntax syntax, DataType? hint)
    {
        var isNot = syntax.Operator == "!";
        return Check(syntax.Operand, isNot ? scope.Boolean : hint?.IsNumber == true ? hint : null) switch
        {
            null => null,
            var operand when (isNot ? operand.Type != scope.Boolean : !operand.Type.IsNumber) =>
                Fail(syntax.Span, XgErrors.BadOperands(syntax.Operator, $"'{operand.Type.Name}'", isNot ? "It needs a truth value." : "It needs a number.")),
            var operand when syntax.Operator == "+" => operand,
            Literal literal =>
                literal with { Bits = isNot ? 1 - literal.Bits : literal.Type == scope.Real ? literal.Bits ^ int.MinValue : unchecked(-literal.Bits) },
            var operand => new Negation(operand),
        };
    }

    private Expression? Binary(BinarySyntax syntax, DataType? hint)
    {
        var sign = syntax.Operator.Text;
        var (isLogical, isArithmetic) = (sign is "&" or "|", sign is "+" or "-" or "*" or "/");

        // A call takes its type from the whole, or else from the other operand.
        hint = isLogical ? scope.Boolean : sign == "/" ? scope.Real : isArithmetic && hint?.IsNumber == true ? hint : null;
        var rightFirst = IsUntyped(syntax.Left) && hint is null;
        var first = Check(rightFirst ? syntax.Right : syntax.Left, hint);
        var second = Check(rightFirst ? syntax.Left : syntax.Right, hint ?? first?.Type);
        if ((rightFirst ? (second, first) : (first, second)) is not ({ } left, { } right))
        {
            return null;
        }

        if (left.Type.IsNumber && right.Type.IsNumber && !isLogical)
        {
            (left, right) = sign == "/" || left.Type != right.Type ? (Widen(left), Widen(right)) : (left, right);
            return new Binary(sign, left, right, isArithmetic ? left.Type : scope.Boolean);
        }

        var needs = isLogical ? "It needs truth values, and binds tighter than a comparison: put comparisons in parentheses."
            : sign is "==" or "!=" ? "It needs two numbers or two truth values."
            : "It needs numbers.";
        return left.Type == scope.Boolean && right.Type == scope.Boolean && (isLogical || sign is "==" or "!=")
            ? new Binary(sign, left, right, scope.Boolean)
            : Fail(syntax.Operator.Span, XgErrors.BadOperands(sign, $"'{left.Type.Name}' and '{right.Type.Name}'", needs));
    }
}
