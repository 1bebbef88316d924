using Giotto.CompilerServices;
using Component = Giotto.Kernel.Component;

namespace Giotto.Isolation;

/// <summary>A module's mode and ports, as a snapshot shows them.</summary>
internal sealed record ModuleState(string Name, int Mode, Port?[] Ports);

/// <summary>The modes and ports of the modules that run in a machine, as one record. It is for one thread at a time.</summary>
internal sealed class SnapshotRecord
{
    // Up to here a copy takes about as long as an instant's own bookkeeping.
    private const int MostBytesOfEveryInstant = 1 << 12;

    private readonly Component[] _modules;
    private readonly Port?[][] _ports;
    private readonly PortCodec _codec = new();

    /// <param name="modules">The same on both sides, in the same order.</param>
    public SnapshotRecord(IEnumerable<Component> modules)
    {
        _modules = [.. modules];
        _ports = Array.ConvertAll(_modules, module => module.Ports.ToArray());
    }

    public long Room => sizeof(long)
        + (_modules.Length * (long)sizeof(int))
        + PortCodec.RoomFor(_ports.SelectMany(ports => ports), sizeof(int));

    /// <summary>Whether one is written after every instant. A larger one is written when it is asked for.</summary>
    public static bool IsForEveryInstant(long room) => room <= MostBytesOfEveryInstant;

    /// <returns>The record's length, which is 0 if it does not fit.</returns>
    public int Write(long time, Span<byte> room)
    {
        var record = new RecordWriter(room);
        record.Long(time);
        for (var index = 0; index < _modules.Length; index++)
        {
            record.Int(_modules[index].Mode);
            foreach (var port in _ports[index])
            {
                record.Int(port is null ? 0 : 1);
                if (port is not null)
                {
                    _codec.Write(port, ref record);
                }
            }
        }

        return record.Fits ? (int)record.Length : 0;
    }

    /// <summary>Reads a record into new ports.</summary>
    /// <exception cref="GiottoException">It is damaged, or did not fit.</exception>
    public List<ModuleState> Read(ReadOnlySpan<byte> bytes, out long time)
    {
        var record = bytes.IsEmpty
            ? throw IsolationErrors.TooMuchText("a snapshot", PortCodec.TextRoom)
            : new RecordReader(bytes);
        time = record.Time();
        List<ModuleState> states = [];
        for (var index = 0; index < _modules.Length; index++)
        {
            var copies = Array.ConvertAll(_ports[index], port => port?.Copy());
            var state = new ModuleState(_modules[index].Name, record.Int(), copies);
            foreach (var port in state.Ports)
            {
                if (record.Int() != 0)
                {
                    _codec.Read(port ?? throw IsolationErrors.Damaged(), ref record);
                }
            }

            states.Add(state);
        }

        return states;
    }
}
