using System.Buffers;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Giotto.Ports;

/// <summary>Writes a value that holds no reference as its memory, or reads it so, in one of three forms.</summary>
internal sealed class MemoryText(ValueCursor text)
{
    public const string HexMark = "0x";

    public static Span<byte> Of<T>(ref T first, int count = 1) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref first), count * Unsafe.SizeOf<T>());

    /// <summary>Empty for a value that holds a reference.</summary>
    public static Span<byte> OfPlain<T>(ref T value) =>
        RuntimeHelpers.IsReferenceOrContainsReferences<T>() ? [] : Of(ref value);

    /// <summary>In hexadecimal, after a mark.</summary>
    public void Hex(Span<byte> bytes, string mark = HexMark)
    {
        if (!text.IsReading)
        {
            text.Put().Append(mark).AppendHex(bytes);
        }
        else if (text.Word() is var word
            && (!word.StartsWith(mark)
                || word.Length != mark.Length + (2 * bytes.Length)
                || Convert.FromHexString(word[mark.Length..], bytes, out _, out _) != OperationStatus.Done))
        {
            text.Fail($"{mark} and {2 * bytes.Length} hexadecimal digits");
        }
    }

    /// <summary>Whether a value of this size is to be written packed, or a packed one stands here.</summary>
    public bool IsPacked(long size) => text.IsReading
        ? text.StartsWith(PackedBytes.Mark)
        : !text.IsForNodes && size is > PackedBytes.LargestUnpacked and <= PackedBytes.MostBytes;

    public void Packed(Span<byte> bytes)
    {
        if (!text.IsReading)
        {
            PackedBytes.Write(bytes, text.Put());
        }
        else if (!PackedBytes.Read(text.Word(), bytes))
        {
            text.Fail($"{PackedBytes.Mark} and {Text.Wording.Number(bytes.Length)} bytes");
        }
    }

    public void Packed<T>(ref ImmutableArray<T> list)
    {
        var items = ImmutableCollectionsMarshal.AsArray(list)!;
        if (text.IsReading)
        {
            var size = PackedBytes.Measure(text.NextWord);
            if (size < 0 || size % Unsafe.SizeOf<T>() != 0)
            {
                var most = Text.Wording.Number(PackedBytes.MostBytes);
                text.Fail($"{PackedBytes.Mark} and whole items, in at most {most} bytes");
                return;
            }

            items = new T[size / Unsafe.SizeOf<T>()];
            list = ImmutableCollectionsMarshal.AsImmutableArray(items);
        }

        Packed(Of(ref MemoryMarshal.GetArrayDataReference(items), items.Length));
    }

    /// <summary>
    /// As white space in braces, with a space for each 0 bit and a tab for each 1. Where the compiler shows no field of
    /// a struct, such as <see cref="DateTime"/>, a node of the first release expects <c>{}</c> and accepts only this.
    /// </summary>
    public void Blank(Span<byte> bytes)
    {
        text.Open('{');
        if (text.IsReading)
        {
            ReadBits(text.WhiteSpace(), bytes);
        }
        else if (bytes.ContainsAnyExcept((byte)0))
        {
            WriteBits(bytes, text.Put());
        }

        text.Close('}');
    }

    private static void WriteBits(ReadOnlySpan<byte> bytes, CharBuffer blanks)
    {
        for (var bit = 0; bit < 8 * bytes.Length; bit++)
        {
            blanks.Append(((bytes[bit / 8] >> (bit % 8)) & 1) == 0 ? ' ' : '\t');
        }
    }

    private static void ReadBits(ReadOnlySpan<char> blanks, Span<byte> bytes)
    {
        bytes.Clear();
        for (var bit = 0; bit < Math.Min(blanks.Length, 8 * bytes.Length); bit++)
        {
            bytes[bit / 8] |= (byte)(blanks[bit] == '\t' ? 1 << (bit % 8) : 0);
        }
    }
}
