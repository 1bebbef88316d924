using System.Text;
using Giotto.Tracing;

namespace Giotto.Cli.Monitor;

/// <summary>A history at one moment, as a trace. It can be written while the history goes on.</summary>
internal sealed class SavedTrace
{
    private readonly RowChunk[] _chunks;
    private readonly Track[] _tracks;
    private readonly OpeningValue[] _openings;
    private readonly long _start;
    private readonly long _rowsBefore;

    public SavedTrace(History history)
    {
        history.Seal();
        _chunks = [.. history.Chunks];
        _tracks = [.. history.Tracks];
        _openings = [.. history.Openings.Values];
        _start = history.Start;
        _rowsBefore = history.RowsBefore;
    }

    /// <summary>The text, in pieces.</summary>
    public IEnumerable<string> Pieces()
    {
        var formatter = new RowFormatter();
        var text = new StringBuilder(RowFormatter.Header);
        void Append(long time, Track track, string value)
        {
            if (IsSaved(track))
            {
                text.Append(formatter.Format(time, track.Kind, track.Name, value, track.Signal?.IsText == true));
            }
        }

        if (_rowsBefore > 0)
        {
            text.Append(formatter.FormatDropped(_start, _rowsBefore));
        }

        Array.ForEach(_openings, opening => Append(_start, opening.Track, opening.Text));
        foreach (var chunk in _chunks)
        {
            for (var index = 0; index < chunk.Count; index++)
            {
                Append(chunk.TimeAt(index), _tracks[chunk.TrackAt(index)], chunk.ValueAt(index));
            }

            yield return text.ToString();
            text.Clear();
        }

        yield return text.ToString();
    }

    // No run writes a row for the default of a parameter that cannot change.
    private static bool IsSaved(Track track) =>
        track is { Role: TrackRole.Traced or TrackRole.Gap } or { Role: TrackRole.Held, Signal.Port: null or { Refusal: null } };
}
