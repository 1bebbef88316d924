using System.Globalization;

namespace Giotto.Cli.Monitor;

/// <summary>A value from before the oldest row of a <see cref="History"/>, which still held then.</summary>
internal sealed record OpeningValue(Track Track, string Text);

/// <summary>The rows of the last minute, in order, each with a number that never changes.</summary>
/// <param name="mostBytes">Above this size it holds less than a minute.</param>
internal sealed class History(long mostBytes = 1 << 28)
{
    public const long Length = 60_000_000;

    private const long ChunkLength = 1_000_000;
    private const int ChunkSize = 1 << 20;

    private readonly List<RowChunk> _chunks = [];
    private readonly List<Track> _tracks = [];
    private readonly Dictionary<Signal, OpeningValue> _openings = [];
    private RowChunk? _open;
    private long _sealedBytes;
    private long _lastTime;

    public IReadOnlyList<RowChunk> Chunks => _chunks;

    public IReadOnlyList<Track> Tracks => _tracks;

    public IReadOnlyDictionary<Signal, OpeningValue> Openings => _openings;

    /// <summary>The time from which it tells of the run.</summary>
    public long Start { get; private set; }

    /// <summary>The number of the oldest row that it has.</summary>
    public long First => _chunks.Count > 0 ? _chunks[0].First : Next;

    /// <summary>The number that the next row will have.</summary>
    public long Next { get; private set; }

    /// <summary>How many rows the run's trace had before the oldest.</summary>
    public long RowsBefore { get; private set; }

    /// <returns>The track's id.</returns>
    public int Add(Track track)
    {
        _tracks.Add(track);
        return _tracks.Count - 1;
    }

    public void Add(long time, int track, ReadOnlySpan<char> value)
    {
        _lastTime = Math.Max(_lastTime, Math.Max(time, Start));
        if (_open is not null && (_open.Size > ChunkSize || _lastTime - _open.TimeAt(0) >= ChunkLength))
        {
            Seal();
        }

        if (_open is null)
        {
            _chunks.Add(_open = new RowChunk(Next));
        }

        _open.Add(_lastTime, track, value);
        Next++;
    }

    /// <summary>Lets no chunk that is there now change any more, so that another thread can read it.</summary>
    public void Seal()
    {
        _open?.Seal();
        _sealedBytes += _open?.Size ?? 0;
        _open = null;
    }

    /// <summary>Forgets what is older than a minute.</summary>
    public void Trim(long now)
    {
        while (_chunks is [var oldest, ..] && (_sealedBytes > mostBytes || EndOf(oldest) < now - Length))
        {
            if (oldest == _open)
            {
                Seal();
            }

            Forget(oldest);
        }

        Start = Math.Max(Start, _chunks is [var first, ..] ? Math.Min(first.TimeAt(0), now - Length) : now - Length);
    }

    private static long EndOf(RowChunk chunk) => chunk.TimeAt(chunk.Count - 1);

    private void Forget(RowChunk chunk)
    {
        Dictionary<Signal, int> lastRows = [];
        for (var index = 0; index < chunk.Count; index++)
        {
            var track = _tracks[chunk.TrackAt(index)];
            RowsBefore += track.Role switch
            {
                TrackRole.Traced or TrackRole.TooLarge => 1,
                TrackRole.Gap => long.Parse(chunk.ValueAt(index), CultureInfo.InvariantCulture),
                _ => 0,
            };
            if (track is { Signal: { IsEvent: false } signal, Role: not TrackRole.Measured, Kind: not "execution" })
            {
                lastRows[signal] = index;
            }
        }

        foreach (var (signal, index) in lastRows)
        {
            _openings[signal] = new OpeningValue(_tracks[chunk.TrackAt(index)], chunk.ValueAt(index));
        }

        _chunks.RemoveAt(0);
        _sealedBytes -= chunk.Size;
        Start = Math.Max(Start, EndOf(chunk));
    }
}
