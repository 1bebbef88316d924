using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Isolation;

/// <summary>Reads what a <see cref="RowWriter"/> wrote, into ports of its own. It is for one thread at a time.</summary>
internal sealed class RowReader
{
    private static readonly int Kinds = Enum.GetValues<TraceKind>().Length;

    // An LF symbol has one name for what the host sends and for what it receives.
    private readonly Dictionary<string, Port> _ports = [];
    private readonly Dictionary<string, Port> _events = [];
    private readonly Dictionary<Port, Port> _copies = [];
    private readonly PortCodec _codec = new();

    /// <param name="machine">One with the same modules, which tells the type of each port.</param>
    public RowReader(Machine machine)
    {
        foreach (var component in machine.Components)
        {
            Add(_ports, component.Ports);
            Add(_ports, component.Events.Select(input => input.AnswerRow));
            Add(_events, component.Events.Select(input => input.Row));
        }
    }

    /// <returns>A row whose port is valid until the next call.</returns>
    /// <exception cref="GiottoException">The record is damaged.</exception>
    public Row Read(ReadOnlySpan<byte> bytes)
    {
        var record = new RecordReader(bytes);
        var row = new Row(
            Audience: (Audience)record.Index((int)Audience.MissHandler + 1),
            Time: record.Time(),
            Kind: (TraceKind)record.Index(Kinds),
            Name: record.Name(),
            Text: record.Text(),
            Delay: record.Long());
        if (record.AtEnd)
        {
            return row;
        }

        var port = CopyOf((row.Kind == TraceKind.Event ? _events : _ports).GetValueOrDefault(row.Name));
        _codec.Read(port, ref record);
        return row with { Port = port };
    }

    private static void Add(Dictionary<string, Port> byName, IEnumerable<Port?> ports)
    {
        foreach (var port in ports.OfType<Port>())
        {
            byName[port.Name] = port;
        }
    }

    private Port CopyOf(Port? port) => _copies.TryGetValue(port ?? throw IsolationErrors.Damaged(), out var copy)
        ? copy
        : _copies[port] = port.Copy();
}
