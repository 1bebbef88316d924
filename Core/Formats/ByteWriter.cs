using System.Text;

namespace Giotto.ECode;

/// <summary>Writes the primitives of the file format: big-endian integers, zero-terminated text and counted lists.</summary>
internal sealed class ByteWriter
{
    private readonly List<byte> _bytes = [];

    public byte[] ToArray() => [.. _bytes];

    /// <summary>The bytes, and then their checksum.</summary>
    public byte[] Seal() => Int(Fnv.Checksum(ToArray())).ToArray();

    public ByteWriter Byte(byte value)
    {
        _bytes.Add(value);
        return this;
    }

    public ByteWriter Flag(bool value) => Byte(value ? (byte)1 : (byte)0);

    public ByteWriter Int(int value) => Byte((byte)(value >> 24)).Byte((byte)(value >> 16)).Byte((byte)(value >> 8)).Byte((byte)value);

    public ByteWriter Long(long value) => Int((int)(value >> 32)).Int((int)value);

    public ByteWriter Characters(string value)
    {
        _bytes.AddRange(Encoding.UTF8.GetBytes(value));
        return this;
    }

    public ByteWriter Text(string value) => Characters(value).Byte(0);

    /// <summary>Writes bytes with their count in front, so that a reader can pass over them.</summary>
    public ByteWriter Block(Action<ByteWriter> write)
    {
        var block = new ByteWriter();
        write(block);
        Int(block._bytes.Count);
        _bytes.AddRange(block._bytes);
        return this;
    }

    public ByteWriter List<T>(IReadOnlyList<T> items, Func<T, ByteWriter> write)
    {
        Int(items.Count);
        foreach (var item in items)
        {
            write(item);
        }

        return this;
    }
}
