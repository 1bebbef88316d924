using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Giotto.Ports;

/// <summary>
/// The memory of a large value as one word: Base64, in which a group of four characters that is followed by a count
/// in parentheses stands that many times. <c>base64:AAAA(1000)AAAH</c> is 3,002 zeros and a 7.
/// </summary>
internal static class PackedBytes
{
    public const string Mark = "base64:";

    /// <summary>A value up to this size is written item by item.</summary>
    public const int LargestUnpacked = 1 << 16;

    /// <summary>The most bytes that are read. Their text fits the longest row of a trace.</summary>
    public const int MostBytes = 100_000_000;

    private const int GroupBytes = 3;
    private const int GroupCharacters = 4;

    // Runs are looked for only this often, so that noise is written at the speed of Base64.
    private const int ShortestRun = 32 * GroupBytes;

    public static void Write(ReadOnlySpan<byte> bytes, CharBuffer text)
    {
        text.Append(Mark);
        var written = 0;
        for (var at = 0; at + ShortestRun <= bytes.Length;)
        {
            var groups = 1 + (bytes[at..].CommonPrefixLength(bytes[(at + GroupBytes)..]) / GroupBytes);
            if (groups * GroupBytes < ShortestRun)
            {
                at += ShortestRun;
                continue;
            }

            text.AppendBase64(bytes[written..(at + GroupBytes)]);
            text.Append('(').Append(groups, null).Append(')');
            at += groups * GroupBytes;
            written = at;
        }

        text.AppendBase64(bytes[written..]);
    }

    /// <summary>How many bytes a word claims to hold, or -1 if it is malformed or they are too many.</summary>
    public static int Measure(ReadOnlySpan<char> word)
    {
        var size = 0L;
        for (word = word[Mark.Length..]; !word.IsEmpty && size <= MostBytes;)
        {
            if (!TakePiece(ref word, out var digits, out var repeats))
            {
                return -1;
            }

            var padding = digits.Length - digits.TrimEnd('=').Length;
            size += (((digits.Length / GroupCharacters) + (long)repeats) * GroupBytes) - padding;
        }

        return size is >= 0 and <= MostBytes ? (int)size : -1;
    }

    /// <returns>Whether the word holds exactly as many bytes as there is room for.</returns>
    public static bool Read(ReadOnlySpan<char> word, Span<byte> bytes)
    {
        var filled = 0;
        for (word = word[Mark.Length..]; !word.IsEmpty;)
        {
            if (!TakePiece(ref word, out var digits, out var repeats)
                || !TryDecode(digits, bytes[filled..], out var count)
                || repeats > (bytes.Length - filled - count) / GroupBytes)
            {
                return false;
            }

            filled += count;
            if (repeats > 0)
            {
                Repeat(bytes.Slice(filled - GroupBytes, (1 + repeats) * GroupBytes));
                filled += repeats * GroupBytes;
            }
        }

        return filled == bytes.Length;
    }

    // A piece is Base64 and then perhaps a count. The repeats are those after the group's first time.
    private static bool TakePiece(ref ReadOnlySpan<char> word, out ReadOnlySpan<char> digits, out int repeats)
    {
        var open = word.IndexOf('(');
        digits = open < 0 ? word : word[..open];
        word = word[digits.Length..];
        repeats = 0;
        if (open < 0)
        {
            return true;
        }

        var close = word.IndexOf(')');
        if (close < 0
            || digits is not [.., _, _, _, not '=']
            || !int.TryParse(word[1..close], NumberStyles.None, CultureInfo.InvariantCulture, out var count))
        {
            return false;
        }

        word = word[(close + 1)..];
        repeats = count - 1;
        return count > 0;
    }

    // The framework decodes UTF-8 many times faster than it does characters.
    private static bool TryDecode(ReadOnlySpan<char> digits, Span<byte> bytes, out int count)
    {
        Span<byte> ascii = stackalloc byte[1 << 12];
        for (count = 0; !digits.IsEmpty;)
        {
            var part = digits[..Math.Min(digits.Length, ascii.Length)];
            digits = digits[part.Length..];
            Ascii.FromUtf16(part, ascii, out var length);
            var status = Base64.DecodeFromUtf8(ascii[..length], bytes[count..], out _, out var more);

            // The decoder passes over white space, after which a count would have no group to repeat.
            if (status != OperationStatus.Done || part.ContainsAnyExceptInRange('+', 'z'))
            {
                return false;
            }

            count += more;
        }

        return true;
    }

    // Fills the run with its first group, doubling what is done.
    private static void Repeat(Span<byte> run)
    {
        for (var done = GroupBytes; done < run.Length; done *= 2)
        {
            run[..Math.Min(done, run.Length - done)].CopyTo(run[done..]);
        }
    }
}
