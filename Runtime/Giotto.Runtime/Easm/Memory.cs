using Giotto.Kernel;

namespace Giotto.Easm;

/// <summary>
/// The ports of the composed machine by their full names, and the way of output values to the trace and the setters.
/// </summary>
internal sealed class Memory
{
    private readonly Machine _machine;
    private readonly Dictionary<string, Location> _locations = [];
    private readonly List<Location> _dirty = [];

    public Memory(Machine machine)
    {
        _machine = machine;
        _locations[EModule.ClockPort.Name] = Clock;
    }

    public SignalPort Clock { get; } = new(EModule.ClockPort, EModule.ClockPort.Name);

    /// <summary>The environment signals other than the clock.</summary>
    public Dictionary<SignalPort, SignalEvent> Events { get; } = [];

    /// <summary>The label and the machine at which an instruction has failed.</summary>
    public UserFunction? Trapped { get; set; }

    public Location? Find(string name) => _locations.GetValueOrDefault(name);

    public Location Add(Location location)
    {
        _dirty.EnsureCapacity(_locations.Count);
        return _locations[location.Port.Name] = location;
    }

    /// <summary>Writes the results of a call to their ports.</summary>
    /// <param name="function">What was called.</param>
    /// <param name="frame">Its copies.</param>
    /// <param name="kind">How the trace shows a write to an internal port, if it does.</param>
    public void Store(BoundFunction function, Frame frame, TraceKind? kind)
    {
        for (var index = 0; index < function.Code.Writes.Count; index++)
        {
            if (function.Owner.LocationOf(function.Code.Writes[index]) is { } location)
            {
                location.CopyFrom(function.Result(frame, index)!);
                Publish(location, function.Owner.IsLocal ? location.Declaration.Memory == EMemory.Output ? TraceKind.Actuator : kind : null);
            }
        }
    }

    public void Publish(Location location, TraceKind? kind)
    {
        if (kind is { } row)
        {
            _machine.Emit(row, location.Port);
        }

        if (location.Setters.Count > 0 && !location.IsDirty)
        {
            location.IsDirty = true;
            _dirty.Add(location);
        }
    }

    /// <summary>Calls the setters of what the instant has written, with the last value.</summary>
    public void Actuate()
    {
        foreach (var location in _dirty)
        {
            location.IsDirty = false;
            foreach (var (function, call) in location.Setters)
            {
                _machine.Calls.Call(function, call);
            }
        }

        _dirty.Clear();
    }
}
