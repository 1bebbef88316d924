using System.Text;

namespace Giotto.Cli.Monitor;

/// <summary>Rows that follow each other, packed so that millions of them are no work for the collector.</summary>
/// <param name="first">The number of its first row in the <see cref="History"/>.</param>
internal sealed class RowChunk(long first)
{
    private const int BytesOfARow = 16;

    private Row[] _rows = new Row[64];
    private byte[] _values = new byte[1024];

    public long First { get; } = first;

    public int Count { get; private set; }

    public long Size => _values.Length + ((long)BytesOfARow * _rows.Length);

    public long TimeAt(int index) => _rows[index].Time;

    public int TrackAt(int index) => _rows[index].Track;

    public string ValueAt(int index) => Encoding.UTF8.GetString(_values.AsSpan(StartOf(index).._rows[index].End));

    public void Add(long time, int track, ReadOnlySpan<char> value)
    {
        var start = StartOf(Count);
        var most = start + Encoding.UTF8.GetMaxByteCount(value.Length);
        if (most > _values.Length)
        {
            Array.Resize(ref _values, 2 * most);
        }

        if (Count == _rows.Length)
        {
            Array.Resize(ref _rows, 2 * Count);
        }

        _rows[Count++] = new Row(time, track, start + Encoding.UTF8.GetBytes(value, _values.AsSpan(start)));
    }

    /// <summary>Gives back its spare room, once it gets no further row.</summary>
    public void Seal()
    {
        Array.Resize(ref _values, StartOf(Count));
        Array.Resize(ref _rows, Count);
    }

    private int StartOf(int index) => index == 0 ? 0 : _rows[index - 1].End;

    private readonly record struct Row(long Time, int Track, int End);
}
