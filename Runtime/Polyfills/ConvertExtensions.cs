using System.Buffers;
using System.Globalization;

namespace Giotto;

/// <summary>The hexadecimal conversions of .NET 9. Those on spans allocate nothing.</summary>
internal static class ConvertExtensions
{
    private const string Digits = "0123456789ABCDEF";

    extension(Convert)
    {
        public static string ToHexStringLower(ReadOnlySpan<byte> bytes) => Convert.ToHexString(bytes).ToLowerInvariant();

        public static bool TryToHexString(ReadOnlySpan<byte> bytes, Span<char> text, out int written)
        {
            written = 0;
            if (text.Length / 2 < bytes.Length)
            {
                return false;
            }

            foreach (var item in bytes)
            {
                text[written++] = Digits[item >> 4];
                text[written++] = Digits[item & 15];
            }

            return true;
        }

        public static OperationStatus FromHexString(ReadOnlySpan<char> text, Span<byte> bytes, out int read, out int written)
        {
            for (read = written = 0; read + 1 < text.Length; read += 2, written++)
            {
                if (written == bytes.Length)
                {
                    return OperationStatus.DestinationTooSmall;
                }

                var pair = text.Slice(read, 2);
                if (!char.IsAsciiHexDigit(pair[0]) || !char.IsAsciiHexDigit(pair[1]))
                {
                    return OperationStatus.InvalidData;
                }

                bytes[written] = byte.Parse(pair, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
            }

            return read == text.Length ? OperationStatus.Done : OperationStatus.NeedMoreData;
        }
    }
}
