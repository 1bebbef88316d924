using Giotto.Compiler.Source;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Checking;

/// <summary>A declared name. Each is equal only to itself.</summary>
internal abstract class Entity(string name)
{
    public string Name { get; } = name;

    /// <summary>What it is, with an article, for messages.</summary>
    public abstract string Description { get; }
}

internal sealed class DataType(int id, XType layout, int alignment, int depth) : Entity(layout.Name)
{
    public int Id { get; } = id;

    public XType Layout { get; } = layout;

    public XKind Kind => Layout.Kind;

    public int Size => Layout.Size;

    public int Alignment { get; } = alignment;

    public int Depth { get; } = depth;

    public bool IsNumber => Kind is XKind.Integer or XKind.Real;

    public override string Description => "a type";
}

internal sealed class ConstantEntity(string name, Literal value) : Entity(name)
{
    public Literal Value { get; } = value;

    public override string Description => "a constant";
}

internal enum Storage
{
    Port,
    Event,
    Input,
    Output,
    Completion,
    Local,
}

/// <summary>A port, an event, or a place in a task's context. <paramref name="id"/> is that of a port or an event.</summary>
internal sealed class Variable(string name, DataType type, Storage storage, int address, int id = XModule.None) : Entity(name)
{
    public DataType Type { get; } = type;

    public Storage Storage { get; } = storage;

    public int Address { get; } = address;

    public int Id { get; } = id;

    public bool IsWritten { get; set; }

    /// <summary>For the formal event of a named block that stands for a periodic event, its period.</summary>
    public int Period { get; init; }

    public override string Description => Storage switch { Storage.Port => "a port", Storage.Event => "an event", _ => "a variable" };
}

internal sealed class TaskEntity(string name, int id, int wcet, IReadOnlyList<Variable> context, TextSpan span) : Entity(name)
{
    public int Id { get; } = id;

    public int Wcet { get; } = wcet;

    /// <summary>In the order of their addresses.</summary>
    public IReadOnlyList<Variable> Context { get; } = context;

    public TextSpan Span { get; } = span;

    public IReadOnlyList<Statement> Body { get; set; } = [];

    public int ContextSize => Context.Sum(variable => XModule.Padded(variable.Type.Size));

    public override string Description => "a task";

    public List<Variable> Of(Storage storage) => [.. Context.Where(variable => variable.Storage == storage)];
}

internal sealed class ReactionEntity(Syntax.ReactionDeclaration syntax, string description) : Entity(syntax.Name.Text)
{
    public Syntax.ReactionDeclaration Syntax { get; } = syntax;

    public override string Description => description;
}

/// <summary>A function that C# supplies, with one of its signatures, and its first use.</summary>
internal sealed record ExternalFunction(int Id, string Name, IReadOnlyList<DataType> Parameters, DataType? Result, TextSpan Span);

internal abstract record Expression(DataType Type);

/// <summary>An integer, the bits of a real, or 0 or 1.</summary>
internal sealed record Literal(DataType Type, int Bits) : Expression(Type)
{
    public float Real => BitConverter.ToSingle(BitConverter.GetBytes(Bits), 0);

    public static int BitsOf(float value) => BitConverter.ToInt32(BitConverter.GetBytes(value), 0);
}

internal sealed record Read(Variable Variable) : Expression(Variable.Type);

internal sealed record Member(Expression Record, XField Field, DataType Type) : Expression(Type);

internal sealed record Element(Expression Array, Expression Index, DataType Type, TextSpan Span) : Expression(Type)
{
    /// <summary>The index, if it is known and in range.</summary>
    public int? FixedIndex => Index is Literal { Bits: >= 0 } index && index.Bits < Array.Type.Layout.Length ? index.Bits : null;
}

internal sealed record Occurred(int Event, DataType Type) : Expression(Type);

internal sealed record ToReal(Expression Operand, DataType Type) : Expression(Type);

/// <summary>The negation of a number or of a truth value.</summary>
internal sealed record Negation(Expression Operand) : Expression(Operand.Type);

/// <summary>Both operands have one type.</summary>
internal sealed record Binary(string Operator, Expression Left, Expression Right, DataType Type) : Expression(Type);

internal sealed record Call(ExternalFunction Function, IReadOnlyList<Expression> Arguments, DataType Type) : Expression(Type);

/// <summary>A statement of a task, a timing or a reaction block.</summary>
internal abstract record Statement(TextSpan Span);

internal sealed record Assignment(Expression Target, Expression Value, TextSpan Span) : Statement(Span);

internal sealed record Invoke(Call Call, TextSpan Span) : Statement(Span);

internal sealed record Branch(Expression Condition, IReadOnlyList<Statement> Then, IReadOnlyList<Statement> Else, TextSpan Span) : Statement(Span);

internal sealed record Loop(Expression Condition, IReadOnlyList<Statement> Body, TextSpan Span) : Statement(Span);

/// <summary>A release. In the 2004 dialect its termination is its block's until.</summary>
internal sealed record Release(int Id, TaskEntity Task, IReadOnlyList<Expression> Inputs, IReadOnlyList<Variable> Outputs, XWait Termination, TextSpan Span)
    : Statement(Span)
{
    private const int UnknownLet = 1_000_000;

    public Variable? Completion { get; init; }

    /// <summary>The LET by which the dispatcher ranks it, in microseconds: a second, if an event ends it.</summary>
    public int RankedLet => Termination is { Event: XModule.Time, Count: var count, Period: var period }
        ? (int)Math.Min(int.MaxValue, (long)Math.Max(1, Math.Max(count, period)) * XModule.Tick)
        : UnknownLet;
}

/// <summary>Adds a timing reaction. With the count 0 the timing runs in the same instant.</summary>
internal sealed record Activate(Timing Target, XWait Wait, TextSpan Span) : Statement(Span);

internal sealed record Deactivate(Timing Target, XWait Wait, TextSpan Span) : Statement(Span);

internal sealed record Trigger(int Id, XWait Wait, bool Repeats, IReadOnlyList<Block> Blocks, TextSpan Span) : Statement(Span);

/// <summary>A timing, the main program, or the body of a <c>WHENEVER</c>, which begins by activating itself again.</summary>
internal sealed class Timing(int id, string name)
{
    public int Id { get; } = id;

    public string Name { get; } = name;

    public IReadOnlyList<Statement> Body { get; set; } = [];
}

/// <summary>A reaction block, with named ones written out. It has one scope at most, since its parent is passive while it lasts.</summary>
internal sealed class Block(Block? parent, XWait until, bool isAsapParallel)
{
    /// <summary>Children come before parents, and siblings as written.</summary>
    public int Id { get; set; }

    public Block? Parent { get; } = parent;

    public XWait Until { get; } = until;

    public bool IsAsapParallel { get; } = isAsapParallel;

    public IReadOnlyList<Statement> Body { get; set; } = [];
}

/// <summary>A program without errors. It has timings, of which the first is the main one, or blocks, of which the last is.</summary>
internal sealed record CheckedProgram(
    Syntax.ProgramSyntax Syntax,
    SourceFile File,
    IReadOnlyList<ConstantEntity> Constants,
    IReadOnlyList<DataType> Types,
    IReadOnlyList<(Variable Variable, byte[] Initial)> Ports,
    IReadOnlyList<(Variable Variable, XEvent Entry)> Events,
    IReadOnlyList<TaskEntity> Tasks,
    IReadOnlyList<ExternalFunction> Functions,
    IReadOnlyList<Release> Releases)
{
    public string Name => Syntax.Name.Text;

    public IReadOnlyList<Timing> Timings { get; init; } = [];

    public IReadOnlyList<Block> Blocks { get; init; } = [];
}
