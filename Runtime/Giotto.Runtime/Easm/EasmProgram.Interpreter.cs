using Giotto.Kernel;
using Giotto.Text;

namespace Giotto.Easm;

// The twenty instructions of the report's section 4.1.
internal sealed partial class EasmProgram
{
    private readonly EInstruction[] _instructions;
    private readonly long[] _stack = new long[EModule.StackLimit];

    // The control state.
    private readonly Dictionary<int, int> _jumps;
    private long _scheduledCalls;

    /// <summary>Runs from an address with an empty stack, up to the <c>ret</c> that finds it empty again.</summary>
    public void Execute(int address)
    {
        var (stack, depth, scheduler) = (_stack, 0, Scheduler);
        for (var (steps, at) = (0, address); ; steps++)
        {
            at = address < _instructions.Length
                ? address++
                : throw Fault(at, "Execution goes on past the last instruction.");
            ref readonly var item = ref _instructions[at];
            if (steps > EModule.StepLimit || (depth == 0 && item.Opcode.NeedsValue()))
            {
                throw Fault(at, steps > EModule.StepLimit
                    ? $"One trigger has run {Wording.Number(EModule.StepLimit)} instructions in no time. Look for a loop without end."
                    : $"'{item.Opcode.Mnemonic()}' needs a value, but the stack is empty.");
            }

            var (top, pushed) = (depth > 0 ? stack[depth - 1] : 0, -1L);
            switch (item.Opcode)
            {
                case EOpcode.Emp when top == 0:
                    pushed = address;
                    address = item.Arg2;
                    break;
                case EOpcode.Emp:
                    scheduler.Insert(Signal(item.Arg1), top, this, item.Arg2);
                    break;
                case EOpcode.Des:
                    scheduler.Deschedule(Signal(item.Arg1), top, this, item.Arg2);
                    break;
                case EOpcode.Com or EOpcode.Red or EOpcode.Wrt:
                    Call(BoundFunctions[item.Arg1]);
                    break;
                case EOpcode.Prd:
                    pushed = Call(BoundFunctions[item.Arg1]) ? 1 : 0;
                    break;
                case EOpcode.Cmp:
                    address = stack[--depth] == 0 ? item.Arg1 : address;
                    break;
                case EOpcode.Jmp:
                    address = item.Arg1;
                    break;
                case EOpcode.Imp:
                    address = _jumps[item.Arg1] is >= 0 and var target
                        ? target
                        : throw Fault(at, $"No 'set' has run yet for the indirect jump {item.Arg1}.");
                    break;
                case EOpcode.Set:
                    _jumps[item.Arg1] = item.Arg2;
                    break;
                case EOpcode.Ret when depth == 0:
                    return;
                case EOpcode.Ret:
                    address = top < _instructions.Length
                        ? (int)stack[--depth]
                        : throw Fault(at, $"'ret' finds {Wording.Number(top)}, which is no address.");
                    break;
                case EOpcode.Cal or EOpcode.Pol or EOpcode.Snd:
                    Schedule(at, top);
                    break;
                case EOpcode.Trm:
                    scheduler.Terminate(Signal(item.Arg1), top, BoundFunctions[item.Arg2]);
                    break;
                case EOpcode.Psh:
                    pushed = item.Arg1;
                    break;
                case EOpcode.Pop:
                    depth--;
                    break;
                case EOpcode.Add:
                    stack[depth - 1] = Math.Max(0, top + item.Arg1);
                    break;
                case EOpcode.Neq:
                    pushed = top == item.Arg1 ? 0 : 1;
                    break;
                default:
                    break;
            }

            if (pushed >= 0)
            {
                stack[depth < stack.Length ? depth++ : throw Fault(at, $"The stack is full, with {Wording.Number(stack.Length)} values.")] =
                    pushed;
            }
        }
    }

    private SignalPort Signal(int port) => (SignalPort)_locations[port]!;

    private Trap Fault(int address, string reason)
    {
        Scheduler.Memory.Trapped = new UserFunction(this, Code.LabelAt(address));
        return new Trap(Code.FileName, _instructions[address].Line, _instructions[address].Column, reason);
    }

    private void Load(BoundFunction function, Frame frame)
    {
        foreach (var cell in frame.Cells)
        {
            cell!.Load();
        }

        if (!function.Code.IsPredicate)
        {
            Machine.Emit(TraceKind.Call, function.Name);
        }
    }

    private bool Call(BoundFunction function)
    {
        Load(function, function.Frame);
        var result = function.Call(function.Frame);
        Scheduler.Memory.Store(function, function.Frame, null);
        return result;
    }

    private void Schedule(int address, long count)
    {
        var (item, function) = (_instructions[address], BoundFunctions[_instructions[address].Arg2]);
        var least = function.Export is null ? 1 : SharedFrames.LeastTicks;
        var reaction = count >= least
            ? function.TakeInstance()
            : throw Fault(address, $"'{item.Opcode.Mnemonic()}' finds {count} on the stack, and needs {least} or more.");
        reaction.Order = _scheduledCalls++;
        reaction.Emits = item.Arg3 == EModule.None ? null : Signal(item.Arg3);
        Load(function, reaction.Frame);
        if (Scheduler.Schedule(reaction, Signal(item.Arg1), count))
        {
            reaction.Job!.Release(LetAt(address));
            return;
        }

        Machine.Emit(TraceKind.Release, function.Name);
        function.Call(reaction.Frame);
        function.Export?.Invoke(reaction);
    }
}
