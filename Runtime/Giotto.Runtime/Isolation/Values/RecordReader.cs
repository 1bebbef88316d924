using System.Runtime.InteropServices;

namespace Giotto.Isolation;

/// <summary>
/// Reads what a <see cref="RecordWriter"/> wrote. It reads each length once and checks it, so a record that is damaged,
/// even meanwhile, gives wrong values or the error for that.
/// </summary>
internal ref struct RecordReader(ReadOnlySpan<byte> record)
{
    private ReadOnlySpan<byte> _rest = record;

    public readonly bool AtEnd => _rest.IsEmpty;

    public readonly int Remaining => _rest.Length;

    public int Int() => MemoryMarshal.Read<int>(Take(sizeof(int)));

    public long Long() => MemoryMarshal.Read<long>(Take(sizeof(long)));

    /// <summary>A number from 0 to below <paramref name="count"/>.</summary>
    public int Index(int count) => Int() is var index && (uint)index < (uint)count ? index : throw IsolationErrors.Damaged();

    /// <summary>A logical time, in microseconds.</summary>
    public long Time() => Long() is >= 0 and <= long.MaxValue / TimeSpan.TicksPerMicrosecond and var time
        ? time
        : throw IsolationErrors.Damaged();

    public ReadOnlySpan<byte> Bytes() => Take(Int());

    public string? Text() =>
        Int() is not RecordWriter.Absent and var length ? new string(MemoryMarshal.Cast<byte, char>(Take(length))) : null;

    public string Name() => Text() ?? throw IsolationErrors.Damaged();

    /// <summary>Passes over bytes or a text.</summary>
    public void Skip() => Take(Int() is not RecordWriter.Absent and var length ? length : 0);

    private ReadOnlySpan<byte> Take(int length)
    {
        if (length < 0 || RecordWriter.Padded(length) > _rest.Length)
        {
            throw IsolationErrors.Damaged();
        }

        var bytes = _rest[..length];
        _rest = _rest[(int)RecordWriter.Padded(length)..];
        return bytes;
    }
}
