using System.Numerics;
using System.Runtime.InteropServices;

namespace Giotto.Lf.Checking;

/// <summary>
/// Distinct strings of bytes, numbered as they are added.
/// They are compared whole, so no two states are ever taken for one.
/// </summary>
internal sealed class StateSet
{
    private const int ChunkBits = 20;
    private const int LengthBits = 29;

    private readonly List<byte[]> _chunks = [[]];

    // The chunk, offset and length of each.
    private readonly PagedList<long> _places = new();

    // Open addressing. A slot holds a number plus 1, and above that as much of its hash as
    // there is room for, which spares most comparisons.
    private uint[] _slots = new uint[1 << 10];
    private int _used;
    private long _chunkBytes;

    public int Count => _places.Count;

    public long Bytes => _chunkBytes + (8L * Count) + (4L * _slots.Length);

    public ReadOnlySpan<byte> this[int number]
    {
        get
        {
            var place = _places[number];
            var (offset, length) =
                ((int)(place >> LengthBits) & ((1 << ChunkBits) - 1), (int)place & ((1 << LengthBits) - 1));
            return _chunks[(int)(place >>> (ChunkBits + LengthBits))].AsSpan(offset, length);
        }
    }

    /// <returns>Its number, which for a new one is the <see cref="Count"/> before.</returns>
    public int Add(ReadOnlySpan<byte> bytes)
    {
        var (hash, mask) = (Hash(bytes), (uint)_slots.Length - 1);
        var slot = hash & mask;
        for (; _slots[slot] is > 0 and var entry; slot = (slot + 1) & mask)
        {
            if (((entry ^ hash) & ~mask) == 0 && this[(int)(entry & mask) - 1].SequenceEqual(bytes))
            {
                return (int)(entry & mask) - 1;
            }
        }

        Store(bytes);
        _slots[slot] = (hash & ~mask) | (uint)Count;
        if (Count > _slots.Length / 4 * 3)
        {
            Grow();
        }

        return Count - 1;
    }

    private static uint Hash(ReadOnlySpan<byte> bytes)
    {
        var hash = (uint)bytes.Length;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            hash = BitOperations.Crc32C(hash, MemoryMarshal.Read<ulong>(bytes));
        }

        foreach (var item in bytes)
        {
            hash = BitOperations.Crc32C(hash, item);
        }

        return (uint)((hash * 0x9E3779B97F4A7C15) >> 32);
    }

    private void Store(ReadOnlySpan<byte> bytes)
    {
        if (_used + bytes.Length > _chunks[^1].Length || _used >= 1 << ChunkBits)
        {
            _chunks.Add(GC.AllocateUninitializedArray<byte>(Math.Max(bytes.Length, Math.Clamp(4 * _chunks[^1].Length, 1 << 12, 1 << ChunkBits))));
            _used = 0;
            _chunkBytes = _chunkBytes + _chunks[^1].Length;
        }

        bytes.CopyTo(_chunks[^1].AsSpan(_used));
        _places.Add(
            ((long)(_chunks.Count - 1) << (ChunkBits + LengthBits)) | ((long)_used << LengthBits) | (uint)bytes.Length);
        _used += bytes.Length;
    }

    private void Grow()
    {
        _slots = new uint[2 * _slots.Length];
        var mask = (uint)_slots.Length - 1;
        for (var number = 0; number < Count; number++)
        {
            var hash = Hash(this[number]);
            var slot = hash & mask;
            while (_slots[slot] != 0)
            {
                slot = (slot + 1) & mask;
            }

            _slots[slot] = (hash & ~mask) | (uint)(number + 1);
        }
    }
}

/// <summary>A list that grows without copying, and so without twice its memory.</summary>
internal sealed class PagedList<T>
{
    private const int PageBits = 13;

    private readonly List<T[]> _pages = [];

    public int Count { get; private set; }

    public T this[int index] => _pages[index >> PageBits][index & ((1 << PageBits) - 1)];

    public void Add(T item)
    {
        if (Count >> PageBits == _pages.Count)
        {
            _pages.Add(new T[1 << PageBits]);
        }

        _pages[^1][Count++ & ((1 << PageBits) - 1)] = item;
    }
}
