using System.Runtime.InteropServices;
using Giotto.CompilerServices;

namespace Giotto.Isolation;

/// <summary>
/// Puts the values of ports into records, for one thread at a time. Both sides run the same program, so a value
/// crosses as its memory. One that holds a reference crosses as its text in a trace.
/// </summary>
internal sealed class PortCodec
{
    /// <summary>The room, in one snapshot or one feed, for all values that hold references.</summary>
    public const int TextRoom = 1 << 23;

    private readonly ValueText _text = new();

    /// <summary>The bytes for these ports, where each has <paramref name="overhead"/> beside its value.</summary>
    public static long RoomFor(IEnumerable<Port?> ports, int overhead)
    {
        var room = 0L;
        var hasText = false;
        foreach (var port in ports)
        {
            room += overhead + sizeof(int) + RecordWriter.Padded(port is null ? 0 : port.Memory.Length);
            hasText |= port is { HoldsReferences: true };
        }

        return room + (hasText ? TextRoom : 0);
    }

    public void Write(Port port, ref RecordWriter record)
    {
        if (!port.HoldsReferences)
        {
            record.Bytes(port.Memory);
        }
        else if (port is Port<string> text)
        {
            record.Text(text.Value);
        }
        else
        {
            _text.BeginWriting();
            port.Transfer(_text);
            record.Bytes(MemoryMarshal.AsBytes(_text.Written));
        }
    }

    /// <exception cref="GiottoException">The record holds no such value.</exception>
    public void Read(Port port, ref RecordReader record)
    {
        if (port is Port<string?> text)
        {
            text.Value = record.Text();
        }
        else if (!TryRead(port, record.Bytes()))
        {
            throw IsolationErrors.Damaged();
        }
    }

    private bool TryRead(Port port, ReadOnlySpan<byte> bytes)
    {
        if (!port.HoldsReferences)
        {
            return bytes.Length == port.Memory.Length && bytes.TryCopyTo(port.Memory);
        }

        _text.BeginReading(MemoryMarshal.Cast<byte, char>(bytes));
        port.Transfer(_text);
        return _text.IsReadWhole;
    }
}
