using System.Globalization;

namespace Giotto.Ports;

/// <summary>Growing text that, unlike a StringBuilder, is one span.</summary>
internal sealed class CharBuffer
{
    private char[] _characters = new char[1024];

    public int Length { get; set; }

    public ReadOnlySpan<char> Span => _characters.AsSpan(0, Length);

    public CharBuffer Append(char character)
    {
        Reserve(1)[0] = character;
        Length++;
        return this;
    }

    public CharBuffer Append(ReadOnlySpan<char> text)
    {
        text.CopyTo(Reserve(text.Length));
        Length += text.Length;
        return this;
    }

    public CharBuffer Append<T>(T value, string? format)
        where T : ISpanFormattable
    {
        // No number, time or GUID is longer.
        value.TryFormat(Reserve(64), out var written, format, CultureInfo.InvariantCulture);
        Length += written;
        return this;
    }

    public void AppendBase64(ReadOnlySpan<byte> bytes)
    {
        Convert.TryToBase64Chars(bytes, Reserve((bytes.Length + 2) / 3 * 4), out var written);
        Length += written;
    }

    public void AppendHex(ReadOnlySpan<byte> bytes)
    {
        Convert.TryToHexString(bytes, Reserve(2 * bytes.Length), out var written);
        Length += written;
    }

    private Span<char> Reserve(int count)
    {
        if (Length + count > _characters.Length)
        {
            Array.Resize(ref _characters, 2 * (Length + count));
        }

        return _characters.AsSpan(Length);
    }
}
