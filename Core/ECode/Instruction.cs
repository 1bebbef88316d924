namespace Giotto.ECode;

/// <summary>The numbers are those of the file format.</summary>
internal enum Opcode : byte
{
    Nop,

    /// <summary>0, address, delay.</summary>
    Future,

    /// <summary>Driver.</summary>
    Call,

    /// <summary>Task.</summary>
    Schedule,

    /// <summary>Guard, address if true, address if false.</summary>
    If,

    /// <summary>Address.</summary>
    Jump,
    Return,

    /// <summary>Mode.</summary>
    Switch,
}

internal readonly record struct Instruction(
    Opcode Opcode, int Arg1 = ECodeModule.None, int Arg2 = ECodeModule.None, int Arg3 = ECodeModule.None, string Comment = "");
