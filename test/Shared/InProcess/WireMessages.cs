using System.Text;
using Giotto.CompilerServices;
using Giotto.Distribution;
using Giotto.Ports;

namespace Giotto.Tests;

/// <summary>One result of a message. Its values are texts, or in version 2 their bytes in hexadecimal.</summary>
internal sealed record ResultParts(int Task, long Horizon, long Time, params string[] Values)
{
    public override string ToString() => $"{Task} {Horizon} {Time}: {string.Join(' ', Values)}";
}

internal sealed record ResultsParts(Head Head, long Sequence, long SentAt, List<ResultParts> Items);

/// <summary>The runtime's writers and readers of messages, with objects on the test's side in place of buffers.</summary>
internal static class WireMessages
{
    public static byte[] Write(Status status) => StatusFormat.Write(new ByteBuffer(), status).ToArray();

    public static byte[] Write(ResultBatch batch, Sender sender, long sequence, long sentAt) =>
        batch.Write(new ByteBuffer(), sender, sequence, sentAt, 0, batch.Count).ToArray();

    /// <returns>A <see cref="Status"/> or <see cref="ResultsParts"/>, or null if the message is malformed.</returns>
    public static object? Read(byte[] message)
    {
        if (!Wire.TryOpen(message, out var head, out var body))
        {
            return null;
        }

        if (!head.IsResults)
        {
            return StatusFormat.Read(head, body);
        }

        var results = new Results(head.Version, body);
        List<ResultParts> items = [];
        foreach (var result in results)
        {
            items.Add(new ResultParts(result.Task, result.Horizon, result.Time, ValuesOf(result)));
        }

        return results.IsWellFormed() ? new ResultsParts(head, results.Sequence, results.SentAt, items) : null;
    }

    /// <summary>A port's value as one of version 1, or of version 2 in hexadecimal.</summary>
    public static string Encode(Port port, WireVersion version = WireVersion.Text)
    {
        var batch = new ResultBatch { Version = version };
        batch.Add(0, 0, 0, width: 1);
        batch.AddValue(port, LayoutOf(port));
        return ((ResultsParts)Read(Write(batch, default, 1, 0))!).Items[0].Values[0];
    }

    public static bool Decode(string value, Port port, WireVersion version = WireVersion.Text)
    {
        var bytes = version == WireVersion.Text ? Encoding.UTF8.GetBytes(value) : Convert.FromHexString(value);
        return new ValueReader().TryRead(bytes, version, port, LayoutOf(port));
    }

    public static BinaryLayout? LayoutOf(Port port) => LayoutSurvey.Of(port, Wire.LargestMessage);

    private static string[] ValuesOf(in Result result)
    {
        var values = new string[result.Width];
        var bytes = new WireReader(result.Values);
        for (var index = 0; index < values.Length; index++)
        {
            var value = bytes.Value(result.Version);
            values[index] = result.Version == WireVersion.Text ? Encoding.UTF8.GetString(value) : Convert.ToHexString(value);
        }

        return values;
    }
}
