using Giotto.Compiler.Source;

namespace Giotto.Compiler.Lf.Checking;

/// <summary>A checked expression, in which every conversion is explicit.</summary>
internal abstract record Expression(LfType Type, TextSpan Span)
{
    public virtual IEnumerable<Expression> Operands => [];

    /// <summary>The variable that it is, or is a part of.</summary>
    public virtual Variable? Root => null;

    /// <summary>It and all within it.</summary>
    public IEnumerable<Expression> Parts()
    {
        for (var pending = new Stack<Expression>([this]); pending.Count > 0;)
        {
            var next = pending.Pop();
            next.Operands.ToList().ForEach(pending.Push);
            yield return next;
        }
    }
}

/// <summary>A number, a character, a truth value, a set or a built-in channel.</summary>
internal sealed record Constant(long Value, LfType Type, TextSpan Span) : Expression(Type, Span);

internal sealed record TextValue(string Value, TextSpan Span) : Expression(LfType.String, Span);

internal sealed record VariableUse(Variable Variable, TextSpan Span) : Expression(Variable.Type, Span)
{
    public override Variable Root => Variable;
}

internal sealed record Element(Expression Array, Expression Index, TextSpan Span) : Expression(Array.Type.Element!, Span)
{
    public override IEnumerable<Expression> Operands => [Array, Index];

    public override Variable? Root => Array.Root;
}

internal sealed record Member(Expression Record, Field Field, TextSpan Span) : Expression(Field.Type, Span)
{
    public override IEnumerable<Expression> Operands => [Record];

    public override Variable? Root => Record.Root;
}

/// <summary>An operator, <c>ABS</c> or <c>ASH</c>. With <c>as</c> it converts its operand, and with <c>..</c> it is the set of a range.</summary>
internal sealed record Operation(string Sign, IReadOnlyList<Expression> Inputs, LfType Type, TextSpan Span) : Expression(Type, Span)
{
    public const string Convert = "as";
    public const string Range = "..";

    public override IEnumerable<Expression> Operands => Inputs;
}

internal sealed record Invocation(Process Callee, IReadOnlyList<Expression> Arguments, TextSpan Span) : Expression(Callee.Result?.Type ?? LfType.Invalid, Span)
{
    public override IEnumerable<Expression> Operands => Arguments;
}

/// <summary>A place at which a process can wait.</summary>
internal sealed class Site(TextSpan span)
{
    public TextSpan Span { get; } = span;

    public bool IsIdle { get; set; }
}

internal abstract record Command(TextSpan Span)
{
    /// <summary>Its own expressions, without those of the commands within it.</summary>
    public virtual IEnumerable<Expression> Expressions => [];

    public virtual IEnumerable<Command> Children => [];

    /// <summary>It and all within it.</summary>
    public IEnumerable<Command> Parts() => Children.SelectMany(child => child.Parts()).Prepend(this);
}

/// <summary><c>INC</c> and <c>DEC</c> have a <paramref name="Sign"/>, and <paramref name="Value"/> as their step.</summary>
internal sealed record Assignment(Expression Target, Expression Value, TextSpan Span, string? Sign = null) : Command(Span)
{
    public override IEnumerable<Expression> Expressions => [Target, Value];
}

internal sealed record Start(Invocation Invocation, bool Creates, TextSpan Span) : Command(Span)
{
    public override IEnumerable<Expression> Expressions => [Invocation];
}

/// <summary><c>NEW</c>, <c>ASSERT</c>, <c>PORTIN</c>, <c>PORTOUT</c>, or a process of <c>Out</c>.</summary>
internal sealed record Primitive(string Name, IReadOnlyList<Expression> Arguments, TextSpan Span) : Command(Span)
{
    public override IEnumerable<Expression> Expressions => Arguments;
}

/// <summary>A send with its values, or a receive with its variables.</summary>
internal sealed record Message(Expression Port, Symbol Symbol, bool Sends, IReadOnlyList<Expression> Values, Site Site) : Command(Site.Span)
{
    public override IEnumerable<Expression> Expressions => [Port, .. Values];
}

/// <summary><paramref name="Examines"/> says that the condition depends on the message, and so is tested on each one that waits.</summary>
internal sealed record Guard(Message Message, Expression? Condition, bool Examines, IReadOnlyList<Command> Body);

internal sealed record Select(IReadOnlyList<Guard> Guards, Site Site) : Command(Site.Span)
{
    public override IEnumerable<Expression> Expressions => Guards.Select(guard => guard.Condition).OfType<Expression>();

    public override IEnumerable<Command> Children => Guards.SelectMany(guard => guard.Body.Prepend(guard.Message));
}

internal sealed record If(
    IReadOnlyList<(Expression Condition, IReadOnlyList<Command> Body)> Branches, IReadOnlyList<Command> Else, TextSpan Span) : Command(Span)
{
    public override IEnumerable<Expression> Expressions => Branches.Select(branch => branch.Condition);

    public override IEnumerable<Command> Children => Branches.SelectMany(branch => branch.Body).Concat(Else);
}

internal sealed record Loop(Expression Condition, IReadOnlyList<Command> Body, bool TestsFirst, TextSpan Span) : Command(Span)
{
    public override IEnumerable<Expression> Expressions => [Condition];

    public override IEnumerable<Command> Children => Body;
}

internal sealed record Clause(IReadOnlyList<(long First, long Last)> Labels, IReadOnlyList<Command> Body);

internal sealed record Case(Expression Value, IReadOnlyList<Clause> Clauses, IReadOnlyList<Command>? Else, TextSpan Span) : Command(Span)
{
    public override IEnumerable<Expression> Expressions => [Value];

    public override IEnumerable<Command> Children => Clauses.SelectMany(clause => clause.Body).Concat(Else ?? []);
}

internal sealed record Return(Expression? Value, TextSpan Span) : Command(Span)
{
    public override IEnumerable<Expression> Expressions => Value is null ? [] : [Value];
}
