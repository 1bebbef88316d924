using System.Globalization;

namespace Giotto.Cli.Monitor;

/// <summary>One line of a plot, and the number of the first row that the page has not had for it.</summary>
internal sealed record SeriesQuery(SignalSource Source, string Name, string Field, long Cursor);

/// <param name="Run">The run that the cursors are of. Those of another count as 0.</param>
/// <param name="Series">What the page plots.</param>
internal sealed record SamplesQuery(string? Run, List<SeriesQuery> Series);

/// <summary>The new points of one line. A value is a number, a text, or null where it is not known.</summary>
internal sealed class SeriesPoints
{
    public bool Exists { get; init; }

    public bool IsText { get; init; }

    public bool IsEvent { get; init; }

    public long Cursor { get; set; }

    /// <summary>The time up to which the page now has all points.</summary>
    public long End { get; set; }

    public List<long> Times { get; } = [];

    public List<object?> Values { get; } = [];
}

internal sealed record SamplesReply(string? Run, long Now, List<SeriesPoints> Series);

/// <summary>
/// Answers one query for points. The page asks when it has drawn the last answer, so nothing piles up for a slow page.
/// </summary>
internal sealed class Sampling
{
    // The rest is left for the next query, so that the follower is not kept from its reading.
    private const int MostWork = 1 << 22;
    private const int WorkOfAPoint = 32;

    private readonly WatchedRun _run;
    private readonly History _history;
    private readonly List<Line> _lines;
    private readonly Line[][] _linesOfTracks;
    private long _work;

    private Sampling(WatchedRun run, SamplesQuery query)
    {
        _run = run;
        _history = run.History;
        _lines = query.Series.ConvertAll(series => Begin(series, query.Run == run.Id ? series.Cursor : 0));
        var bySignal = _lines.ToLookup(line => line.Signal);
        _linesOfTracks = [.. _history.Tracks.Select(Line[] (track) =>
            track.Role == TrackRole.Gap ? [.. _lines] : track.Signal is null ? [] : [.. bySignal[track.Signal]])];
    }

    public static SamplesReply Answer(WatchedRun? run, SamplesQuery query) => run is null
        ? new SamplesReply(null, 0, query.Series.ConvertAll(_ => new SeriesPoints()))
        : new Sampling(run, query).Answer();

    private Line Begin(SeriesQuery query, long cursor)
    {
        var signal = _run.Find(query.Source, query.Name);
        var line = new Line(query, signal, new SeriesPoints
        {
            Exists = signal is not null,
            IsText = signal?.IsText == true,
            IsEvent = signal?.IsEvent == true,
            Cursor = signal is null ? _history.Next : Math.Clamp(cursor, _history.First, _history.Next),
        });
        if (signal is not null && cursor < _history.First)
        {
            // The page's last point is older than the history, and must not seem to hold until then.
            line.Add(0, null);
            if (_history.Openings.GetValueOrDefault(signal) is { } opening)
            {
                line.Add(_history.Start, opening.Track, opening.Text);
            }
        }

        return line;
    }

    private SamplesReply Answer()
    {
        var from = _lines.Select(line => line.Points.Cursor).DefaultIfEmpty(_history.Next).Min();
        var (cursor, end) = Scan(from);
        foreach (var points in _lines.Select(line => line.Points).Where(points => points.Cursor <= cursor))
        {
            points.Cursor = cursor;
            points.End = end;
        }

        return new SamplesReply(_run.Id, _run.Now, _lines.ConvertAll(line => line.Points));
    }

    // Returns the number and the time of the first row that it has not looked at.
    private (long Cursor, long Time) Scan(long from)
    {
        foreach (var chunk in _history.Chunks.Where(chunk => chunk.First + chunk.Count > from))
        {
            for (var index = (int)Math.Max(0, from - chunk.First); index < chunk.Count; index++)
            {
                if (_work > MostWork)
                {
                    return (chunk.First + index, chunk.TimeAt(index));
                }

                Take(chunk, index);
            }
        }

        return (_history.Next, _run.Now);
    }

    private void Take(RowChunk chunk, int index)
    {
        foreach (var line in _linesOfTracks[chunk.TrackAt(index)])
        {
            if (chunk.First + index >= line.Points.Cursor)
            {
                var value = chunk.ValueAt(index);
                line.Add(chunk.TimeAt(index), _history.Tracks[chunk.TrackAt(index)], value);
                _work += WorkOfAPoint + value.Length;
            }
        }
    }

    private sealed record Line(SeriesQuery Query, Signal? Signal, SeriesPoints Points)
    {
        private const int LongestText = 200;

        public void Add(long time, Track track, string value) => Add(time, track switch
        {
            { Role: TrackRole.Gap or TrackRole.TooLarge } => null,
            _ when Query.Source == SignalSource.Task => TaskTimes.DurationIn(value).ToString(),
            _ => ValueFields.Find(value, Points.IsText, Query.Field),
        });

        public void Add(long time, string? text)
        {
            var number = double.NaN;
            var isNumber = !Points.IsText
                && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
                && double.IsFinite(number);
            Points.Times.Add(time);
            Points.Values.Add(isNumber ? number : text?[..Math.Min(text.Length, LongestText)]);
        }
    }
}
