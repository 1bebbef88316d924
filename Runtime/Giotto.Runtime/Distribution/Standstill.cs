using System.Globalization;

namespace Giotto.Distribution;

/// <summary>What a running node says of itself while it is in an instant and waits for no other node.</summary>
/// <param name="Time">Its logical time.</param>
/// <param name="Duration">For how many microseconds it has been so.</param>
internal readonly record struct Standstill(long Time, long Duration)
{
    /// <summary>Null if the text of a status tells of none.</summary>
    public static Standstill? Read(ReadOnlySpan<byte> text) =>
        text.IndexOf((byte)' ') is >= 0 and var space
        && long.TryParse(text[..space], CultureInfo.InvariantCulture, out var time)
        && long.TryParse(text[(space + 1)..], CultureInfo.InvariantCulture, out var duration)
            ? new Standstill(time, duration)
            : null;

    public void Write(ByteBuffer text) => text.Digits(Time).Byte((byte)' ').Digits(Duration);
}
