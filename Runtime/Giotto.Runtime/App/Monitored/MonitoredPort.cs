using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.App;

/// <summary>
/// A port on its way to the monitors. A value that does not fit into a <see cref="QueuedRow"/>, or holds a reference,
/// goes from the machine's thread to the publisher's through a ring of copies of the port.
/// </summary>
internal sealed class MonitoredPort
{
    /// <summary>A larger value would take an instant too long to copy.</summary>
    private const int LargestValue = 1 << 12;

    private const int BytesOfAllCopies = 1 << 24;
    private const int BytesOfAnObject = 64;
    private const int FewestCopies = 4;
    private const int MostCopies = 1 << 11;

    private readonly Port _port;
    private readonly Port[] _copies = [];

    // Takes the place of a value that has been published, which may hold on to a large array.
    private readonly Port? _blank;
    private long _queued;
    private long _taken;

    private MonitoredPort(Port port, int copies)
    {
        _port = port;
        Latest = SizeOf(port) > LargestValue ? null : port.Copy();
        Kind = port is IParameterPort ? TraceKind.Parameter : null;
        if (NeedsCopies(port))
        {
            _copies = [.. Enumerable.Range(0, copies).Select(_ => port.Copy())];
            _blank = port.HoldsReferences ? port.Copy() : null;
        }
    }

    public string Name => _port.Name;

    /// <summary>The value of its last row, or null if its values are too large.</summary>
    public Port? Latest { get; set; }

    /// <summary>The kind of its last row. It is null before the first, unless it is a parameter.</summary>
    public TraceKind? Kind { get; set; }

    /// <summary>Whether it has had a row since the values were last repeated.</summary>
    public bool IsFresh { get; set; }

    public static bool FitsInRow(int bytes) => bytes is > 0 and <= QueuedRow.MostBytes;

    /// <summary>Call it before time 0. The ports share a fixed amount of memory.</summary>
    public static Dictionary<Port, MonitoredPort> For(List<Port> ports)
    {
        var bytes = ports.Where(NeedsCopies).Sum(port => (long)BytesOfAnObject + SizeOf(port));
        var copies = (int)Math.Clamp(BytesOfAllCopies / Math.Max(1, bytes), FewestCopies, MostCopies);
        return ports.ToDictionary(port => port, port => new MonitoredPort(port, copies));
    }

    /// <summary>On the machine's thread, keeps the port's value for <see cref="TakeQueued"/>.</summary>
    /// <returns>False if there is no room.</returns>
    public bool TryQueue()
    {
        if (_copies.Length == 0)
        {
            return true;
        }

        if (_queued - Volatile.Read(ref _taken) == _copies.Length)
        {
            return false;
        }

        _copies[_queued++ % _copies.Length].CopyValueFrom(_port);
        return true;
    }

    /// <summary>Makes the oldest value that was queued the <see cref="Latest"/>.</summary>
    public void TakeQueued()
    {
        if (_copies.Length == 0)
        {
            return;
        }

        var copy = _copies[_taken % _copies.Length];
        Latest?.CopyValueFrom(copy);
        if (_blank is not null)
        {
            copy.CopyValueFrom(_blank);
        }

        Volatile.Write(ref _taken, _taken + 1);
    }

    /// <summary>
    /// After rows were lost, the last one that came may be out of date. A parameter is a single number or reference,
    /// and so can be read while the machine runs.
    /// </summary>
    public void RereadIfParameter()
    {
        if (_port is IParameterPort)
        {
            Latest?.CopyValueFrom(_port);
            IsFresh = false;
        }
    }

    private static int SizeOf(Port port) => Math.Max(port.Size, port.Memory.Length);

    private static bool NeedsCopies(Port port) => !FitsInRow(port.Memory.Length) && SizeOf(port) <= LargestValue;
}
