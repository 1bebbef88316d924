using Giotto.Compiler.XGiotto.Checking;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Lowering;

/// <summary>Turns the reactions of a checked program into E code, which calls F code for all that touches a value.</summary>
internal sealed class XgLowering
{
    private readonly CheckedProgram _program;
    private readonly FCodeBuilder _functions;
    private readonly List<TaskAddresses> _tasks;
    private readonly HashSet<Variable> _written;
    private readonly List<XInstruction> _code = [];
    private readonly SortedDictionary<int, XTrigger> _triggers = [];
    private readonly Queue<(Trigger Trigger, Block Owner)> _reactions = [];

    private XgLowering(CheckedProgram program)
    {
        (_program, _functions) = (program, new FCodeBuilder(program.File));
        _tasks = [.. program.Tasks.Select(_functions.Task)];
        _written = [.. program.Releases.SelectMany(release => release.Outputs)];
    }

    public static XModule Lower(CheckedProgram program) => new XgLowering(program).Lower();

    private static XSlot Slot(Variable? variable) => variable is null ? default : new XSlot(variable.Address, variable.Type.Size);

    private XModule Lower()
    {
        if (_program.Syntax.Dialect == Dialect.Timings)
        {
            EmitTimings();
        }
        else
        {
            EmitBlocks();
        }

        return new XModule(_program.Name, _program.Syntax.Dialect, _program.File.Name)
        {
            Types = [.. _program.Types.Select(type => type.Layout)],
            Ports = [.. _program.Ports.Select(port =>
                new XPort(port.Variable.Name, port.Variable.Type.Id, port.Variable.Address, !_written.Contains(port.Variable), port.Initial))],
            Events = [.. _program.Events.Select(item => item.Entry)],
            Tasks = [.. _program.Tasks.Select(Entry)],
            Functions =
                [.. _program.Functions.Select(item => new XFunction(item.Name, [.. item.Parameters.Select(type => type.Id)], item.Result?.Id ?? XModule.None))],
            Scopes = [.. _program.Blocks.Select(block => new XScope(block.Parent?.Id ?? XModule.None, block.IsAsapParallel, block.Until))],
            Triggers = [.. _triggers.Values],
            Code = _code,
            FCode = _functions.Code,
            StackSize = _functions.StackSize,
        };
    }

    private XTask Entry(TaskEntity task) => new(
        task.Name,
        task.Wcet,
        _tasks[task.Id].Entry,
        task.ContextSize,
        task.Of(Storage.Input).Sum(input => XModule.Padded(input.Type.Size)),
        [.. task.Of(Storage.Output).Select(Slot)],
        Slot(task.Of(Storage.Completion).FirstOrDefault()));

    // A reaction first names its timing by id, since the address may not be known yet.
    private void EmitTimings()
    {
        var addresses = _program.Timings.Select(timing =>
        {
            var address = _code.Count;
            Emit(timing.Body, null);
            _code.Add(new(XOpcode.Return, Comment: $"end of {timing.Name}"));
            return address;
        }).ToList();
        foreach (var address in Enumerable.Range(0, _code.Count).Where(address => _code[address].Opcode is XOpcode.Future or XOpcode.FutureDe))
        {
            _code[address] = _code[address] with { Arg1 = addresses[_code[address].Arg1] };
        }
    }

    private void EmitBlocks()
    {
        EmitReaction([_program.Blocks[^1]]);
        while (_reactions.Count > 0)
        {
            var (trigger, owner) = _reactions.Dequeue();
            _triggers.Add(trigger.Id, new XTrigger(owner.Id, trigger.Wait, trigger.Repeats, _code.Count));
            EmitReaction(trigger.Blocks);
        }
    }

    private void EmitReaction(IEnumerable<Block> blocks)
    {
        foreach (var block in blocks)
        {
            _code.Add(new(XOpcode.Enter, block.Id));
            Emit(block.Body, block);
        }

        _code.Add(new(XOpcode.Return));
    }

    private void Emit(IEnumerable<Statement> statements, Block? owner)
    {
        foreach (var statement in statements)
        {
            switch (statement)
            {
                case Branch branch:
                    Emit(branch, owner);
                    break;
                case Release release:
                    Emit(release, owner is null ? release.Termination : new XWait(XModule.None));
                    break;
                case Activate(var target, var wait, _):
                    _code.Add(new(XOpcode.Future, target.Id, wait.Event, wait.Count, target.Name));
                    break;
                case Deactivate(var target, var wait, _):
                    _code.Add(new(XOpcode.FutureDe, target.Id, wait.Event, wait.Count, $"end of {target.Name}"));
                    break;
                default:
                    _code.Add(new(XOpcode.Arm, ((Trigger)statement).Id));
                    _reactions.Enqueue(((Trigger)statement, owner!));
                    break;
            }
        }
    }

    private void Emit(Branch branch, Block? owner)
    {
        Sample([branch.Condition]);
        var test = _code.Count;
        _code.Add(new(XOpcode.If, _functions.Condition(branch.Condition)));
        Emit(branch.Then, owner);
        var jump = _code.Count;
        _code.AddRange(branch.Else.Count > 0 ? [new(XOpcode.Jump)] : []);
        _code[test] = _code[test] with { Arg2 = _code.Count };
        Emit(branch.Else, owner);
        if (branch.Else.Count > 0)
        {
            _code[jump] = new(XOpcode.Jump, _code.Count);
        }
    }

    private void Emit(Release release, XWait termination)
    {
        var task = release.Task;
        Sample(release.Inputs);
        _code.Add(new(XOpcode.Call, _functions.Arguments(release), Comment: $"arguments of {task.Name}"));
        _code.Add(new(XOpcode.Call, _tasks[task.Id].Activation));
        _code.Add(new(XOpcode.Schedule, task.Id, release.RankedLet, Comment: task.Name));
        _code.Add(new(XOpcode.FutureTe, _code.Count + 2, termination.Event, termination.Count));
        _code.Add(new(XOpcode.Jump, _code.Count + 3));
        _code.Add(new(XOpcode.Call, _tasks[task.Id].Termination, Comment: $"termination of {task.Name}"));
        _code.Add(new(XOpcode.Return));
    }

    private void Sample(IEnumerable<Expression> expressions) => _code.AddRange(expressions
        .SelectMany(expression => expression.Parts()).OfType<Read>().Select(read => read.Variable)
        .Where(variable => variable.Storage == Storage.Port && !_written.Contains(variable))
        .Distinct()
        .Select(port => new XInstruction(XOpcode.Sample, port.Id, Comment: port.Name)));
}
