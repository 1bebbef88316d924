using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.Lf;

namespace Giotto.CompilerServices;

/// <summary>
/// A module's body or a created process, with the frames of the processes that it calls on a stack of bytes.
/// No variable is shared, so
/// a reference to one is an offset in that stack. Ports are, so a port's address also names the process.
/// For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class LfProcess
{
    /// <summary>The offset of the first frame.</summary>
    internal const int Root = FrameHeader.Size;

    private readonly Engine _engine;
    private LinkedCode? _prepared;

    internal LfProcess(Engine engine, int id) => (_engine, Id, Waiters) = (engine, id, [new Waiter(this)]);

    /// <summary>Where the current process goes on.</summary>
    public int Pc { get; set; }

    /// <summary>The work that it may do before it must let others run. A unit is about a nanosecond.</summary>
    public int Fuel { get; set; }

    internal int Id { get; }

    internal byte[] Stack { get; private set; } = [];

    /// <summary>The offset of the current frame.</summary>
    internal int Base { get; set; }

    internal int Top => Base + Code.Process.FrameSize;

    internal LinkedCode Code { get; set; } = null!;

    internal ProcessState State { get; set; }

    /// <summary>The address of the frame that created it. A module has none, and 0.</summary>
    internal long Parent { get; set; }

    /// <summary>Whether it is a module's body that has neither ended nor waited, and so holds its importers back.</summary>
    internal bool IsStarting { get; set; }

    /// <summary>The id of the site at which it waits or pauses.</summary>
    internal int Site { get; set; }

    /// <summary>The frame of the current process.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Frame<T>()
        where T : unmanaged => ref At<T>(Base);

    /// <summary>The frame of the module, for a process that runs on the stack of its body.</summary>
    public ref T Module<T>()
        where T : unmanaged => ref At<T>(Root);

    /// <summary>What a reference refers to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T At<T>(int offset)
        where T : unmanaged => ref Unsafe.As<byte, T>(ref Stack[offset]);

    /// <summary>The reference to a variable on this stack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OffsetOf<T>(ref T variable)
        where T : unmanaged =>
            (int)Unsafe.ByteOffset(
                ref MemoryMarshal.GetArrayDataReference(Stack),
                ref Unsafe.As<T, byte>(ref variable));

    /// <summary>The address of the frame that lies so many processes further out in the text.</summary>
    public long Outer(int levels)
    {
        var address = Engine.Address(Id, Base);
        for (; levels > 0; levels--)
        {
            address = MemoryMarshal.Read<FrameHeader>(_engine.MemoryAt(address - FrameHeader.Size)).Link;
        }

        return address;
    }

    /// <summary>The address of the frame of an import, or with -1 of the own module.</summary>
    public long Globals(int import) => Engine.Address(Code.Module.Import(import).Index, Root);

    /// <summary>The address in a reference to a port, which may be in the frame of another process.</summary>
    public long Reference(long address) => MemoryMarshal.Read<long>(_engine.MemoryAt(address));

    /// <summary>Makes a frame for a call, and returns it for the arguments. The stack may move.</summary>
    public ref T Prepare<T>(int import, int id, long link, int site)
        where T : unmanaged
    {
        _prepared = Code.Module.Import(import).Processes[id];
        Push(_prepared, Top + FrameHeader.Size, Base, link, site);
        return ref At<T>(Top + FrameHeader.Size);
    }

    /// <summary>Enters the prepared frame.</summary>
    public void Call()
    {
        HeaderAt(Base).Pc = Pc;
        Base = Top + FrameHeader.Size;
        Code = _prepared!;
        Pc = 0;
    }

    /// <summary>
    /// Enters the prepared frame and runs it to its end, for a guard's condition, which calls only what never waits.
    /// </summary>
    public void CallAtOnce(int site)
    {
        const int MostWork = 200_000_000;
        var (frame, fuel) = (Base, Fuel);
        Call();
        for (Fuel = MostWork; Base != frame; Fuel -= Engine.ActionCost)
        {
            if (Fuel <= 0)
            {
                Base = frame;
                Code = _engine.Codes[HeaderAt(frame).Code];
                throw new LfTrap(site, "runs too long for the condition of a guard");
            }

            Code.Run(this);
        }

        Fuel = fuel;
    }

    /// <summary>Creates a process, and returns its frame for the arguments.</summary>
    public ref T Create<T>(int import, int id, long link, int site)
        where T : unmanaged
    {
        const int Cost = 5 * Engine.ActionCost;
        var child = _engine.Spawn() ?? throw OutOfMemory(site);
        child.Start(Code.Module.Import(import).Processes[id], link, site);
        child.Parent = Engine.Address(Id, Base);
        HeaderAt(Base).Children++;
        Fuel -= Cost;
        _engine.MakeReady(child);
        return ref child.At<T>(Root);
    }

    /// <summary>
    /// Ends the current process once all that it created have ended. Until then it waits, and comes here again.
    /// </summary>
    public void End(int site)
    {
        var header = HeaderAt(Base);
        if (Base == Root && Parent == 0)
        {
            Wait(ProcessState.Done, site);
        }
        else if (header.Children > 0)
        {
            Wait(ProcessState.Joining, site);
        }
        else if (Base > Root)
        {
            ref var caller = ref HeaderAt(Base = header.Caller);
            Code = _engine.Codes[caller.Code];
            Pc = caller.Pc;
            caller.Pc = 0;
        }
        else
        {
            var parent = _engine.ProcessAt((int)(Parent >> 32));
            if (--parent.HeaderAt((int)Parent).Children == 0
                && parent.State == ProcessState.Joining
                && parent.Base == (int)Parent)
            {
                _engine.MakeReady(parent);
            }

            _engine.Retire(this);
        }
    }

    internal ref FrameHeader HeaderAt(int frame) => ref At<FrameHeader>(frame - FrameHeader.Size);

    internal void Start(LinkedCode code, long link, int site)
    {
        Push(code, Root, 0, link, site);
        Code = code;
        Base = Root;
        Pc = 0;
        Parent = 0;
        OfferCount = 0;
        IsStarting = false;
        Chosen = 0;
    }

    /// <returns>False if the engine has no memory left.</returns>
    internal bool Reserve(int size)
    {
        var length = Math.Max(size, Stack.Length + (Stack.Length / 2));
        if (size > Stack.Length && _engine.Charge(length - Stack.Length))
        {
            var old = Stack;
            old.CopyTo(Stack = new byte[length], 0);
        }

        return size <= Stack.Length;
    }

    private static LfTrap OutOfMemory(int site) =>
        new(site, $"needs more than the {Engine.MostMemory >> 20} MiB that all processes may take. Look for calls or CREATEs without end");

    private void Push(LinkedCode code, int frame, int caller, long link, int site)
    {
        if (frame + code.Process.FrameSize > Stack.Length && !Reserve(frame + code.Process.FrameSize))
        {
            throw OutOfMemory(site);
        }

        Stack.AsSpan(frame, code.Process.FrameSize).Clear();
        HeaderAt(frame) = new FrameHeader { Code = code.Id, Caller = caller, Link = link };
    }

    private void Wait(ProcessState state, int site)
    {
        State = state;
        Site = site;
        if (IsStarting)
        {
            _engine.Settle(this);
        }
    }
}
