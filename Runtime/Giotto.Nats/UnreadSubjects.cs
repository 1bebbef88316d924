using System.Text;

namespace Giotto.Nats;

/// <summary>
/// An encoding of subjects that writes ASCII, and reads every subject as the empty string. The client finds a
/// subscription by its number, and a node needs no subject, whose string would be allocated for each message.
/// </summary>
internal sealed class UnreadSubjects : Encoding
{
    public override int GetByteCount(char[] chars, int index, int count) => count;

    public override int GetByteCount(string s) => s.Length;

    public override int GetByteCount(ReadOnlySpan<char> chars) => chars.Length;

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex) =>
        ASCII.GetBytes(chars, charIndex, charCount, bytes, byteIndex);

    public override int GetBytes(ReadOnlySpan<char> chars, Span<byte> bytes) => ASCII.GetBytes(chars, bytes);

    public override int GetMaxByteCount(int charCount) => charCount;

    public override int GetCharCount(byte[] bytes, int index, int count) => 0;

    public override unsafe int GetCharCount(byte* bytes, int count) => 0;

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex) => 0;

    public override int GetMaxCharCount(int byteCount) => 0;
}
