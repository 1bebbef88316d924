using System.Text;

namespace Giotto.Distribution;

/// <summary>The bytes of a status. One of a running node is written and read without allocating.</summary>
internal static class StatusFormat
{
    private const int MostBytesOfACharacter = 3;

    /// <summary>The whole message. Its texts are cut short if it would otherwise be above the limit.</summary>
    public static ReadOnlySpan<byte> Write(ByteBuffer message, scoped in Status status, int limit = Wire.LargestMessage)
    {
        if (WriteWhole(message, status) is var whole && whole.Length <= limit)
        {
            return whole;
        }

        var bare = status with { Text = "", Missing = "", Standstill = null };
        var room = (limit - WriteWhole(message, bare).Length) / MostBytesOfACharacter;
        var cut = bare with { Text = status.Text[..Math.Clamp(room, 0, status.Text.Length)] };
        return WriteWhole(message, cut);
    }

    /// <returns>Null if it is malformed.</returns>
    public static Status? Read(in Head head, ReadOnlySpan<byte> body)
    {
        var bytes = new WireReader(body);
        var status = new Status(head.Sender, (NodeState)bytes.Tag((byte)NodeState.Failed))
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
        };
        var text = bytes.Text();
        var standstill = status.State == NodeState.Running ? Standstill.Read(text) : null;
        status = status with
        {
            Standstill = standstill,
            Text = standstill is null ? Encoding.UTF8.GetString(text) : "",
            Missing = Encoding.UTF8.GetString(bytes.Text()),
            Layouts = head.Version == WireVersion.Binary ? bytes.Long() : null,
        };
        return bytes.IsReadWhole ? status : null;
    }

    private static ReadOnlySpan<byte> WriteWhole(ByteBuffer message, scoped in Status status)
    {
        var version = status.Layouts is null ? WireVersion.Text : WireVersion.Binary;
        Wire.Begin(message, new Head(version, IsResults: false, status.Sender))
            .Byte((byte)status.State).Long(status.Addressee).Long(status.EndTime).Long(status.Origin)
            .Long(status.SentAt).Long(status.Echo.SentAt).Long(status.Echo.ReceivedAt)
            .Long(status.Acknowledged).Long(status.Wanted).Long(status.LastSequence).Flag(status.WantsRefresh);
        status.Standstill?.Write(message);
        message.Utf8(status.Text.Replace('\0', ' ')).Byte(0);
        message.Utf8(status.Missing.Replace('\0', ' ')).Byte(0);
        return Wire.Seal(status.Layouts is { } layouts ? message.Long(layouts) : message);
    }
}
