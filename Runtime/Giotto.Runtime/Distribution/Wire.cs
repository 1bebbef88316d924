using System.Buffers.Binary;
using System.Numerics;

namespace Giotto.Distribution;

internal enum WireVersion : byte
{
    /// <summary>That of the first release, in which every value is text.</summary>
    Text = 1,

    /// <summary>A value is binary if its type allows it.</summary>
    Binary = 2,
}

/// <summary>What every message begins with.</summary>
internal readonly record struct Head(WireVersion Version, bool IsResults, Sender Sender);

/// <summary>The head and the tail of a message. docs/reference/distribution.md describes all of its bytes.</summary>
internal static class Wire
{
    /// <summary>Just under the 1 MiB that a NATS server takes by default.</summary>
    public const int LargestMessage = 1_000_000;

    public const int ChecksumSize = 4;

    private const int VersionShift = 56;
    private const int HighestBit = 0x80;

    private static ReadOnlySpan<byte> Magic => "GIO"u8;

    /// <summary>
    /// A random number for a start of a node. Those of the first release are positive, and it only compares them.
    /// So the highest byte of a negative one can tell, unseen by that release, which versions its node reads.
    /// </summary>
    public static long NewIncarnation(WireVersion newest) => newest == WireVersion.Text
        ? Random.Shared.NextInt64(1, long.MaxValue)
        : ((long)(HighestBit | (int)newest) << VersionShift) | Random.Shared.NextInt64(1L << VersionShift);

    /// <summary>Whether the node with this start number reads <see cref="WireVersion.Binary"/>.</summary>
    public static bool ReadsBinary(long incarnation) =>
        incarnation >>> VersionShift >= (HighestBit | (int)WireVersion.Binary);

    /// <summary>Empties the buffer, and begins a message in it.</summary>
    public static ByteBuffer Begin(ByteBuffer message, in Head head)
    {
        var sender = head.Sender;
        message.Length = 0;
        message.Bytes(Magic).Byte((byte)head.Version).Flag(head.IsResults);
        return message.Long(sender.Fingerprint).Int(sender.Node).Long(sender.Incarnation).Long(sender.Session);
    }

    /// <summary>Ends a message, and returns all of it.</summary>
    public static ReadOnlySpan<byte> Seal(ByteBuffer message) => message.Int((int)Checksum(message.Span)).Span;

    /// <returns>False if the message is oversized, damaged or of an unknown version.</returns>
    public static bool TryOpen(ReadOnlySpan<byte> whole, out Head head, out ReadOnlySpan<byte> body)
    {
        var isIntact = whole.Length is >= ChecksumSize and <= LargestMessage
            && BinaryPrimitives.ReadUInt32BigEndian(whole[^ChecksumSize..]) == Checksum(whole[..^ChecksumSize]);
        var bytes = new WireReader(isIntact ? whole[..^ChecksumSize] : []);
        bytes.Require(bytes.Bytes(Magic.Length).SequenceEqual(Magic));
        var version = (WireVersion)bytes.Tag((byte)WireVersion.Binary);
        var isResults = bytes.Flag();
        head = new Head(version, isResults, new Sender(bytes.Long(), bytes.Int(), bytes.Long(), bytes.Long()));
        body = bytes.Rest;
        return !bytes.HasFailed && version >= WireVersion.Text;
    }

    /// <summary>CRC-32C.</summary>
    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var item in bytes)
        {
            crc = BitOperations.Crc32C(crc, item);
        }

        return ~crc;
    }
}
