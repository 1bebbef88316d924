using System.Buffers.Binary;
using System.Numerics;
using Giotto.CompilerServices;
using Giotto.ECode;

namespace Giotto.Distribution;

/// <summary>The bytes of messages, which docs/distribution.md describes.</summary>
internal static class Wire
{
    /// <summary>Just under the 1 MiB that a NATS server takes by default.</summary>
    public const int LargestMessage = 1_000_000;

    private const int Magic = ('G' << 24) | ('I' << 16) | ('O' << 8) | Version;
    private const int Version = 1;
    private const int ChecksumSize = 4;

    public static byte[] Write(Message message)
    {
        var bytes = new ByteWriter();
        var sender = message.Sender;
        bytes.Int(Magic).Flag(message is Results);
        bytes.Long(sender.Fingerprint).Int(sender.Node).Long(sender.Incarnation).Long(sender.Session);
        _ = message is Results results ? Write(bytes, results) : Write(bytes, (Status)message);
        var whole = bytes.Int(0).ToArray();
        BinaryPrimitives.WriteUInt32BigEndian(whole.AsSpan(^ChecksumSize), Checksum(whole.AsSpan(..^ChecksumSize)));
        return whole;
    }

    /// <summary>A status whose texts are cut short, if it would otherwise be too large for the bus.</summary>
    public static byte[] WriteWithin(Status status, int limit)
    {
        const int MostBytesOfACharacter = 3;
        var whole = Write(status);
        if (whole.Length <= limit)
        {
            return whole;
        }

        var bare = status with { Text = "", Missing = "" };
        var room = (limit - Write(bare).Length) / MostBytesOfACharacter;
        return Write(bare with { Text = status.Text[..Math.Clamp(room, 0, status.Text.Length)] });
    }

    /// <summary>The message, or null if it is oversized, malformed or of another version.</summary>
    public static Message? Read(byte[] whole)
    {
        if (whole.Length is < ChecksumSize or > LargestMessage
            || BinaryPrimitives.ReadUInt32BigEndian(whole.AsSpan(^ChecksumSize)) != Checksum(whole.AsSpan(..^ChecksumSize)))
        {
            return null;
        }

        try
        {
            var bytes = new ByteReader(whole);
            var magic = bytes.Int();
            var isResults = bytes.Flag();
            var sender = new Sender(bytes.Long(), bytes.Int(), bytes.Long(), bytes.Long());
            Message message = isResults ? ReadResults(bytes, sender) : ReadStatus(bytes, sender);
            _ = bytes.Int();
            return magic == Magic && bytes.AtEnd ? message : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>A value's text, in brackets. There a string is exact even if it is null or half a surrogate pair.</summary>
    public static string Encode(ValueText text, Action<ValueText> transfer)
    {
        text.BeginWriting(isForNodes: true);
        Bracket(text, transfer);
        return text.Written.ToString();
    }

    /// <returns>False if the value could not be read.</returns>
    public static bool Decode(string value, ValueText text, Action<ValueText> transfer)
    {
        text.BeginReading(value);
        Bracket(text, transfer);
        return text.IsReadWhole;
    }

    /// <summary>CRC-32C.</summary>
    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        foreach (var item in bytes)
        {
            crc = BitOperations.Crc32C(crc, item);
        }

        return ~crc;
    }

    private static void Bracket(ValueText text, Action<ValueText> transfer)
    {
        text.Open('[');
        transfer(text);
        text.Close(']');
    }

    private static ByteWriter Write(ByteWriter bytes, Results results) => bytes
        .Long(results.Sequence).Long(results.SentAt)
        .List(results.Items, item => bytes.Int(item.Task).Long(item.Horizon).Long(item.Time).List(item.Values, bytes.Text));

    private static Results ReadResults(ByteReader bytes, Sender sender)
    {
        Result ReadResult() => new(bytes.Int(), bytes.Long(), bytes.Long(), [.. bytes.List(bytes.Text)]);
        return new Results(sender, bytes.Long(), bytes.Long(), bytes.List(ReadResult));
    }

    private static ByteWriter Write(ByteWriter bytes, Status status) => bytes
        .Byte((byte)status.State).Long(status.Addressee).Long(status.EndTime).Long(status.Origin)
        .Long(status.SentAt).Long(status.Echo.SentAt).Long(status.Echo.ReceivedAt)
        .Long(status.Acknowledged).Long(status.Wanted).Long(status.LastSequence).Flag(status.WantsRefresh)
        .Text(status.Text.Replace('\0', ' ')).Text(status.Missing.Replace('\0', ' '));

    private static NodeState ReadState(ByteReader bytes) => (NodeState)bytes.Tag((byte)NodeState.Failed, "a state");

    private static Status ReadStatus(ByteReader bytes, Sender sender) => new(sender, ReadState(bytes))
    {
        Addressee = bytes.Long(),
        EndTime = bytes.Long(),
        Origin = bytes.Long(),
        SentAt = bytes.Long(),
        Echo = (bytes.Long(), bytes.Long()),
        Acknowledged = bytes.Long(),
        Wanted = bytes.Long(),
        LastSequence = bytes.Long(),
        WantsRefresh = bytes.Flag(),
        Text = bytes.Text(),
        Missing = bytes.Text(),
    };
}
