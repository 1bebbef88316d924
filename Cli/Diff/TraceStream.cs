using Giotto.Ports;
using Giotto.Text;
using Giotto.Tracing;

namespace Giotto.Cli.Diff;

/// <summary>The rows of a trace and its parts, one at a time and in order of time.</summary>
internal sealed class TraceStream : IDisposable
{
    private readonly Queue<TracePart> _parts;
    private readonly Action<string> _warn;
    private FileStream? _file;
    private TraceRows? _rows;

    /// <summary>Moves to the first row.</summary>
    /// <exception cref="GiottoException">The file cannot be read, or is no trace.</exception>
    public TraceStream(string path, Action<string> warn)
        : this(path, PartsOfOneRun(path, warn), warn)
    {
    }

    private TraceStream(string path, IEnumerable<TracePart> parts, Action<string> warn)
    {
        Path = path;
        _parts = new Queue<TracePart>(parts);
        _warn = warn;
        try
        {
            Advance();
        }
        catch (GiottoException)
        {
            Dispose();
            throw;
        }

        Only = Rows.Only;
    }

    public string Path { get; }

    public NamePatterns Only { get; }

    public SheetNumbers Numbers { get; } = new();

    /// <summary>The current file, at the current row.</summary>
    public TraceRows Rows => _rows!;

    /// <summary>That of the current row, or <see cref="long.MaxValue"/> after the last.</summary>
    public long Time { get; private set; }

    /// <summary>That of the last row that it has come to, or -1.</summary>
    public long LastTime { get; private set; } = -1;

    /// <summary>The stretches, as far as it has read, in which rows were lost. Each includes both of its ends.</summary>
    public List<(long From, long To)> Gaps { get; } = [];

    public bool IsAtEnd => Time == long.MaxValue;

    public void Advance()
    {
        var followsGap = false;
        var hasRow = false;
        try
        {
            hasRow = ReadRow(ref followsGap);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            var path = _parts.TryPeek(out var part) && _file is null ? part.Path : _rows?.Path ?? Path;
            throw RunErrors.CannotOpen(path, "read", FileErrors.Reason(error, path));
        }

        Time = hasRow ? TimeOfRow() : long.MaxValue;
        if (followsGap)
        {
            Gaps.Add((Math.Max(0, LastTime), Time));
        }

        LastTime = hasRow ? Time : LastTime;
    }

    public void Dispose() => _file?.Dispose();

    // A run that writes no parts leaves those of an earlier run where they are. Its own file then begins before they end.
    private static List<TracePart> PartsOfOneRun(string path, Action<string> warn)
    {
        if (!File.Exists(path))
        {
            return [new TracePart(path, FollowsGap: false)];
        }

        var parts = TracePart.Of(path);
        if (parts is not [.., var newest, var own])
        {
            return parts;
        }

        using var ownRows = new TraceStream(path, [own], _ => { });
        using var newestRows = new TraceStream(path, [newest], _ => { });
        while (ownRows.Time == 0 && newestRows.Time == 0)
        {
            newestRows.Advance();
        }

        if (newestRows.LastTime <= ownRows.Time)
        {
            return parts;
        }

        warn($"{newest.Path}: This part is of an earlier run than '{path}', so no part is read.");
        return [own];
    }

    private bool ReadRow(ref bool followsGap)
    {
        while (true)
        {
            if (_rows is not null)
            {
                var gaps = _rows.Gaps;
                var hasRow = _rows.Read();
                followsGap |= _rows.Gaps > gaps || (_rows.WasCutOff && _parts.Count > 0);
                if (hasRow || _parts.Count == 0)
                {
                    return hasRow;
                }
            }

            followsGap |= OpenNextPart().FollowsGap;
        }
    }

    private TracePart OpenNextPart()
    {
        var part = _parts.Peek();
        _file?.Dispose();
        _file = null;
        _file = new FileStream(part.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        _rows = new TraceRows(_file, TextDecoder.Detect(_file), part.Path, _warn);
        return _parts.Dequeue();
    }

    private long TimeOfRow()
    {
        Rows.CheckWidth();
        if (Numbers.Time(Rows.Time) is not { } time || time == long.MaxValue)
        {
            throw Rows.Error($"{Wording.Quote(Rows.Time.ToString())} is not a time. Give whole microseconds, 0 or more.");
        }

        return time >= LastTime
            ? time
            : throw Rows.Error("The time is before that of the row above. Sort the rows by time, as a run writes them.");
    }
}
