using Giotto.Compiler.Lf.Checking;

namespace Giotto.Compiler.Lf.Clock;

/// <summary>
/// The scalars of a variable, or of one value of a symbol, that are told apart from its others.
/// In a record those are the ones with the same innermost field. All elements of an array are one cell.
/// </summary>
internal sealed record Cell(object Holder, Field? Field = null)
{
    public static Cell Of(Symbol symbol, int index) => new((symbol, index));

    /// <returns>Null if the expression is computed, and not kept anywhere.</returns>
    public static Cell? Of(Expression expression) => expression switch
    {
        VariableUse use => new Cell(use.Variable),
        Invocation { Callee.Result: { } result } => new Cell(result),
        Element element => Of(element.Array),
        Member member when Of(member.Record) is { } record => record with { Field = member.Field },
        _ => null,
    };
}

/// <summary>A way in which a cell gets a value: from another cell, or else from a computation.</summary>
internal sealed record Flow(Cell Target, Cell? Source, Expression? Value);

/// <summary>All that one module computes, and all the ways in which it passes values on.</summary>
internal sealed class Flows
{
    public Flows(LfModule module)
    {
        Module = module;
        foreach (var process in module.Processes)
        {
            foreach (var command in process.Body.SelectMany(command => command.Parts()))
            {
                Commands.Add(command);
                Expressions.AddRange(command.Expressions.SelectMany(expression => expression.Parts()));
                Add(command, process);
            }
        }

        foreach (var call in Expressions.OfType<Invocation>())
        {
            Add(call);
        }
    }

    public LfModule Module { get; }

    public List<Command> Commands { get; } = [];

    /// <summary>With all their parts, and with the sum that each <c>INC</c> and <c>DEC</c> computes.</summary>
    public List<Expression> Expressions { get; } = [];

    public List<Flow> All { get; } = [];

    private static LfType WithoutArrays(LfType type) => type.Element is { } element ? WithoutArrays(element) : type;

    // A record may occur in another many times over, and is opened once.
    private static IEnumerable<Field> InnermostFields(LfType record, HashSet<LfType> opened) => !opened.Add(record)
        ? []
        : record.Fields.SelectMany(field => WithoutArrays(field.Type) is { Kind: TypeKind.Record } inner
            ? InnermostFields(inner, opened)
            : [field]);

    private void Add(Command command, Process process)
    {
        switch (command)
        {
            case Assignment { Sign: null } assignment:
                Assign(Cell.Of(assignment.Target)!, assignment.Value);
                break;
            case Assignment change:
                var sum = new Operation(change.Sign, [change.Target, change.Value], change.Target.Type, change.Span);
                Expressions.Add(sum);
                Assign(Cell.Of(change.Target)!, sum);
                break;
            case Return { Value: { } result }:
                Assign(new Cell(process.Result!), result);
                break;
            case Message { Sends: true } message when message.Port.Type != LfType.Time:
                for (var index = 0; index < message.Values.Count; index++)
                {
                    Assign(Cell.Of(message.Symbol, index), message.Values[index]);
                }

                break;
            case Message { Sends: false } message:
                for (var index = 0; index < message.Values.Count; index++)
                {
                    Copy(Cell.Of(message.Values[index])!, Cell.Of(message.Symbol, index), message.Values[index].Type);
                }

                break;
        }
    }

    private void Add(Invocation call)
    {
        for (var index = 0; index < call.Arguments.Count; index++)
        {
            var parameter = call.Callee.Parameters[index];
            Assign(new Cell(parameter), call.Arguments[index]);
            if (parameter.IsReference)
            {
                Copy(Cell.Of(call.Arguments[index])!, new Cell(parameter), parameter.Type);
            }
        }
    }

    private void Assign(Cell target, Expression value)
    {
        if (Cell.Of(value) is { } source)
        {
            Copy(target, source, value.Type);
        }
        else
        {
            All.Add(new Flow(target, null, value));
        }
    }

    private void Copy(Cell target, Cell source, LfType type)
    {
        if (WithoutArrays(type) is { Kind: TypeKind.Record } record)
        {
            All.AddRange(InnermostFields(record, [])
                .Select(field => new Flow(target with { Field = field }, source with { Field = field }, null)));
        }
        else
        {
            All.Add(new Flow(target, source, null));
        }
    }
}
