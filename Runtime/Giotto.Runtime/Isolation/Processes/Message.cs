using System.Runtime.InteropServices;

namespace Giotto.Isolation;

/// <summary>
/// The body of a message on a <see cref="Channel"/>. Each method writes its argument and returns it, or else returns
/// what it reads, so that one description of a message serves both ways.
/// </summary>
internal sealed class Message
{
    private byte[] _bytes;
    private int _position;

    /// <summary>For writing.</summary>
    public Message() => _bytes = new byte[256];

    /// <summary>For reading.</summary>
    public Message(byte[] bytes)
    {
        _bytes = bytes;
        IsReading = true;
    }

    public bool IsReading { get; }

    public ReadOnlySpan<byte> Written => _bytes.AsSpan(0, _position);

    public long Number(long value = 0)
    {
        Transfer(MemoryMarshal.AsBytes(new Span<long>(ref value)));
        return value;
    }

    public int Number(int value) => (int)Number((long)value);

    public bool Flag(bool value = false) => Number(value ? 1 : 0) != 0;

    public long? Number(long? value) => Flag(value.HasValue) ? Number(value.GetValueOrDefault()) : null;

    public TimeSpan Time(TimeSpan value) => new(Number(value.Ticks));

    public TimeSpan? Time(TimeSpan? value) => Flag(value.HasValue) ? Time(value.GetValueOrDefault()) : null;

    public string? OptionalText(string? text = null) => Flag(text is not null) ? Text(text ?? "") : null;

    public string Text(string text = "")
    {
        var characters = IsReading ? new char[Count(0)] : text.ToCharArray(0, Count(text.Length));
        Transfer(MemoryMarshal.AsBytes(characters.AsSpan()));
        return new string(characters);
    }

    public byte[] Bytes(ReadOnlySpan<byte> value = default)
    {
        var bytes = IsReading ? new byte[Count(0)] : value[..Count(value.Length)].ToArray();
        Transfer(bytes);
        return bytes;
    }

    public List<string> Texts(IReadOnlyList<string> texts) => List(texts, text => Text(text ?? ""));

    /// <param name="items">What to write.</param>
    /// <param name="transfer">Transfers one item. It gets null when the message is read.</param>
    public List<T> List<T>(IReadOnlyList<T> items, Func<T?, T> transfer)
        where T : class
    {
        List<T> list = [];
        for (var count = Count(items.Count); list.Count < count;)
        {
            list.Add(transfer(IsReading ? null : items[list.Count]));
        }

        return list;
    }

    private int Count(int count) =>
        Number(count) is >= 0 and var known && (!IsReading || known <= _bytes.Length) ? known : throw IsolationErrors.Damaged();

    private void Transfer(Span<byte> value)
    {
        if (value.Length > _bytes.Length - _position)
        {
            Array.Resize(ref _bytes, IsReading ? throw IsolationErrors.Damaged() : 2 * (_position + value.Length));
        }

        var place = _bytes.AsSpan(_position, value.Length);
        (IsReading ? place : value).CopyTo(IsReading ? value : place);
        _position += value.Length;
    }
}
