using System.Text;

namespace Giotto.Text;

/// <summary>Decodes text as people save it: UTF-8, UTF-16, anything with a byte-order mark, or else Windows-1252.</summary>
internal static class TextDecoder
{
    private const int BufferSize = 1 << 14;

    private static readonly Encoding Mixed = Utf8With(new StrayBytes());

    /// <summary>Whether <see cref="Detect"/> found UTF-8 with stray bytes, which are read as Windows-1252.</summary>
    public static bool IsMixed(Encoding? encoding) => ReferenceEquals(encoding, Mixed);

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
        _ => ExamineBytes(stream),
    };

    // Text in Windows-1252 is hardly ever valid UTF-8 by chance, so the more common kind of character decides.
    // A file that has shown itself to be UTF-8 may be cut off within its last character.
    private static Encoding? ExamineBytes(Stream stream)
    {
        var strays = new StrayBytes();
        var decoder = Utf8With(strays).GetDecoder();
        var bytes = new byte[BufferSize];
        var characters = new char[BufferSize + 4];
        var beyondAscii = 0L;
        for (stream.Position = 0; stream.Read(bytes, 0, bytes.Length) is > 0 and var count;)
        {
            var decoded = decoder.GetChars(bytes, 0, count, characters, 0);
            var isAscii = Encoding.UTF8.GetByteCount(characters, 0, decoded) == decoded;
            beyondAscii += isAscii ? 0 : characters.Take(decoded).Count(character => character > 127);
        }

        beyondAscii += decoder.GetChars(bytes, 0, 0, characters, 0, flush: beyondAscii == strays.Count);
        return strays.Count == 0 ? Encoding.UTF8 : beyondAscii >= 2 * strays.Count ? Mixed : null;
    }

    private static Encoding Utf8With(DecoderFallback fallback)
    {
        var encoding = (Encoding)Encoding.UTF8.Clone();
        encoding.DecoderFallback = fallback;
        return encoding;
    }

    private sealed class Windows1252Reader(Stream stream) : TextReader
    {
        private readonly BufferedStream _bytes = new(stream, BufferSize);

        public override int Read() => _bytes.ReadByte() is >= 0 and var value ? Windows1252.Character(value) : -1;

        protected override void Dispose(bool disposing)
        {
            _bytes.Dispose();
            base.Dispose(disposing);
        }
    }
}
