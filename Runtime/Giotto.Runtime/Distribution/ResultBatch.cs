using System.Buffers.Binary;
using Giotto.CompilerServices;
using Giotto.Ports;

namespace Giotto.Distribution;

/// <summary>Results that have yet to leave, in the bytes that they will have in a message.</summary>
internal sealed class ResultBatch
{
    /// <summary>The bytes of a message that has no result.</summary>
    public const int Overhead = 57;

    private readonly ByteBuffer _bytes = new(4_096);
    private readonly List<(int Task, int Start)> _results = new(64);
    private readonly ValueText _text = new();

    /// <summary>It may change only while the batch is empty.</summary>
    public WireVersion Version { get; set; } = WireVersion.Text;

    public int Count => _results.Count;

    /// <summary>Adds a result, of which the <paramref name="width"/> values must follow.</summary>
    public void Add(int task, long horizon, long time, int width = 0)
    {
        _results.Add((task, _bytes.Length));
        _bytes.Int(task).Long(horizon).Long(time).Int(width);
    }

    /// <param name="value">A port's value.</param>
    /// <param name="layout">Its binary form, if it has one.</param>
    public void AddValue(IValueHolder value, BinaryLayout? layout)
    {
        var start = BeginValue();
        if (Version == WireVersion.Binary && layout is not null)
        {
            layout.Write(value.Memory, _bytes.Extend(layout.Size));
        }
        else
        {
            _text.BeginWriting(isForNodes: true);
            ValueReader.TransferInBrackets(value, _text);
            _bytes.Utf8(_text.Written);
        }

        EndValue(start);
    }

    /// <summary>Adds a value that is no port's.</summary>
    public void AddNumber(long number)
    {
        var start = BeginValue();
        if (Version == WireVersion.Binary)
        {
            BinaryPrimitives.WriteInt64LittleEndian(_bytes.Extend(sizeof(long)), number);
        }
        else
        {
            _bytes.Digits(number);
        }

        EndValue(start);
    }

    public int TaskAt(int index) => _results[index].Task;

    /// <summary>The size of a message with some of the results.</summary>
    public int SizeOf(int first, int count) => Overhead + StartOf(first + count) - StartOf(first);

    /// <summary>Writes that message.</summary>
    public ReadOnlySpan<byte> Write(ByteBuffer message, Sender sender, long sequence, long sentAt, int first, int count)
    {
        Wire.Begin(message, new Head(Version, IsResults: true, sender)).Long(sequence).Long(sentAt).Int(count);
        return Wire.Seal(message.Bytes(_bytes.Span[StartOf(first)..StartOf(first + count)]));
    }

    public void Clear()
    {
        _results.Clear();
        _bytes.Length = 0;
    }

    private int StartOf(int index) => index < Count ? _results[index].Start : _bytes.Length;

    private int BeginValue() => (Version == WireVersion.Text ? _bytes : _bytes.Int(0)).Length;

    private void EndValue(int start)
    {
        if (Version == WireVersion.Text)
        {
            _bytes.Byte(0);
        }
        else
        {
            BinaryPrimitives.WriteInt32BigEndian(_bytes.Span[(start - sizeof(int))..], _bytes.Length - start);
        }
    }
}
