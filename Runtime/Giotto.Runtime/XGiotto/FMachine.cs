using System.Runtime.InteropServices;
using Giotto.CompilerServices;
using Giotto.XCode;
using static System.BitConverter;

namespace Giotto.XGiotto;

/// <summary>What the F code of reactions works on, beside the ports. A task's own code has none of it.</summary>
internal sealed class ReactionMemory(XModule code, byte[] events)
{
    public byte[] Events { get; } = events;

    /// <summary>For each event, whether it occurs in this instant.</summary>
    public bool[] Occurs { get; } = new bool[code.Events.Count];

    /// <summary>Where an activation builds a task's context, and where a termination finds it.</summary>
    public TaskFrame Frame { get; set; } = null!;
}

/// <summary>The context of a task instance, with where its outputs and its completion go.</summary>
internal sealed class TaskFrame(int size, int outputs)
{
    public byte[] Context { get; } = new byte[size];

    /// <summary>The last output first, as they come off the stack.</summary>
    public List<(XSlot Slot, int Address)> Outputs { get; } = new(outputs);

    /// <summary>The address of the completion event, or -1.</summary>
    public int Completion { get; set; }
}

/// <summary>Runs F code on a stack of its own, on one thread at a time.</summary>
internal sealed class FMachine(
    XModule module, FInstruction[] code, MemoryAction?[] functions, ReactionMemory? reactions = null)
{
    private readonly int[] _stack = new int[(module.StackSize / 4) + 1];
    private int _top;

    public int Pop() => _stack[--_top];

    /// <summary>Runs to the next return. What is on the stack then stays there for the next run.</summary>
    /// <param name="address">The first instruction.</param>
    /// <param name="memory">The ports, or for a task's body its context.</param>
    public void Run(int address, Span<byte> memory)
    {
        var (stack, top) = (_stack, _top);
        while (true)
        {
            ref readonly var instruction = ref code[address++];
            var (first, second) = (instruction.Arg1, instruction.Arg2);
            switch (instruction.Opcode)
            {
                case FOpcode.PUSH:
                    stack[top++] = first;
                    break;
                case FOpcode.LOADP:
                    top = Load(memory.Slice(first, second), top);
                    break;
                case FOpcode.LOADPI:
                    top = Load(memory.Slice(first + stack[top - 1], second), top - 1);
                    break;
                case FOpcode.STOREP:
                    top = Store(memory.Slice(first, second), top);
                    break;
                case FOpcode.STOREPI:
                    top = Store(memory.Slice(first + stack[top - Words(second) - 1], second), top) - 1;
                    break;
                case FOpcode.INDEX:
                    stack[top - 1] = (uint)stack[top - 1] < (uint)first
                        ? stack[top - 1] * second
                        : throw Trap.Index(module.FileName, instruction.Line, instruction.Column, stack[top - 1], first);
                    break;
                case FOpcode.JUMP:
                    address = first;
                    break;
                case FOpcode.CJUMP:
                    address = stack[--top] != 0 ? first : address;
                    break;
                case FOpcode.INV or FOpcode.NOT or FOpcode.INVR or FOpcode.FLOAT:
                    stack[top - 1] = Apply(instruction.Opcode, stack[top - 1]);
                    break;
                case <= FOpcode.GTRR:
                    top--;
                    stack[top - 1] = Apply(instruction.Opcode, stack[top - 1], stack[top]);
                    break;
                case FOpcode.CALLX:
                    top = CallFunction(first, top - Words(second));
                    break;
                case FOpcode.RETURN or FOpcode.RETURNE:
                    _top = top;
                    return;
                default:
                    top = React(instruction, memory, top);
                    break;
            }
        }
    }

    private static int Words(int size) => XModule.Padded(size) / 4;

    private static int Apply(FOpcode opcode, int value) => opcode switch
    {
        FOpcode.INV => unchecked(-value),
        FOpcode.NOT => value == 0 ? 1 : 0,
        FOpcode.INVR => SingleToInt32Bits(-Int32BitsToSingle(value)),
        _ => SingleToInt32Bits(value),
    };

    private static int Apply(FOpcode opcode, int a, int b)
    {
        var (x, y) = (Int32BitsToSingle(a), Int32BitsToSingle(b));
        return opcode switch
        {
            FOpcode.ADD => unchecked(a + b),
            FOpcode.SUB => unchecked(a - b),
            FOpcode.MULT => unchecked(a * b),
            FOpcode.ADR => SingleToInt32Bits(x + y),
            FOpcode.SBR => SingleToInt32Bits(x - y),
            FOpcode.MULTR => SingleToInt32Bits(x * y),
            FOpcode.DIVR => SingleToInt32Bits(x / y),
            _ => opcode switch
            {
                FOpcode.EQU => a == b,
                FOpcode.NEQ => a != b,
                FOpcode.LSE => a <= b,
                FOpcode.LSS => a < b,
                FOpcode.GTE => a >= b,
                FOpcode.GTR => a > b,
                FOpcode.EQUR => x == y,
                FOpcode.NEQR => x != y,
                FOpcode.LSER => x <= y,
                FOpcode.LSSR => x < y,
                FOpcode.GTER => x >= y,
                _ => x > y,
            } ? 1 : 0,
        };
    }

    private int Load(ReadOnlySpan<byte> source, int top)
    {
        var words = Words(source.Length);
        _stack[top + words - 1] = 0;
        source.CopyTo(MemoryMarshal.AsBytes(_stack.AsSpan(top)));
        return top + words;
    }

    private int Store(Span<byte> target, int top)
    {
        top -= Words(target.Length);
        MemoryMarshal.AsBytes(_stack.AsSpan(top))[..target.Length].CopyTo(target);
        return top;
    }

    // The result takes the place of the arguments.
    private int CallFunction(int id, int bottom)
    {
        var function = module.Functions[id];
        var frame = MemoryMarshal.AsBytes(_stack.AsSpan(bottom));
        (functions[id] ?? throw new MissingMethodException($"'{function.Name}' is a C# method, which only a project can supply."))(frame);
        var size = function.Result == XModule.None ? 0 : module.Types[function.Result].Size;
        frame[size..XModule.Padded(size)].Clear();
        return bottom + Words(size);
    }

    private int React(in FInstruction instruction, Span<byte> ports, int top)
    {
        var (first, second, frame) = (instruction.Arg1, instruction.Arg2, reactions!.Frame);
        switch (instruction.Opcode)
        {
            case FOpcode.LOADE:
                return Load(reactions.Events.AsSpan(first, second), top);
            case FOpcode.LOADEI:
                return Load(reactions.Events.AsSpan(first + _stack[top - 1], second), top - 1);
            case FOpcode.LOADF:
                _stack[top] = reactions.Occurs[first] ? 1 : 0;
                return top + 1;
            case FOpcode.ALLOC:
                frame.Context.AsSpan(0, first).Clear();
                frame.Outputs.Clear();
                return top;
            case FOpcode.COPYS:
                return Store(frame.Context.AsSpan(second, first), top);
            case FOpcode.COPYR:
                frame.Outputs.Add((new XSlot(second, first), _stack[top - 1]));
                ports.Slice(_stack[top - 1], first).CopyTo(frame.Context.AsSpan(second));
                return top - 1;
            case FOpcode.COPYE:
                frame.Completion = _stack[top - 1];
                (frame.Completion < 0 ? [] : reactions.Events.AsSpan(frame.Completion, first))
                    .CopyTo(frame.Context.AsSpan(second));
                return top - 1;
            default:
                foreach (var (slot, address) in frame.Outputs)
                {
                    frame.Context.AsSpan(slot.Offset, slot.Size).CopyTo(ports[address..]);
                }

                return top;
        }
    }
}
