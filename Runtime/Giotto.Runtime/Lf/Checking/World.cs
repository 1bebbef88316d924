using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.CompilerServices;

namespace Giotto.Lf.Checking;

/// <summary>How many actions make one step of the search. The letters are those that a schedule begins with.</summary>
internal enum Grain
{
    /// <summary>A process runs on to what another could observe. Reading a shared port does not count as that.</summary>
    Coarse = 'c',

    /// <summary>The same, but reading a shared port counts.</summary>
    Ports = 'p',

    /// <summary>No reduction: each action is a step.</summary>
    Actions = 'a',
}

/// <summary>
/// One state of a program, and the engine that takes it to another.
/// A state is a list of numbers: one for the clock and the device's
/// memory, and one for each process. Each stands for bytes that are stored once, however many states have them.
/// A process is unpacked only when a step changes it. This part packs and unpacks; the other finds and makes the moves.
/// </summary>
internal sealed partial class World : Engine
{
    public const int MostProcesses = 4_096;

    private static readonly int HeadSize = Unsafe.SizeOf<Head>();
    private static readonly int OfferSize = Unsafe.SizeOf<Offer>();

    private readonly List<LfProcess> _pool = [];
    private readonly List<int> _unpacked = [];
    private readonly bool[] _isUnpacked = new bool[MostProcesses];

    // For each process the number of its part plus 1, or 0 if there is none.
    private readonly int[] _numbers = new int[MostProcesses];
    private readonly byte[] _state = new byte[5 * (MostProcesses + 1)];
    private byte[] _buffer = new byte[256];
    private int _entered;
    private int _count;

    public World(IEnumerable<LfDefinition> modules, Grain grain, ClockModel clock, IEnumerable<string> ranges)
        : base(modules)
    {
        Grain = grain;
        IsChecking = true;
        PausesAtPorts = grain != Grain.Coarse;
        _inputs = new Inputs(Modules, ranges);
        Clock = new Clock(this, clock);
        Outside = new OutsideState(Parts);
    }

    public Grain Grain { get; }

    public Clock Clock { get; }

    public OutsideState Outside { get; }

    public StateSet Parts { get; } = new();

    protected override int ProcessCount => _count;

    public void Enter(ReadOnlySpan<byte> state)
    {
        Undo();
        var at = 0;
        Outside.Enter(ReadNumber(state, ref at));
        Array.Clear(_numbers, 0, _entered);
        for (_entered = 0; at < state.Length; _entered++)
        {
            _numbers[_entered] = ReadNumber(state, ref at);
        }

        _count = _entered;
        Choices.Begin(0);
    }

    /// <summary>Goes back to the state that was entered.</summary>
    public void Undo()
    {
        foreach (var id in _unpacked)
        {
            _isUnpacked[id] = false;
        }

        _unpacked.Clear();
        _ready.Clear();
        Woken.Clear();
        _count = _entered;
        Outside.Undo();
    }

    /// <summary>The current state. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Pack()
    {
        var (state, at) = (_state, 0);
        WriteNumber(state, ref at, Outside.Pack());
        var end = at;
        for (var id = 0; id < _count; id++)
        {
            var number = _isUnpacked[id] ? Pack(_pool[id]) : _numbers[id];
            WriteNumber(state, ref at, number);
            end = number == 0 ? end : at;
        }

        return state.AsSpan(0, end);
    }

    public override LfProcess ProcessAt(int id)
    {
        while (_pool.Count <= id)
        {
            _pool.Add(CreateProcess(_pool.Count) ?? throw new SearchLimitException("its processes need too much memory"));
        }

        if (!_isUnpacked[id])
        {
            _isUnpacked[id] = true;
            _unpacked.Add(id);
            Unpack(_pool[id], _numbers[id]);
        }

        return _pool[id];
    }

    public override ReadOnlySpan<byte> MemoryAt(long address) => (int)(address >> 32) is var id && _isUnpacked[id]
        ? _pool[id].Stack.AsSpan((int)address)
        : StackOf(Parts[_numbers[id] - 1])[(int)address..];

    // The lowest free id and the lowest free channel are taken, so that a program with
    // bounded needs has finitely many states.
    public override LfProcess? Spawn()
    {
        var id = 0;
        while (id < _count && (_isUnpacked[id] ? _pool[id].State != ProcessState.Free : _numbers[id] != 0))
        {
            id++;
        }

        _count = id < MostProcesses
            ? Math.Max(_count, id + 1)
            : throw new SearchLimitException($"it has more than {Text.Wording.Number(MostProcesses)} processes at once");
        return ProcessAt(id);
    }

    public override void Retire(LfProcess process) => process.State = ProcessState.Free;

    public override int NewChannel(int symbols)
    {
        Array.Clear(_marks);
        MarkChannels(_marks);
        var channel = Array.IndexOf(_marks, false, LfFacts.Time + 1);
        if (channel == _marks.Length - 1)
        {
            _marks = new bool[2 * _marks.Length];
            _firstSenders = new int[_marks.Length];
        }

        return channel;
    }

    private static Head HeadOf(ReadOnlySpan<byte> part) => MemoryMarshal.Read<Head>(part);

    private static ReadOnlySpan<Offer> OffersOf(ReadOnlySpan<byte> part) =>
        MemoryMarshal.Cast<byte, Offer>(part.Slice(HeadSize, HeadOf(part).OfferCount * OfferSize));

    private static ReadOnlySpan<byte> StackOf(ReadOnlySpan<byte> part) =>
        part[(HeadSize + (HeadOf(part).OfferCount * OfferSize))..];

    // Seven bits to a byte.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteNumber(byte[] bytes, ref int at, int number)
    {
        for (; number >= 0x80; number >>= 7)
        {
            bytes[at++] = (byte)(number | 0x80);
        }

        bytes[at++] = (byte)number;
    }

    private static int ReadNumber(ReadOnlySpan<byte> bytes, ref int at)
    {
        for (var (number, shift) = (0, 0); ; shift += 7)
        {
            number |= (bytes[at] & 0x7F) << shift;
            if (bytes[at++] < 0x80)
            {
                return number;
            }
        }
    }

    private Span<byte> Buffer(int size) =>
        (_buffer = size <= _buffer.Length ? _buffer : new byte[2 * size]).AsSpan(0, size);

    private int Pack(LfProcess process)
    {
        if (process.State == ProcessState.Free)
        {
            return 0;
        }

        var (count, top) = (process.OfferCount, process.Top);
        var part = Buffer(HeadSize + (count * OfferSize) + top);
        var selects = process.Selects && process.State == ProcessState.Waiting;
        MemoryMarshal.Write(part, new Head(
            process.Parent, process.Pc, process.Base, process.Site, process.Chosen, count, (short)process.State, process.IsStarting, selects));
        for (var index = 0; index < count; index++)
        {
            MemoryMarshal.Write(part[(HeadSize + (index * OfferSize))..], process.Waiters[index].Offer);
        }

        process.Stack.AsSpan(0, top).CopyTo(part[^top..]);
        return Parts.Add(part) + 1;
    }

    private void Unpack(LfProcess process, int number)
    {
        process.State = ProcessState.Free;
        process.OfferCount = 0;
        process.Site = NoSite;
        if (number > 0)
        {
            var part = Parts[number - 1];
            var head = HeadOf(part);
            process.Parent = head.Parent;
            process.Pc = head.Pc;
            process.Base = head.Base;
            process.Site = head.Site;
            process.Chosen = head.Chosen;
            process.State = (ProcessState)head.State;
            process.IsStarting = head.IsStarting;
            process.Selects = head.Selects;
            foreach (ref readonly var offer in OffersOf(part))
            {
                process.AddOffer(offer);
            }

            var stack = StackOf(part);
            stack.CopyTo(process.Reserve(stack.Length) ? process.Stack : throw new SearchLimitException("its processes need too much memory"));
            process.Code = Codes[process.HeaderAt(process.Base).Code];
        }
    }

    /// <summary>What a process is besides its offers and its stack. It has no padding, whose bytes could differ.</summary>
    private readonly record struct Head(
        long Parent,
        int Pc,
        int Base,
        int Site,
        int Chosen,
        int OfferCount,
        short State,
        bool IsStarting,
        bool Selects);
}
