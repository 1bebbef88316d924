using System.Text;

namespace Giotto.ECode;

/// <summary>Reads what <see cref="ByteWriter"/> writes, and throws <see cref="InvalidDataException"/> on anything else.</summary>
internal sealed class ByteReader(byte[] bytes)
{
    private static readonly UTF8Encoding Strict = new(false, throwOnInvalidBytes: true);

    private int _offset;
    private int _end = bytes.Length;

    public bool AtEnd => _offset == _end;

    private string Whole => _end == bytes.Length ? "the file" : "a block";

    public static bool HasTag(byte[] bytes, string tag) => bytes.Take(tag.Length).Select(item => (char)item).SequenceEqual(tag);

    /// <summary>A reader of what lies between a file's tag and the checksum that <see cref="ByteWriter.Seal"/> gave it.</summary>
    public static ByteReader Unseal(byte[] bytes, string tag, string what)
    {
        if (!HasTag(bytes, tag))
        {
            throw new InvalidDataException($"it is not the E code of {what}");
        }

        var content = new byte[bytes.Length - sizeof(int)];
        Array.Copy(bytes, content, content.Length);
        return content.Length >= tag.Length && new ByteReader(bytes) { _offset = content.Length }.Int() == Fnv.Checksum(content)
            ? new ByteReader(content) { _offset = tag.Length }
            : throw new InvalidDataException("it is damaged: its checksum does not match");
    }

    public InvalidDataException Damaged(string reason) => new($"it is damaged at byte {_offset}: {reason}");

    public byte Byte() => AtEnd ? throw Damaged($"{Whole} ends too early") : bytes[_offset++];

    public byte Tag(byte last, string what) => Byte() is var tag && tag <= last ? tag : throw Damaged($"{tag} is not {what}");

    public bool Flag() => Tag(1, "a boolean") == 1;

    public int Int() => (Byte() << 24) | (Byte() << 16) | (Byte() << 8) | Byte();

    public long Long() => ((long)Int() << 32) | (uint)Int();

    public string Text()
    {
        var end = Array.IndexOf(bytes, (byte)0, _offset, _end - _offset);
        if (end < 0)
        {
            throw Damaged($"{Whole} ends within a text");
        }

        try
        {
            var text = Strict.GetString(bytes, _offset, end - _offset);
            _offset = end + 1;
            return text;
        }
        catch (DecoderFallbackException)
        {
            throw Damaged("a text is not UTF-8");
        }
    }

    /// <summary>The count in front of a list.</summary>
    public int Count()
    {
        var count = Int();
        return count >= 0 && count <= _end - _offset ? count : throw Damaged($"a list is longer than the rest of {Whole}");
    }

    /// <summary>Passes over a block, and returns a reader of its bytes alone.</summary>
    public ByteReader Block()
    {
        var length = Count();
        var block = new ByteReader(bytes) { _offset = _offset, _end = _offset + length };
        _offset += length;
        return block;
    }

    public T[] List<T>(Func<T> read)
    {
        var count = Count();
        var items = new T[count];
        for (var index = 0; index < count; index++)
        {
            items[index] = read();
        }

        return items;
    }
}
