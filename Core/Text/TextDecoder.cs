using System.Text;

namespace Giotto.Text;

/// <summary>Decodes text as people save it: UTF-8, UTF-16, anything with a byte-order mark, or else Windows-1252.</summary>
internal static class TextDecoder
{
    private const int BufferSize = 1 << 14;

    /// <summary>A whole file, or null if it has more than <paramref name="limit"/> bytes. It may be a pipe.</summary>
    public static byte[]? ReadBytes(string path, long limit)
    {
        using var file = File.OpenRead(path);
        if (file.CanSeek && file.Length > limit)
        {
            return null;
        }

        using var content = new MemoryStream(file.CanSeek ? (int)file.Length : 0);
        var buffer = new byte[BufferSize];
        while (file.Read(buffer, 0, buffer.Length) is > 0 and var count)
        {
            if (content.Length + count > limit)
            {
                return null;
            }

            content.Write(buffer, 0, count);
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    public static string Decode(byte[] bytes)
    {
        var stream = new MemoryStream(bytes);
        using var reader = Open(stream, Detect(stream));
        return reader.ReadToEnd();
    }

    /// <summary>Reads a stream through, and goes back to its start. One that cannot seek must be UTF-8 or have a mark.</summary>
    /// <returns>What to pass to <see cref="Open"/>. Null is the guess that the text is in Windows-1252.</returns>
    public static Encoding? Detect(Stream stream)
    {
        if (!stream.CanSeek)
        {
            return Encoding.UTF8;
        }

        var encoding = Examine(stream);
        stream.Position = 0;
        return encoding;
    }

    public static TextReader Open(Stream stream, Encoding? encoding) =>
        encoding is null ? new Windows1252Reader(stream) : new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferSize);

    private static Encoding? Examine(Stream stream) => (stream.ReadByte(), stream.ReadByte(), stream.ReadByte(), stream.ReadByte()) switch
    {
        (0xFF, 0xFE, _, _) or (0xFE, 0xFF, _, _) or (0xEF, 0xBB, 0xBF, _) or (0, 0, 0xFE, 0xFF) => Encoding.UTF8,
        ( > 0, 0, > 0, 0) => Encoding.Unicode,
        (0, > 0, 0, > 0) => Encoding.BigEndianUnicode,
        _ => IsUtf8(stream) ? Encoding.UTF8 : null,
    };

    // A file that has shown itself to be UTF-8 may be cut off within its last character.
    private static bool IsUtf8(Stream stream)
    {
        var decoder = new UTF8Encoding(false, throwOnInvalidBytes: true).GetDecoder();
        var (bytes, characters, isAscii) = (new byte[BufferSize], new char[BufferSize + 1], true);
        try
        {
            for (stream.Position = 0; stream.Read(bytes, 0, bytes.Length) is > 0 and var count;)
            {
                var decoded = decoder.GetChars(bytes, 0, count, characters, 0);
                isAscii &= Encoding.UTF8.GetByteCount(characters, 0, decoded) == decoded;
            }

            decoder.GetChars(bytes, 0, 0, characters, 0, flush: isAscii);
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    // .NET Standard has this encoding only in a package, which MSBuild and Roslyn would have to load.
    private sealed class Windows1252Reader(Stream stream) : TextReader
    {
        // It differs from the first 256 code points only from 0x80 to 0x9F.
        private const string Specials =
            "\u20AC\u0081\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\u008D\u017D\u008F"
            + "\u0090\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\u009D\u017E\u0178";

        private readonly BufferedStream _bytes = new(stream, BufferSize);

        public override int Read() => _bytes.ReadByte() is var value && value is >= 0x80 and < 0xA0 ? Specials[value - 0x80] : value;

        protected override void Dispose(bool disposing)
        {
            _bytes.Dispose();
            base.Dispose(disposing);
        }
    }
}
