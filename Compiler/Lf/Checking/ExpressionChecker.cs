using Giotto.Compiler.Lf.Syntax;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Lf;

namespace Giotto.Compiler.Lf.Checking;

internal sealed class ExpressionChecker(Scope scope)
{
    public Operators Operators { get; } = new(scope);

    public Expression Check(ExpressionSyntax syntax, LfType type) => Operators.Coerce(Check(syntax), type);

    public Expression Check(ExpressionSyntax syntax) => syntax switch
    {
        _ when scope.IsName(syntax) => Named(scope.Resolve(syntax, "name"), syntax.Span),
        WordSyntax word => Literal(word.Token),
        FieldSyntax field => Field(Check(field.Owner), field),
        IndexSyntax index => Index(Check(index.Array), Operators.Integer(Check(index.Index)), index.Span),
        UnarySyntax { Sign: "(" } inner => Check(inner.Operand),
        UnarySyntax unary => Operators.Unary(unary.Sign, Check(unary.Operand), unary.Span),
        BinarySyntax binary => Binary(binary),
        SetSyntax set => Set(set),
        _ => Call((CallSyntax)syntax),
    };

    /// <summary>A constant of a type, or null after an error.</summary>
    public long? Constant(ExpressionSyntax syntax, LfType type)
    {
        var value = Check(syntax, type);
        scope.Diagnostics.Report(syntax.Span, value is Constant ? null : LfErrors.NotConstant());
        return value is Constant { Type.Kind: not TypeKind.Invalid } constant ? constant.Value : null;
    }

    /// <summary>A variable or a part of one. <paramref name="role"/> completes "Only a variable can be …".</summary>
    public Expression Variable(ExpressionSyntax syntax, string role) =>
        Check(syntax) is var place && (place.Root is not null || place.Type == LfType.Invalid) ? place : scope.Fail(syntax.Span, LfErrors.NotAVariable(role));

    public bool HasCount(CallSyntax call, string name, int wanted)
    {
        scope.Diagnostics.Report(call.Span, call.Arguments.Count == wanted ? null : LfErrors.WrongCount(name, wanted, call.Arguments.Count, "argument"));
        return call.Arguments.Count == wanted;
    }

    public Invocation? Invoke(Process callee, CallSyntax call) =>
        HasCount(call, callee.Name, callee.Parameters.Count) ? new(callee, [.. callee.Parameters.Zip(call.Arguments, Argument)], call.Span) : null;

    private Expression Argument(Variable parameter, ExpressionSyntax syntax)
    {
        var argument = parameter.IsReference ? Variable(syntax, $"passed for the VAR parameter '{parameter.Name}'") : Check(syntax, parameter.Type);
        return !parameter.IsReference || argument.Type == LfType.Invalid || parameter.Type == LfType.Invalid ? argument
            : argument.Type != parameter.Type ? scope.Fail(syntax.Span, LfErrors.WrongType(argument.Type.ToString(), $"exactly {parameter.Type.Name}", ""))
            : argument.Root!.Address is null ? argument
            : scope.Fail(syntax.Span, LfErrors.BadAddress("cannot be passed by reference. Copy it to a variable first"));
    }

    private Expression Named(Entity? entity, TextSpan span)
    {
        var module = scope.Process.Module;
        if (entity is Variable { Type.IsPort: true } port && port.Owner != scope.Process)
        {
            module.ForeignPorts.AddRange(port.Owner.Module == module || module.ForeignPorts.Contains(port) ? [] : [port]);
            port.IsShared = true;
        }

        module.BuiltinChannels |= entity is NamedValue { Value: Constant line } && line.Type == LfType.Interrupt ? 1 << (int)(line.Value - 1) : 0;
        return entity switch
        {
            NamedValue named => named.Value with { Span = span },
            Variable variable => new VariableUse(variable, span),
            Process { Result: not null, Parameters.Count: 0 } function => new Invocation(function, [], span),
            _ => scope.Fail(span, entity is null ? null : CommonErrors.WrongKind(entity.Name, entity.Description, "a value", "")),
        };
    }

    private Expression Literal(Token token) => token.Kind switch
    {
        TokenKind.Keyword => new Constant(token.Text == "TRUE" ? 1 : 0, LfType.Boolean, token.Span),
        TokenKind.String => token.Text.All(character => character <= byte.MaxValue)
            ? new TextValue(token.Text[1..^1], token.Span)
            : scope.Fail(token.Span, LfErrors.BadLiteral(token.Text[1..^1], "A CHAR has 8 bits, and holds the characters of Latin-1.")),
        _ => LfFacts.Number(token.Text) is { } value
            ? Operators.Checked(value, token.Text[^1] == 'X' ? LfType.Char : LfType.AnyInteger, token.Span)
            : scope.Fail(token.Span, LfErrors.BadLiteral(token.Text, "A number fits 32 bits, and is written as 164 or 0A4H; a character as 41X.")),
    };

    private Expression Field(Expression owner, FieldSyntax syntax) => owner.Type.Fields.FirstOrDefault(field => field.Name == syntax.Name.Text) is { } field
        ? new Member(owner, field, syntax.Span)
        : scope.Fail(syntax.Name.Span, owner.Type == LfType.Invalid ? null : LfErrors.NoSuchPart(owner.Type.Name, "field", syntax.Name.Text,
            scope.Diagnostics.Suggest(syntax.Name.Text, owner.Type.Fields.Select(field => field.Name), "").TrimEnd()));

    private Expression Index(Expression array, Expression index, TextSpan span) =>
        array.Type == LfType.Invalid || index.Type == LfType.Invalid ? scope.Fail(span, null)
        : array.Type.Kind != TypeKind.Array ? scope.Fail(array.Span, LfErrors.WrongType(array.Type.ToString(), "an array", ""))
        : index is Constant { Value: var value } && (value < 0 || value >= array.Type.Length)
            ? scope.Fail(index.Span, LfErrors.OutOfRange(value, 0, array.Type.Length - 1, "the index"))
        : new Element(array, index, span);

    private Expression Binary(BinarySyntax syntax)
    {
        scope.Diagnostics.Report(syntax.Sign.Span, syntax is { Sign.Text: "&", Left: BinarySyntax { Sign.Text: "OR" } } ? LfErrors.UnclearPrecedence() : null);
        var (left, right) = (Check(syntax.Left), Check(syntax.Right));
        (left, right) = (left, right) is (TextValue { Value.Length: 1 }, TextValue { Value.Length: 1 })
            ? (Operators.Coerce(left, LfType.Char), Operators.Coerce(right, LfType.Char))
            : (left, right);
        return Operators.Binary(left, syntax.Sign.Text, right, syntax.Span, syntax.Sign.Span);
    }

    private Expression Set(SetSyntax syntax)
    {
        Expression Element(ExpressionSyntax element) => Operators.Integer(Check(element)) is var value && value is Constant { Value: < 0 or > 31 } constant
            ? scope.Fail(element.Span, LfErrors.OutOfRange(constant.Value, 0, 31, "an element of a set"))
            : value;
        var ranges = syntax.Ranges
            .Select(range =>
                new Operation(Operation.Range, [.. new[] { range.First, range.Last }.OfType<ExpressionSyntax>().Select(Element)], LfType.AnySet, syntax.Span))
            .Select(Operators.Fold)
            .ToList();
        return ranges.Count(range => range is not Checking.Constant) > Limits.Nesting
            ? scope.Fail(syntax.Span, SyntaxErrors.ExpressionTooLong())
            : ranges.OrderBy(range => range is not Checking.Constant).DefaultIfEmpty(new Constant(0, LfType.AnySet, syntax.Span))
                .Aggregate((all, range) => Operators.Binary(all, "+", range, syntax.Span, syntax.Span));
    }

    private Expression Call(CallSyntax call) => scope.Resolve(call.Callee, "process") switch
    {
        null => scope.Fail(call.Span, null),
        NamedType type => HasCount(call, type.Name, 1) ? Operators.Cast(Check(call.Arguments[0]), type.Type, call.Span) : scope.Fail(call.Span, null),
        Intrinsic { Name: "ABS" } =>
            HasCount(call, "ABS", 1) ? Operators.Unary("ABS", Operators.Integer(Check(call.Arguments[0])), call.Span) : scope.Fail(call.Span, null),
        Intrinsic { Name: "ASH" } =>
            HasCount(call, "ASH", 2) ? Shift([.. call.Arguments.Select(Check).Select(Operators.Integer)], call.Span) : scope.Fail(call.Span, null),
        Process { Result: not null } function => Invoke(function, call) ?? scope.Fail(call.Span, null),
        Process or Intrinsic =>
            scope.Fail(call.Span, LfErrors.WrongResult(scope.Diagnostics.File.TextOf(call.Callee.Span), "has no result, so it cannot be a value")),
        var other => scope.Fail(call.Callee.Span, CommonErrors.WrongKind(other.Name, other.Description, "a process", "")),
    };

    // Of constants it is a constant like any other, and fits every type that holds it.
    private Expression Shift(List<Expression> operands, TextSpan span) => Operators.Fold(new Operation("ASH", operands, LfType.Int32, span)) switch
    {
        Constant { Type.Kind: not TypeKind.Invalid } constant => constant with { Type = LfType.AnyInteger },
        var other => other,
    };
}
