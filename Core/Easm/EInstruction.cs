namespace Giotto.Easm;

/// <summary>The numbers are those of the E machine report's appendix, and of the file format.</summary>
internal enum EOpcode : byte
{
    Nop,
    Emp,
    Des,
    Com,
    Red,
    Wrt,
    Prd,
    Cmp,
    Jmp,
    Imp,
    Set,
    Ret,
    Cal,
    Pol,
    Snd,
    Trm,
    Psh,
    Pop,
    Add,
    Neq,
}

internal enum OperandKind
{
    Signal,

    /// <summary>The signal that a completion emits. It may be left out.</summary>
    Emitted,
    Function,
    Label,

    /// <summary>An integer from 0 up.</summary>
    Natural,
    Integer,
}

/// <summary>
/// An instruction, with the line and column of its source. An argument that is left out is -1.
/// A <c>psh</c> of a label has 1 as its second, which tells the verifier a return address from a count that was left behind.
/// </summary>
internal readonly record struct EInstruction(EOpcode Opcode, int Arg1, int Arg2, int Arg3, int Line, int Column)
{
    public int this[int index] => index == 0 ? Arg1 : index == 1 ? Arg2 : Arg3;

    /// <summary>The function that it calls or terminates, or -1.</summary>
    public int Function => Array.IndexOf(Opcode.Operands(), OperandKind.Function) is >= 0 and var index ? this[index] : EModule.None;
}

internal static class Opcodes
{
    public static IEnumerable<EOpcode> All => Enumerable.Range(0, (int)EOpcode.Neq + 1).Select(number => (EOpcode)number);

    public static string Mnemonic(this EOpcode opcode) => opcode.ToString().ToLowerInvariant();

    public static bool IsScheduled(this EOpcode opcode) => opcode is EOpcode.Cal or EOpcode.Pol or EOpcode.Snd;

    public static OperandKind[] Operands(this EOpcode opcode) => opcode switch
    {
        EOpcode.Emp or EOpcode.Des => [OperandKind.Signal, OperandKind.Label],
        EOpcode.Com or EOpcode.Red or EOpcode.Wrt or EOpcode.Prd => [OperandKind.Function],
        EOpcode.Cmp or EOpcode.Jmp => [OperandKind.Label],
        EOpcode.Imp or EOpcode.Psh => [OperandKind.Natural],
        EOpcode.Set => [OperandKind.Natural, OperandKind.Label],
        EOpcode.Cal or EOpcode.Pol or EOpcode.Snd => [OperandKind.Signal, OperandKind.Function, OperandKind.Emitted],
        EOpcode.Trm => [OperandKind.Signal, OperandKind.Function],
        EOpcode.Add or EOpcode.Neq => [OperandKind.Integer],
        _ => [],
    };

    /// <summary>Whether it looks at the top of the stack.</summary>
    public static bool NeedsValue(this EOpcode opcode) =>
        opcode is EOpcode.Emp or EOpcode.Des or EOpcode.Cmp or EOpcode.Trm or EOpcode.Pop or EOpcode.Add or EOpcode.Neq || opcode.IsScheduled();
}
