using Giotto.CompilerServices;

namespace Giotto.Isolation;

/// <summary>
/// Feeds a machine in another process, for one thread at a time. Each record holds all values that the machine has not
/// confirmed, the newest for each input. So feeding never waits and never fills up, however seldom an instant comes.
/// </summary>
internal sealed class FeedWriter(LatestRecord feeds, Catalog catalog)
{
    private const int Overhead = sizeof(long) + sizeof(int);

    private readonly Dictionary<string, int> _places = Catalog.PlacesIn(catalog.Inputs);
    private readonly PortCodec _codec = new();
    private List<Entry> _unconfirmed = [];
    private long _serial;

    public static long RoomFor(IEnumerable<Port> inputs) => PortCodec.RoomFor(inputs, Overhead);

    /// <param name="values">Detached ports, each with the name of its input. They reach one instant together.</param>
    /// <exception cref="GiottoException">They are too large, and none is fed.</exception>
    public void Write(List<Port> values)
    {
        // The receipt has only the low half of a serial number.
        var confirmed = _serial - (uint)((int)_serial - feeds.Receipt);
        var entries = _unconfirmed.Where(entry => entry.Serial > confirmed)
            .Concat(values.Select(value => new Entry(_serial + 1, value)))
            .Reverse()
            .DistinctBy(entry => entry.Value.Name)
            .Reverse()
            .ToList();

        var record = new RecordWriter(feeds.Room);
        foreach (var entry in entries)
        {
            record.Long(entry.Serial);
            record.Int(_places[entry.Value.Name]);
            _codec.Write(entry.Value, ref record);
        }

        if (!record.Fits)
        {
            throw IsolationErrors.TooMuchText("this feed", PortCodec.TextRoom);
        }

        _serial++;
        _unconfirmed = entries;
        feeds.Publish((int)record.Length);
    }

    private sealed record Entry(long Serial, Port Value);
}
