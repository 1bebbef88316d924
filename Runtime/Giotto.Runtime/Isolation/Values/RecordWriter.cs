using System.Runtime.InteropServices;

namespace Giotto.Isolation;

/// <summary>
/// Writes the fields of a record. What does not fit is only counted, so a writer without room measures a record.
/// </summary>
internal ref struct RecordWriter(Span<byte> room)
{
    /// <summary>The length that stands for null.</summary>
    public const int Absent = -1;

    private readonly Span<byte> _room = room;

    public long Length { get; private set; }

    public readonly bool Fits => Length <= _room.Length;

    /// <summary>Every field begins at a multiple of 4, so that characters can be read in their place.</summary>
    public static long Padded(int length) => (length + 3L) & ~3L;

    public void Int(int value) => Put(MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in value)));

    public void Long(long value) => Put(MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in value)));

    public void Bytes(scoped ReadOnlySpan<byte> bytes)
    {
        Int(bytes.Length);
        Put(bytes);
    }

    public void Text(string? text)
    {
        if (text is null)
        {
            Int(Absent);
        }
        else
        {
            Bytes(MemoryMarshal.AsBytes(text.AsSpan()));
        }
    }

    private void Put(scoped ReadOnlySpan<byte> bytes)
    {
        var start = Length;
        Length += Padded(bytes.Length);
        if (Fits)
        {
            bytes.CopyTo(_room[(int)start..]);
        }
    }
}
