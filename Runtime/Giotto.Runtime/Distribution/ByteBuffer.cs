using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Giotto.Distribution;

/// <summary>Bytes of a message. It is used again and again, and allocates only to grow.</summary>
internal sealed class ByteBuffer(int capacity = 256)
{
    private const int MostDigits = 20;

    private byte[] _bytes = new byte[capacity];

    /// <summary>It may be set to less, which drops the rest.</summary>
    public int Length { get; set; }

    public Span<byte> Span => _bytes.AsSpan(0, Length);

    /// <summary>Adds bytes for the caller to fill.</summary>
    public Span<byte> Extend(int count)
    {
        var start = Length;
        Length = checked(start + count);
        if (Length > _bytes.Length)
        {
            Array.Resize(ref _bytes, (int)Math.Min(Array.MaxLength, Length + (Length / 4L)));
        }

        return _bytes.AsSpan(start, count);
    }

    public ByteBuffer Bytes(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Extend(bytes.Length));
        return this;
    }

    public ByteBuffer Byte(byte value)
    {
        Extend(1)[0] = value;
        return this;
    }

    public ByteBuffer Flag(bool value) => Byte(value ? (byte)1 : (byte)0);

    public ByteBuffer Int(int value)
    {
        BinaryPrimitives.WriteInt32BigEndian(Extend(sizeof(int)), value);
        return this;
    }

    public ByteBuffer Long(long value)
    {
        BinaryPrimitives.WriteInt64BigEndian(Extend(sizeof(long)), value);
        return this;
    }

    public ByteBuffer Utf8(ReadOnlySpan<char> text)
    {
        Encoding.UTF8.GetBytes(text, Extend(Encoding.UTF8.GetByteCount(text)));
        return this;
    }

    /// <summary>A number in decimal.</summary>
    public ByteBuffer Digits(long value)
    {
        value.TryFormat(Extend(MostDigits), out var written, default, CultureInfo.InvariantCulture);
        Length -= MostDigits - written;
        return this;
    }
}
