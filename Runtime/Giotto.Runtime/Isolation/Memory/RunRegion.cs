namespace Giotto.Isolation;

/// <summary>The bytes that each part of a <see cref="RunRegion"/> must hold. A part that is not used has 0.</summary>
internal sealed record RegionLayout(int Feeds, int Events, int Snapshots, int Figures, int Rows, int Measurements)
{
    public static RegionLayout Transfer(RegionLayout? layout, Message message) => new(
        message.Number(layout?.Feeds ?? 0),
        message.Number(layout?.Events ?? 0),
        message.Number(layout?.Snapshots ?? 0),
        message.Number(layout?.Figures ?? 0),
        message.Number(layout?.Rows ?? 0),
        message.Number(layout?.Measurements ?? 0));
}

/// <summary>
/// All that a run shares with another process. Both sides get the layout in a message, and never from the memory.
/// </summary>
internal sealed class RunRegion
{
    // Keeps the mapping alive for as long as its parts are.
    private readonly SharedFile _file;
    private long _end;

    /// <summary>The side that comes first gives the file its size.</summary>
    public RunRegion(SharedFile file, RegionLayout layout)
    {
        int[] sizes =
        [
            SharedBlock.CacheLine,
            LatestRecord.SizeFor(layout.Feeds),
            RecordRing.SizeFor(layout.Events),
            LatestRecord.SizeFor(layout.Snapshots),
            LatestRecord.SizeFor(layout.Figures),
            RecordRing.SizeFor(layout.Rows),
            RecordRing.SizeFor(layout.Measurements),
        ];
        if (file.Length == 0)
        {
            var length = 0L;
            Array.ForEach(sizes, size => length += Aligned(size));
            file.Allocate(length);
        }

        _file = file;
        Bell = new Doorbell(Take(sizes[0]));
        Feeds = new LatestRecord(Take(sizes[1]));
        Events = new RecordRing(Take(sizes[2]));
        Snapshots = new LatestRecord(Take(sizes[3]));
        Figures = new LatestRecord(Take(sizes[4]));
        Rows = new RecordRing(Take(sizes[5]));
        Measurements = new RecordRing(Take(sizes[6]));
    }

    /// <summary>Says whether the run has been told of the <see cref="Events"/>.</summary>
    public Doorbell Bell { get; }

    /// <summary>To the run: the values of sensors and parameters that it has not taken yet.</summary>
    public LatestRecord Feeds { get; }

    /// <summary>To the run: events, and the calls on LF's ports.</summary>
    public RecordRing Events { get; }

    /// <summary>From the run: all ports, parameters and modes.</summary>
    public LatestRecord Snapshots { get; }

    /// <summary>From the run: its statistics and its health.</summary>
    public LatestRecord Figures { get; }

    /// <summary>From the run: the rows of its trace, and its overruns and misses.</summary>
    public RecordRing Rows { get; }

    /// <summary>From the run: what its instruments measure.</summary>
    public RecordRing Measurements { get; }

    private static long Aligned(int size) => (size + SharedBlock.CacheLine - 1L) & -SharedBlock.CacheLine;

    private SharedBlock Take(int size)
    {
        var block = _file.Block(_end, size);
        _end += Aligned(size);
        return block;
    }
}

/// <summary>Lets a burst of records cost one message to wake their reader.</summary>
internal readonly struct Doorbell(SharedBlock block)
{
    public bool IsRinging => Volatile.Read(ref block.Word(0)) != 0;

    /// <summary>Call it after a commit.</summary>
    /// <returns>Whether the reader must be woken.</returns>
    public bool Ring() => Interlocked.Exchange(ref block.Word(0), 1) == 0;

    /// <summary>Call it before reading.</summary>
    public void Answer() => Interlocked.Exchange(ref block.Word(0), 0);
}
