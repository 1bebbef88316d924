using System.Text;

namespace Giotto.Text;

/// <summary>.NET Standard has this encoding only in a package, which MSBuild and Roslyn would have to load.</summary>
internal static class Windows1252
{
    // It differs from the first 256 code points only from 0x80 to 0x9F.
    private const string Specials =
        "\u20AC\u0081\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\u008D\u017D\u008F"
        + "\u0090\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\u009D\u017E\u0178";

    public static char Character(int value) => value is >= 0x80 and < 0xA0 ? Specials[value - 0x80] : (char)value;
}

/// <summary>Reads the bytes that are no UTF-8 as Windows-1252, and counts them.</summary>
internal sealed class StrayBytes : DecoderFallback
{
    public long Count { get; private set; }

    public override int MaxCharCount => 3;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

    private sealed class Buffer(StrayBytes owner) : DecoderFallbackBuffer
    {
        private byte[] _bytes = [];
        private int _next;

        public override int Remaining => _bytes.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _bytes = bytesUnknown;
            _next = 0;
            owner.Count += bytesUnknown.Length;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? Windows1252.Character(_bytes[_next++]) : '\0';

        public override bool MovePrevious() => _next > 0 && --_next >= 0;
    }
}
