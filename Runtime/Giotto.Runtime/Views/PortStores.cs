using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Views;

/// <summary>What lies behind the typed views of modules.</summary>
internal abstract class PortStore
{
    public abstract bool Has(string module);

    public abstract Port Find(string module, int port);

    public abstract int Mode(string module);

    public abstract void Set<T>(string module, int port, in T value);

    public abstract void Raise(string module, int id, ReadOnlySpan<byte> value);

    /// <summary>Where the host's sends and receives wait for the machine.</summary>
    public abstract HostCalls HostCalls { get; }

    /// <summary>The ports that belong to tasks, for a test to preset.</summary>
    public virtual PortStore Tasks => throw new InvalidOperationException(
        "Only a simulation can reach the state of a task, or set its outputs. In real time they belong to its thread.");

    /// <summary>Lets a simulation handle an event at once, or a relay pass it on.</summary>
    public Action? AfterRaise { get; set; }
}

/// <summary>The ports of a simulation, which runs on the caller's thread.</summary>
internal class LivePorts(Machine machine) : PortStore
{
    public override PortStore Tasks => new TaskPorts(Machine);

    protected Machine Machine { get; } = machine;

    public override bool Has(string module) => Machine.Find(module) is not null;

    public override HostCalls HostCalls => Machine.Surroundings.Get<Mailbox>().HostCalls;

    public override Port Find(string module, int port)
    {
        var found = Machine.Find(module)!.Ports[port]!;
        return (found as ISensor)?.Sampler.Latest ?? (found as IParameterPort)?.Parameter.Latest ?? found;
    }

    public override int Mode(string module) => Machine.Find(module)!.Mode;

    public override void Set<T>(string module, int port, in T value) =>
        new SensorValue<T>(module, port, in value).ApplyTo(Machine);

    public override void Raise(string module, int id, ReadOnlySpan<byte> value)
    {
        Machine.Events.Raise(module, id, value);
        AfterRaise?.Invoke();
    }
}

internal sealed record ModuleCopy(int Mode, Port?[] Ports);

internal sealed class CopiedPorts(Dictionary<string, ModuleCopy> modules) : PortStore
{
    private readonly Dictionary<string, ModuleCopy> _modules = modules;

    public static CopiedPorts Of(Machine machine) => new(machine.Components.ToDictionary(
        component => component.Name,
        component => new ModuleCopy(component.Mode, [.. component.Ports.Select(port => port?.Copy())])));

    public override bool Has(string module) => _modules.ContainsKey(module);

    public override Port Find(string module, int port) => _modules[module].Ports[port]!;

    public override int Mode(string module) => _modules[module].Mode;

    public override void Set<T>(string module, int port, in T value) => throw ReadOnly();

    public override void Raise(string module, int id, ReadOnlySpan<byte> value) => throw ReadOnly();

    public override HostCalls HostCalls => throw ReadOnly();

    private static InvalidOperationException ReadOnly() =>
        new("A snapshot cannot be changed. Use EMachine.Feed or EMachine.Inputs.");
}

/// <summary>Passes each sensor value and each event on at once, from any thread.</summary>
internal class InputPorts : PortStore
{
    private readonly Func<string, bool> _has;

    public InputPorts(Mailbox mailbox, Func<string, bool> has)
    {
        _has = has;
        Mailbox = mailbox;
        AfterRaise = mailbox.NoteEvent;
    }

    protected Mailbox Mailbox { get; }

    public override bool Has(string module) => _has(module);

    public override Port Find(string module, int port) => throw WriteOnly();

    public override int Mode(string module) => throw WriteOnly();

    public override void Set<T>(string module, int port, in T value) =>
        Mailbox.Feed([new SensorValue<T>(module, port, in value)]);

    public override void Raise(string module, int id, ReadOnlySpan<byte> value)
    {
        Mailbox.Events.Raise(module, id, value);
        Mailbox.NoteEvent();
    }

    public override HostCalls HostCalls => Mailbox.HostCalls;

    private static InvalidOperationException WriteOnly() =>
        new("This view only sets sensors and raises events. Read ports with EMachine.Snapshot.");
}

/// <summary>
/// Holds back what one call of <c>EMachine.Feed</c> sets and raises, and passes the
/// values on together, before the events.
/// </summary>
internal sealed class FedPorts(Mailbox mailbox, Func<string, bool> has) : InputPorts(mailbox, has)
{
    private readonly List<SensorValue> _values = [];
    private readonly List<(string Module, int Id, byte[] Value)> _events = [];
    private bool _isSent;

    public override void Set<T>(string module, int port, in T value) =>
        Open(_values).Add(new SensorValue<T>(module, port, in value));

    public override void Raise(string module, int id, ReadOnlySpan<byte> value) =>
        Open(_events).Add((module, id, value.ToArray()));

    public void Send()
    {
        _isSent = true;
        Mailbox.Feed(_values);
        _events.ForEach(item => base.Raise(item.Module, item.Id, item.Value));
    }

    private T Open<T>(T list) =>
        _isSent
            ? throw new InvalidOperationException("This view ends with its call of Feed. Keep EMachine.Inputs instead.")
            : list;
}
