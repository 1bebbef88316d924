using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Text.Unicode;
using Giotto.CompilerServices;
using Giotto.Ports;

namespace Giotto.Distribution;

/// <summary>Reads the values that a <see cref="ResultBatch"/> has written.</summary>
internal sealed class ValueReader
{
    private readonly ValueText _text = new();
    private char[] _characters = new char[1_024];

    /// <summary>In brackets, a string is exact even if it is null or half a surrogate pair.</summary>
    public static void TransferInBrackets(IValueHolder value, ValueText text)
    {
        text.Open('[');
        value.Transfer(text);
        text.Close(']');
    }

    public static bool TryReadNumber(ReadOnlySpan<byte> bytes, WireVersion version, out long number) =>
        version == WireVersion.Text
            ? long.TryParse(bytes, CultureInfo.InvariantCulture, out number)
            : BinaryPrimitives.TryReadInt64LittleEndian(bytes, out number) && bytes.Length == sizeof(long);

    /// <returns>False if the bytes are no value of the target's type.</returns>
    public bool TryRead(ReadOnlySpan<byte> bytes, WireVersion version, IValueHolder target, BinaryLayout? layout)
    {
        if (version == WireVersion.Binary && layout is not null)
        {
            return layout.TryRead(bytes, target.Memory);
        }

        if (_characters.Length < bytes.Length)
        {
            _characters = new char[2 * bytes.Length];
        }

        if (Utf8.ToUtf16(bytes, _characters, out _, out var length, replaceInvalidSequences: false) != OperationStatus.Done)
        {
            return false;
        }

        _text.BeginReading(_characters.AsSpan(0, length));
        TransferInBrackets(target, _text);
        return _text.IsReadWhole;
    }
}
