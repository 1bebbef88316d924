using System.Buffers.Binary;
using System.Text.Unicode;

namespace Giotto.Distribution;

/// <summary>Reads the parts of a message where it lies. After a fault it gives only zeros, and it never throws.</summary>
internal ref struct WireReader(ReadOnlySpan<byte> bytes)
{
    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public bool HasFailed { get; private set; }

    public readonly bool IsReadWhole => !HasFailed && Rest.IsEmpty;

    public void Require(bool holds)
    {
        if (!holds)
        {
            HasFailed = true;
            Rest = [];
        }
    }

    public ReadOnlySpan<byte> Bytes(int count)
    {
        Require(count >= 0 && count <= Rest.Length);
        var taken = HasFailed ? [] : Rest[..count];
        Rest = Rest[taken.Length..];
        return taken;
    }

    /// <summary>A byte that may be <paramref name="last"/> at most.</summary>
    public byte Tag(byte last)
    {
        var tag = Bytes(1) is [var only] ? only : default;
        Require(tag <= last);
        return HasFailed ? default : tag;
    }

    public bool Flag() => Tag(1) == 1;

    public int Int() => BinaryPrimitives.TryReadInt32BigEndian(Bytes(sizeof(int)), out var value) ? value : 0;

    public long Long() => BinaryPrimitives.TryReadInt64BigEndian(Bytes(sizeof(long)), out var value) ? value : 0;

    /// <summary>The count in front of a list, whose items take a byte each at least.</summary>
    public int Count()
    {
        var count = Int();
        Require(count >= 0 && count <= Rest.Length);
        return HasFailed ? 0 : count;
    }

    /// <summary>UTF-8 up to a zero byte.</summary>
    public ReadOnlySpan<byte> Text()
    {
        var text = Bytes(Rest.IndexOf((byte)0));
        Bytes(1);
        Require(Utf8.IsValid(text));
        return HasFailed ? [] : text;
    }

    /// <summary>One value of a result, as a version of the format delimits it.</summary>
    public ReadOnlySpan<byte> Value(WireVersion version) => version == WireVersion.Text ? Text() : Bytes(Int());
}
