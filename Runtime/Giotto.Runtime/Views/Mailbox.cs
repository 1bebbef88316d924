using Giotto.Kernel;

namespace Giotto.Views;

/// <summary>
/// What other threads leave for a machine, also before it exists. The machine takes no lock and allocates nothing for it.
/// Sensor values go in as one pending batch.
/// </summary>
internal sealed class Mailbox : InputSource
{
    private SensorValue[]? _pending;
    private HostCalls? _hostCalls;
    private volatile IMailRelay? _relay;

    public EventQueue Events { get; } = new();

    public HostCalls HostCalls => _hostCalls ?? CreateHostCalls();

    /// <summary>Has all that is here, and all that comes, passed on to a machine in another process.</summary>
    public void RelayTo(IMailRelay relay)
    {
        _relay = relay;
        Interlocked.MemoryBarrier();
        relay.Feed([]);
        relay.ForwardEvents();
    }

    /// <summary>Call it after raising one of the <see cref="Events"/>.</summary>
    public void NoteEvent() => _relay?.ForwardEvents();

    /// <summary>Takes the pending values out, for a relay.</summary>
    public SensorValue[] TakeValues() => Interlocked.Exchange(ref _pending, null) ?? [];

    /// <summary>
    /// Adds values for the next instant. They replace pending ones for the same sensors, so the batch stays small.
    /// </summary>
    public void Feed(IReadOnlyList<SensorValue> values)
    {
        if (_relay is { } relay)
        {
            relay.Feed(values);
            return;
        }

        if (Events.Live is { IsOtherThread: true } live && values.Count > 0)
        {
            if (live.AreReplaced)
            {
                return;
            }

            live.WarnOnce($"set an input of '{values[0].Module}'");
        }

        SensorValue[]? before;
        SensorValue[] merged;
        do
        {
            before = Volatile.Read(ref _pending);
            merged = [.. values.Reverse().Concat(Enumerable.Reverse(before ?? [])).DistinctBy(Target).Reverse()];
        }
        while (Interlocked.CompareExchange(ref _pending, merged, before) != before);

        _relay?.Feed([]);
    }

    public override void ApplyValues(Machine machine)
    {
        if (_pending is not null)
        {
            foreach (var value in Interlocked.Exchange(ref _pending, null)!)
            {
                value.ApplyTo(machine);
            }
        }
    }

    private static (string, int) Target(SensorValue value) => (value.Module, value.Port);

    private HostCalls CreateHostCalls() => LazyInitializer.EnsureInitialized(ref _hostCalls, () => new HostCalls(Events));
}

/// <summary>Who takes the mail in place of a machine. Any thread may call it.</summary>
internal interface IMailRelay
{
    /// <summary>Passes on the mailbox's pending values, and then these.</summary>
    void Feed(IReadOnlyList<SensorValue> values);

    void ForwardEvents();
}

/// <summary>A value on its way to a sensor or a parameter.</summary>
internal abstract record SensorValue(string Module, int Port)
{
    public abstract void ApplyTo(Machine machine);

    /// <summary>A detached port with the value, and with the name of its target in this machine.</summary>
    public abstract CompilerServices.Port ToPort(Machine machine);
}

internal sealed record SensorValue<T> : SensorValue
{
    private readonly T _value;

    public SensorValue(string module, int port, in T value)
        : base(module, port) => _value = value;

    public override void ApplyTo(Machine machine)
    {
        var port = machine.Find(Module)!.Ports[Port];
        (port as ISensor)?.Sampler.Override(in _value);
        if (port is IParameterPort { Parameter: { IsHere: true } parameter })
        {
            parameter.Set(in _value);
        }
    }

    public override CompilerServices.Port ToPort(Machine machine)
    {
        var port = machine.Find(Module)!.Ports[Port]!.Copy();
        port.Set(in _value);
        return port;
    }
}

/// <summary>The value for a parameter that was set by its name.</summary>
internal sealed record ParameterValue(Parameter Parameter, CompilerServices.Port Value) : SensorValue(Parameter.Name, -1)
{
    public override void ApplyTo(Machine machine) => Parameter.SetFrom(Value);

    public override CompilerServices.Port ToPort(Machine machine) => Value;
}
