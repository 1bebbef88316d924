namespace Giotto.Isolation;

/// <summary>A part of a <see cref="SharedFile"/>. Every access is checked against a length that is ours alone.</summary>
internal readonly unsafe struct SharedBlock(byte* start, int length)
{
    /// <summary>What different threads write stays this far apart.</summary>
    public const int CacheLine = 128;

    private const int Page = 4096;

    public int Length => length;

    public Span<byte> Bytes(int offset, int count) => new Span<byte>(start, length).Slice(offset, count);

    /// <summary>A word for both sides to synchronise on. It has 32 bits, which no processor tears.</summary>
    public ref int Word(int offset)
    {
        _ = Bytes(offset, sizeof(int));
        return ref *(int*)(start + offset);
    }

    /// <summary>Has the system map these pages now, and not in the middle of an instant.</summary>
    public void Touch(int offset, int count)
    {
        for (var at = offset; at < offset + count; at += Page)
        {
            _ = Volatile.Read(ref Word(at));
        }
    }
}
