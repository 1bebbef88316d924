using Giotto.CompilerServices;

namespace Giotto.Lf;

internal enum ProcessState
{
    /// <summary>No process has this id.</summary>
    Free,
    Ready,

    /// <summary>For one of its offers.</summary>
    Waiting,

    /// <summary>At its END, for the processes that it created.</summary>
    Joining,

    /// <summary>A module's body, for the bodies of its imports.</summary>
    Importing,

    /// <summary>A module's body has ended. Its frame stays.</summary>
    Done,
}

/// <summary>What a stack holds before each frame.</summary>
internal struct FrameHeader
{
    public const int Size = 24;

    /// <summary>The address of the frame of the process around it in the text.</summary>
    public long Link;
    public int Code;

    /// <summary>Where it goes on when the process that it has called returns.</summary>
    public int Pc;

    /// <summary>The offset of the frame that called it, or 0.</summary>
    public int Caller;

    /// <summary>The live processes that it created.</summary>
    public int Children;
}

/// <summary>
/// A send or a receive that a process is ready for. Its message is at <paramref name="Offset"/> in the stack.
/// </summary>
[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 2)]
internal readonly record struct Offer(
    int Channel, int Symbol, bool Sends, bool Examines, int Offset, int Size, int Index, int Site);

/// <summary>An offer in a queue. The queue is a ring, whose head is a waiter without a process.</summary>
internal sealed class Waiter
{
    public Offer Offer;

    public Waiter(LfProcess? process) => (Process, Next, Previous) = (process!, this, this);

    public LfProcess Process { get; }

    public Waiter Next { get; private set; }

    private Waiter Previous { get; set; }

    public void Join(Waiter queue)
    {
        Next = queue;
        Previous = queue.Previous;
        Previous.Next = queue.Previous = this;
    }

    public void Leave() => (Previous.Next, Next.Previous) = (Next, Previous);
}
