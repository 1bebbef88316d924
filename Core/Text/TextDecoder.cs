using System.Text;

namespace Giotto.Text;

/// <summary>Decodes text as people save it: UTF-8, anything with a byte-order mark, or else Windows-1252.</summary>
internal static class TextDecoder
{
    // Windows-1252 differs from the first 256 code points only from 0x80 to 0x9F.
    private const string Windows1252 =
        "\u20AC\u0081\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\u008D\u017D\u008F"
        + "\u0090\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\u009D\u017E\u0178";

    public static string Decode(byte[] bytes)
    {
        try
        {
            using var reader = new StreamReader(new MemoryStream(bytes), new UTF8Encoding(false, throwOnInvalidBytes: true));
            return reader.ReadToEnd();
        }
        catch (DecoderFallbackException)
        {
            return new string([.. bytes.Select(FromWindows1252)]);
        }
    }

    public static char FromWindows1252(byte value) => value is >= 0x80 and < 0xA0 ? Windows1252[value - 0x80] : (char)value;
}
