namespace Giotto.XCode;

/// <summary>The E code of reactions. The numbers are those of the file format.</summary>
internal enum XOpcode : byte
{
    /// <summary>F code address.</summary>
    Call,

    /// <summary>Task, and its LET in microseconds as far as that is known. A <see cref="FutureTe"/> follows.</summary>
    Schedule,

    /// <summary>Address, event, count: a timing reaction. With the count 0 it runs in this instant.</summary>
    Future,

    /// <summary>Address, event, count: the termination of the task just scheduled. Without an event it is that of the scope.</summary>
    FutureTe,

    /// <summary>Address, event, count: the deactivation of the timing reactions to that address.</summary>
    FutureDe,

    /// <summary>F code address of a condition, address if it is false.</summary>
    If,

    /// <summary>Address.</summary>
    Jump,
    Return,

    /// <summary>Scope: adds it to the tree.</summary>
    Enter,

    /// <summary>Trigger: adds it to the queue of its scope.</summary>
    Arm,

    /// <summary>Port.</summary>
    Sample,
}

internal readonly record struct XInstruction(XOpcode Opcode, int Arg1 = 0, int Arg2 = 0, int Arg3 = 0, string Comment = "");

/// <summary>F code, with the names and numbers of the 2003 report. Those from 120 on are ours.</summary>
internal enum FOpcode : byte
{
    ADD = 0,
    SUB,
    MULT,
    INV = 4,
    NOT,
    ADR,
    SBR,
    MULTR,
    DIVR,
    INVR,
    EQU,
    NEQ,
    LSE,
    LSS,
    GTE,
    GTR,
    EQUR,
    NEQR,
    LSER,
    LSSR,
    GTER,
    GTRR,
    PUSH = 40,
    LOADP = 42,
    STOREP,
    LOADE,
    COPYR = 46,
    COPYS,
    COPYE,
    LOADF,
    JUMP = 60,
    CJUMP,
    RETURN,
    RETURNE,
    ALLOC = 80,
    DELETE,

    /// <summary>Turns an integer into a real.</summary>
    FLOAT = 120,

    /// <summary>Length, element size: turns an index into an offset, or faults.</summary>
    INDEX,

    /// <summary>As LOADP, plus an offset from the stack.</summary>
    LOADPI,

    /// <summary>As STOREP, plus an offset from under the value.</summary>
    STOREPI,

    /// <summary>As LOADE, plus an offset from the stack.</summary>
    LOADEI,

    /// <summary>Function, size of the arguments: calls C#.</summary>
    CALLX,
}

/// <summary>An instruction. One that can fault has its place in the source.</summary>
internal readonly record struct FInstruction(FOpcode Opcode, int Arg1 = 0, int Arg2 = 0, int Line = 0, int Column = 0);
