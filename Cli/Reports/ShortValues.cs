using System.Numerics;
using Giotto.Text;

namespace Giotto.Cli.Reports;

/// <summary>Keeps of a long value what a report can show, so that a trace need not fit in memory.</summary>
internal static class ShortValues
{
    private const int Longest = 4_096;
    private const int Shown = 80;

    /// <summary>The value, or its beginning with a checksum that tells when it changes.</summary>
    public static string Of(ReadOnlySpan<char> value)
    {
        if (value.Length <= Longest)
        {
            return value.ToString();
        }

        var checksum = uint.MaxValue;
        foreach (ushort character in value)
        {
            checksum = BitOperations.Crc32C(checksum, character);
        }

        var beginning = value[..(char.IsHighSurrogate(value[Shown - 1]) ? Shown - 1 : Shown)];
        return $"{beginning}... ({Wording.Count(value.Length, "character")}, checksum {~checksum:X8})";
    }
}
