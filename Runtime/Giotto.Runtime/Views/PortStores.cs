using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Views;

/// <summary>What lies behind the typed views of modules.</summary>
internal abstract class PortStore
{
    public abstract bool Has(string module);

    public abstract T Get<T>(string module, int port);

    public abstract int Mode(string module);

    public abstract void Set<T>(string module, int port, T value);
}

/// <summary>The ports of a simulation, which runs on the caller's thread.</summary>
internal sealed class LivePorts(Machine machine) : PortStore
{
    public override bool Has(string module) => machine.Find(module) is not null;

    public override T Get<T>(string module, int port) =>
        machine.Find(module)!.Ports[port] is var found && found is Sensor<T> sensor ? sensor.Latest : ((Port<T>)found!).Value;

    public override int Mode(string module) => machine.Find(module)!.Mode;

    public override void Set<T>(string module, int port, T value) => new SensorValue<T>(module, port, value).ApplyTo(machine);
}

internal sealed class CopiedPorts(Machine machine) : PortStore
{
    private readonly Dictionary<string, (int Mode, Port?[] Ports)> _modules = machine.Components.ToDictionary(
        component => component.Name, component => (component.Mode, component.Ports.Select(port => port?.Copy()).ToArray()));

    public override bool Has(string module) => _modules.ContainsKey(module);

    public override T Get<T>(string module, int port) => ((Port<T>)_modules[module].Ports[port]!).Value;

    public override int Mode(string module) => _modules[module].Mode;

    public override void Set<T>(string module, int port, T value) =>
        throw new InvalidOperationException("A snapshot cannot be changed. Set sensors with EMachine.Feed.");
}

/// <summary>Collects the sensor values of one call of <see cref="EMachine.Feed"/>.</summary>
internal sealed class FedPorts(IReadOnlyList<ModuleDefinition> modules) : PortStore
{
    private List<SensorValue>? _values = [];

    public override bool Has(string module) => modules.Any(definition => definition.Name == module);

    public override T Get<T>(string module, int port) => throw WriteOnly();

    public override int Mode(string module) => throw WriteOnly();

    public override void Set<T>(string module, int port, T value) =>
        (_values ?? throw new InvalidOperationException("Set sensors before the call of Feed returns.")).Add(new SensorValue<T>(module, port, value));

    public List<SensorValue> Seal()
    {
        (var values, _values) = (_values!, null);
        return values;
    }

    private static InvalidOperationException WriteOnly() => new("A feed only sets sensors. Read ports with EMachine.Snapshot.");
}
