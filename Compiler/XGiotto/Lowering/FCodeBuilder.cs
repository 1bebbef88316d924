using Giotto.Compiler.Source;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Lowering;

/// <summary>Where the three pieces of a task's F code begin.</summary>
internal sealed record TaskAddresses(int Activation, int Entry, int Termination);

/// <summary>Writes F code: the bodies of tasks, their activation and termination, and the expressions of reactions.</summary>
internal sealed class FCodeBuilder(SourceFile file)
{
    private const int Word = 4;

    private static readonly Dictionary<string, (FOpcode Integer, FOpcode Real)> Operators = new()
    {
        ["+"] = (FOpcode.ADD, FOpcode.ADR),
        ["-"] = (FOpcode.SUB, FOpcode.SBR),
        ["*"] = (FOpcode.MULT, FOpcode.MULTR),
        ["/"] = (FOpcode.DIVR, FOpcode.DIVR),
        ["=="] = (FOpcode.EQU, FOpcode.EQUR),
        ["!="] = (FOpcode.NEQ, FOpcode.NEQR),
        ["<="] = (FOpcode.LSE, FOpcode.LSER),
        ["<"] = (FOpcode.LSS, FOpcode.LSSR),
        [">="] = (FOpcode.GTE, FOpcode.GTER),
        [">"] = (FOpcode.GTR, FOpcode.GTRR),
    };

    private long _depth;

    public List<FInstruction> Code { get; } = [];

    public int StackSize { get; private set; }

    /// <summary>The activation finds on the stack the inputs, the addresses of the outputs, and that of the completion event or -1.</summary>
    public TaskAddresses Task(TaskEntity task)
    {
        var (activation, references) = (Code.Count, Word * task.Of(Storage.Output).Count);
        Code.Add(new(FOpcode.ALLOC, task.ContextSize, references));
        var completion = task.Of(Storage.Completion).FirstOrDefault();
        Code.Add(new(FOpcode.COPYE, completion?.Type.Size ?? 0, completion?.Address ?? 0));
        Code.AddRange(task.Context.Where(variable => variable.Storage is Storage.Input or Storage.Output).Reverse()
            .Select(variable => new FInstruction(variable.Storage == Storage.Input ? FOpcode.COPYS : FOpcode.COPYR, variable.Type.Size, variable.Address)));
        Code.Add(new(FOpcode.RETURN));
        var entry = Routine(() => EmitAll(task.Body), completion is null ? FOpcode.RETURN : FOpcode.RETURNE);
        return new TaskAddresses(activation, entry, Routine(() => Code.Add(new(FOpcode.DELETE, task.ContextSize, references))));
    }

    public int Condition(Expression condition) => Routine(() => Push(condition));

    public int Arguments(Release release) => Routine(() =>
    {
        release.Inputs.ToList().ForEach(Push);
        foreach (var address in release.Outputs.Select(port => port.Address).Append(release.Completion?.Address ?? XModule.None))
        {
            Emit(new(FOpcode.PUSH, address), Word);
        }
    });

    private int Routine(Action emit, FOpcode end = FOpcode.RETURN)
    {
        var address = Code.Count;
        _depth = 0;
        emit();
        Code.Add(new(end));
        return address;
    }

    private int Emit(FInstruction instruction, long growth = 0)
    {
        Code.Add(instruction);
        _depth += growth;
        StackSize = _depth <= Limits.MemorySize
            ? (int)Math.Max(StackSize, _depth)
            : throw new Diagnostics.LimitException(default, XgErrors.TooLarge("An expression's stack", _depth, Limits.MemorySize));
        return Code.Count - 1;
    }

    private void Land(int jump) => Code[jump] = Code[jump] with { Arg1 = Code.Count };

    private int JumpUnless(Expression condition)
    {
        Push(condition);
        Emit(new(FOpcode.NOT));
        return Emit(new(FOpcode.CJUMP), -Word);
    }

    private void EmitAll(IEnumerable<Statement> statements)
    {
        foreach (var statement in statements)
        {
            switch (statement)
            {
                case Assignment { Target: var target } assignment:
                    var (address, isIndexed) = Locate(target);
                    Push(assignment.Value);
                    Emit(new(isIndexed ? FOpcode.STOREPI : FOpcode.STOREP, address, target.Type.Size),
                        -XModule.Padded(target.Type.Size) - (isIndexed ? Word : 0));
                    break;
                case Branch branch:
                    var skip = JumpUnless(branch.Condition);
                    EmitAll(branch.Then);
                    var end = branch.Else.Count > 0 ? Emit(new(FOpcode.JUMP)) : skip;
                    Land(skip);
                    EmitAll(branch.Else);
                    Land(end);
                    break;
                case Loop loop:
                    var (start, exit) = (Code.Count, JumpUnless(loop.Condition));
                    EmitAll(loop.Body);
                    Emit(new(FOpcode.JUMP, start));
                    Land(exit);
                    break;
                default:
                    Push(((Invoke)statement).Call);
                    break;
            }
        }
    }

    private void Push(Expression expression)
    {
        switch (expression)
        {
            case Literal literal:
                Emit(new(FOpcode.PUSH, literal.Bits), Word);
                break;
            case Occurred occurred:
                Emit(new(FOpcode.LOADF, occurred.Event), Word);
                break;
            case ToReal conversion:
                Push(conversion.Operand);
                Emit(new(FOpcode.FLOAT));
                break;
            case Negation { Operand: var operand }:
                Push(operand);
                Emit(new(operand.Type.Kind switch { XKind.Boolean => FOpcode.NOT, XKind.Real => FOpcode.INVR, _ => FOpcode.INV }));
                break;
            case Binary { Operator: "&" or "|" } logical:
                PushLazily(logical);
                break;
            case Binary binary:
                Push(binary.Left);
                Push(binary.Right);
                Emit(new(binary.Left.Type.Kind == XKind.Real ? Operators[binary.Operator].Real : Operators[binary.Operator].Integer), -Word);
                break;
            case Call call:
                call.Arguments.ToList().ForEach(Push);
                var size = call.Arguments.Sum(argument => XModule.Padded(argument.Type.Size));
                Emit(new(FOpcode.CALLX, call.Function.Id, size), XModule.Padded(call.Function.Result?.Size ?? 0) - size);
                break;
            default:
                var (address, isIndexed) = Locate(expression);
                var opcode = expression.Root()!.Storage == Storage.Event
                    ? (isIndexed ? FOpcode.LOADEI : FOpcode.LOADE) : isIndexed ? FOpcode.LOADPI : FOpcode.LOADP;
                Emit(new(opcode, address, expression.Type.Size), XModule.Padded(expression.Type.Size) - (isIndexed ? Word : 0));
                break;
        }
    }

    // The right operand is evaluated only if the left one does not decide.
    private void PushLazily(Binary logical)
    {
        var isOr = logical.Operator == "|";
        var decided = JumpUnless(isOr ? new Negation(logical.Left) : logical.Left);
        Push(logical.Right);
        var end = Emit(new(FOpcode.JUMP), -Word);
        Land(decided);
        Emit(new(FOpcode.PUSH, isOr ? 1 : 0), Word);
        Land(end);
    }

    // The fixed part of a designator's address, and whether the rest of it is on the stack.
    private (int Address, bool IsIndexed) Locate(Expression designator)
    {
        if (designator is not Element element)
        {
            return designator is Member member && Locate(member.Record) is var (record, indexed)
                ? (record + member.Field.Offset, indexed)
                : (((Read)designator).Variable.Address, false);
        }

        var (address, isIndexed) = Locate(element.Array);
        if (element.FixedIndex is { } index)
        {
            return (address + (index * element.Type.Size), isIndexed);
        }

        Push(element.Index);
        var (line, column) = file.Locate(element.Span.Start);
        Emit(new(FOpcode.INDEX, element.Array.Type.Layout.Length, element.Type.Size, line, column));
        if (isIndexed)
        {
            Emit(new(FOpcode.ADD), -Word);
        }

        return (address, true);
    }
}
