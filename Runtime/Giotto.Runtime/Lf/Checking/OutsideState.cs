using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Giotto.Lf.Checking;

/// <summary>
/// The part of a state that belongs to no process: the clock, and what was written to the device's memory.
/// It is unpacked only when a move uses it.
/// </summary>
internal sealed class OutsideState(StateSet parts)
{
    // An address and its byte.
    private const int CellSize = sizeof(uint) + 1;

    private static readonly int ClockSize = Unsafe.SizeOf<ClockState>();

    // Without its zeros, so that equal memories have equal bytes.
    private readonly SortedDictionary<uint, byte> _memory = [];
    private byte[] _buffer = [];
    private ClockState _clock;
    private int _entered = parts.Add(new byte[ClockSize]);
    private bool _isUnpacked;

    public ref ClockState Clock
    {
        get
        {
            Unpack();
            return ref _clock;
        }
    }

    public void Enter(int part)
    {
        _entered = part;
        Undo();
    }

    public void Undo() => _isUnpacked = false;

    /// <returns>The number of its part.</returns>
    public int Pack() => _isUnpacked ? Store() : _entered;

    public void Read(uint address, Span<byte> value)
    {
        Unpack();
        for (var index = 0; index < value.Length; index++)
        {
            value[index] = _memory.GetValueOrDefault(address + (uint)index);
        }
    }

    public void Write(uint address, ReadOnlySpan<byte> value)
    {
        Unpack();
        for (var index = 0; index < value.Length; index++)
        {
            _memory.Remove(address + (uint)index);
            if (value[index] != 0)
            {
                _memory.Add(address + (uint)index, value[index]);
            }
        }
    }

    private int Store()
    {
        var size = ClockSize + (CellSize * _memory.Count);
        _buffer = size <= _buffer.Length ? _buffer : new byte[2 * size];
        MemoryMarshal.Write(_buffer, _clock);
        var at = ClockSize;
        foreach (var (address, value) in _memory)
        {
            MemoryMarshal.Write(_buffer.AsSpan(at), address);
            _buffer[at + sizeof(uint)] = value;
            at += CellSize;
        }

        return parts.Add(_buffer.AsSpan(0, size));
    }

    private void Unpack()
    {
        if (_isUnpacked)
        {
            return;
        }

        var part = parts[_entered];
        _isUnpacked = true;
        _clock = MemoryMarshal.Read<ClockState>(part);
        _memory.Clear();
        for (part = part[ClockSize..]; !part.IsEmpty; part = part[CellSize..])
        {
            _memory[MemoryMarshal.Read<uint>(part)] = part[sizeof(uint)];
        }
    }
}
