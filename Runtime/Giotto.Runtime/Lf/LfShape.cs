using System.ComponentModel;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Giotto.CompilerServices;

/// <summary>
/// The layout of an LF type, by which its bytes are traced, shown and enumerated. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LfShape
{
    private readonly char _kind;
    private readonly int _length = 1;
    private readonly (string Name, LfShape Shape)[] _parts = [];

    /// <summary>A scalar. Its kind is the first letter of INT, UINT, SET, CHAR or BOOLEAN.</summary>
    public LfShape(char kind, int size) => (_kind, Size) = (kind, size);

    /// <summary>An array.</summary>
    public LfShape(int length, LfShape element)
    {
        ArgumentNullException.ThrowIfNull(element);
        _kind = '[';
        _length = length;
        _parts = [("", element)];
        Size = length * element.Size;
    }

    /// <summary>A record, or with empty names the values of a message.</summary>
    public LfShape(params (string Name, LfShape Shape)[] fields)
    {
        _kind = fields.All(field => field.Name.Length > 0) ? '{' : '[';
        _parts = fields;
        Size = fields.Sum(field => field.Shape.Size);
    }

    internal int Size { get; }

    internal long Least => _kind == 'I' ? -(1L << ((8 * Size) - 1)) : 0;

    internal long Most => _kind == 'B' ? 1 : (1L << ((8 * Size) - (_kind == 'I' ? 1 : 0))) - 1;

    /// <summary>Each scalar within it.</summary>
    internal IEnumerable<(int Offset, LfShape Shape)> Scalars => _parts.Length == 0
        ? [(0, this)]
        : Items().SelectMany(item => item.Shape.Scalars.Select(scalar => (item.Offset + scalar.Offset, scalar.Shape)));

    /// <summary>The scalar that the byte at an offset belongs to.</summary>
    internal (int Offset, int Size) ScalarAt(int offset)
    {
        if (_parts.Length == 0)
        {
            return (0, Size);
        }

        var start = offset - (offset % (Size / _length));
        var part = 0;
        for (; start + _parts[part].Shape.Size <= offset; part++)
        {
            start += _parts[part].Shape.Size;
        }

        var inner = _parts[part].Shape.ScalarAt(offset - start);
        return (start + inner.Offset, inner.Size);
    }

    /// <summary>Writes the low bytes of a number.</summary>
    internal static void Write(long value, Span<byte> bytes) =>
        MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in value))[..bytes.Length].CopyTo(bytes);

    /// <summary>Writes or reads a value in a trace, where characters and sets are numbers.</summary>
    internal void Transfer(ValueText text, Span<byte> bytes)
    {
        if (_kind == 'B')
        {
            text.Boolean(ref MemoryMarshal.AsRef<bool>(bytes));
        }
        else if (_parts.Length == 0)
        {
            var value = Read(bytes);
            text.Number(ref value);
            text.Require(value >= Least && value <= Most, Size == 1
                ? "a number that fits 8 bits" : Size == 2 ? "a number that fits 16 bits" : "a number that fits 32 bits");
            Write(value, bytes[..Size]);
        }
        else
        {
            text.Open(_kind);
            for (var (index, offset) = (0, 0); index < _length * _parts.Length; index++)
            {
                var (name, shape) = _parts[index % _parts.Length];
                shape.Transfer(name.Length > 0 ? text.Field(name) : text, bytes[offset..]);
                offset += shape.Size;
            }

            text.Close(_kind == '[' ? ']' : '}');
        }
    }

    /// <summary>A value as LF would write it, cut short if it is long.</summary>
    internal string Show(byte[] bytes, int offset)
    {
        const int MostItems = 16;
        var value = _parts.Length == 0 ? Read(bytes.AsSpan(offset)) : 0;
        return _kind switch
        {
            'B' => value == 0 ? "FALSE" : "TRUE",
            'C' => value is >= ' ' and < 127 and not '"' ? $"\"{(char)value}\"" : $"0{value:X}X",
            'S' => $"{{{string.Join(", ", Enumerable.Range(0, 32).Where(bit => ((value >> bit) & 1) != 0))}}}",
            '[' when _parts is [("", { _kind: 'C' })] => Text.Wording.Quote(System.Text.Encoding.Latin1.GetString(bytes, offset, Size).Split('\0')[0]),
            '[' or '{' => $"[{string.Join(", ", Items().Take(MostItems).Select(item => item.Shape.Show(bytes, offset + item.Offset)))}"
                + (_length > MostItems ? ", ...]" : "]"),
            _ => value.ToString(CultureInfo.InvariantCulture),
        };
    }

    private long Read(ReadOnlySpan<byte> bytes)
    {
        var value = 0L;
        bytes[..Size].CopyTo(MemoryMarshal.AsBytes(new Span<long>(ref value)));
        return _kind == 'I' && value > Most ? value + (2 * Least) : value;
    }

    private IEnumerable<(int Offset, LfShape Shape)> Items()
    {
        for (var (index, offset) = (0, 0); index < _length * _parts.Length; offset += _parts[index++ % _parts.Length].Shape.Size)
        {
            yield return (offset, _parts[index % _parts.Length].Shape);
        }
    }
}
