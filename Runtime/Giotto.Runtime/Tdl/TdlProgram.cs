using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>An instruction with the kind of its driver folded into the opcode.</summary>
internal enum Operation : byte
{
    Nothing,

    /// <summary>Driver, task.</summary>
    Terminate,

    /// <summary>Driver, port.</summary>
    Get,

    /// <summary>Driver, port.</summary>
    Update,

    /// <summary>Driver, port.</summary>
    Set,

    /// <summary>Driver.</summary>
    Assign,

    /// <summary>Driver, task. It stands for the release driver and the <c>schedule</c> after it.</summary>
    Release,

    /// <summary>Guard, address if false.</summary>
    If,

    /// <summary>Address.</summary>
    Jump,

    /// <summary>Mode, address.</summary>
    Switch,

    /// <summary>Address, delay.</summary>
    Future,
    Return,
}

internal readonly record struct DecodedInstruction(Operation Operation, Phase Phase, int First = 0, int Second = 0);

/// <summary>A module's E code in the form that the interpreter runs. Addresses are unchanged.</summary>
internal sealed class TdlProgram
{
    public TdlProgram(ECodeModule code)
    {
        Phases = ECode.Phases.Of(code);
        Instructions = [.. code.Code.Select((_, address) => Decode(code, address) with { Phase = Phases[address] })];
        Outputs = [.. code.Tasks.Select(task => task.Outputs.ToArray())];
        Starts = new int[code.Tasks.Count];
        foreach (var (id, driver) in code.Drivers.Index().Where(entry => entry.Item is StartDriver))
        {
            Starts[((StartDriver)driver).Task] = id;
        }

        Setters = [.. code.Ports.Select(port => port.Setter?.Driver ?? ECodeModule.None)];
        IsIdle = [.. code.Modes.Select(mode => mode.IsEmpty)];
        Lets = [.. code.Modes.Select(mode => mode.Invocations.ToDictionary(item => item.Task, item => mode.Period / item.Frequency))];
    }

    public Phase[] Phases { get; }

    public DecodedInstruction[] Instructions { get; }

    /// <summary>The output ports of each task.</summary>
    public int[][] Outputs { get; }

    /// <summary>The start driver of each task.</summary>
    public int[] Starts { get; }

    /// <summary>The set driver of each port, or -1.</summary>
    public int[] Setters { get; }

    /// <summary>For each mode, whether nothing ever happens in it.</summary>
    public bool[] IsIdle { get; }

    /// <summary>For each mode, the LET of each task that it invokes.</summary>
    public Dictionary<int, int>[] Lets { get; }

    private static DecodedInstruction Decode(ECodeModule code, int address)
    {
        var (opcode, first, second, third, _) = code.Code[address];
        return opcode switch
        {
            Opcode.Call => code.Drivers[first] switch
            {
                TerminateDriver terminate => new(Operation.Terminate, default, first, terminate.Task),
                GetDriver get => new(Operation.Get, default, first, get.Port),
                ActuatorDriver update => new(Operation.Update, default, first, update.Actuator),
                SetDriver set => new(Operation.Set, default, first, set.Port),
                ReleaseDriver => new(Operation.Release, default, first, code.Code[address + 1].Arg1),
                _ => new(Operation.Assign, default, first),
            },
            Opcode.If => new(Operation.If, default, first, third),
            Opcode.Jump => new(Operation.Jump, default, first),
            Opcode.Switch => new(Operation.Switch, default, first, code.Modes[first].Begin),
            Opcode.Future => new(Operation.Future, default, second, third),
            Opcode.Return => new(Operation.Return, default),
            _ => new(Operation.Nothing, default),
        };
    }
}
