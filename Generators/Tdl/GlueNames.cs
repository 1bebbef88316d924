using Giotto.ECode;
using Giotto.Generators.Binding;

namespace Giotto.Generators.Tdl;

/// <summary>Names the fields and methods of a module's glue after what they are in the source.</summary>
internal sealed class GlueNames
{
    private readonly ECodeModule _code;
    private readonly string[] _portNames;
    private readonly Dictionary<PortId, string> _fields = [];

    public GlueNames(BoundModule module, string className)
    {
        (_code, _portNames) = (module.Code, module.Code.PortNames());
        Table = new NameTable([className, "Running", "CreateFunctions", ValueFormats.ClassName, FunctionBinder.Instance]);
        var imported = module.Source.Imports.Select(import => (import.Name, Ports: new Lazy<string[]>(import.PortNames))).ToList();
        foreach (var id in Enumerable.Range(0, _code.Ports.Count).Select(PortId.Own).Concat(module.Code.ImportedPorts()))
        {
            var name = id.IsOwn ? _portNames[id.Port] : $"{imported[id.Module].Name}.{imported[id.Module].Ports.Value[id.Port]}";
            _fields.Add(id, Table.ClaimNumbered($"_{name.Replace('.', '_')}"));
        }

        var activities = _code.Modes.SelectMany(Activities).ToList();
        var byDriver = activities.ToDictionary(activity => activity.Driver, activity => activity.Name);
        var byGuard = activities.Where(activity => activity.Guard != ECodeModule.None).ToDictionary(activity => activity.Guard, activity => activity.Name);
        Drivers = [.. _code.Drivers.Select((driver, id) => Table.ClaimNumbered(byDriver.TryGetValue(id, out var name) ? name : Describe(driver)))];
        Guards = [.. _code.Guards.Select((_, id) => Table.ClaimNumbered($"May{byGuard[id]}"))];
    }

    public NameTable Table { get; }

    public IReadOnlyList<string> Drivers { get; }

    public IReadOnlyList<string> Guards { get; }

    public IEnumerable<PortId> Ports => _fields.Keys;

    public string this[PortId port] => _fields[port];

    public string this[int port] => _fields[PortId.Own(port)];

    private static string Pascal(string name) => string.Concat(name.Split('.').Select(CSharpNames.Pascal));

    private IEnumerable<(int Driver, int Guard, string Name)> Activities(Mode mode) =>
    [
        .. mode.Invocations.Select(item => (item.Driver, item.Guard, $"Release{Pascal(_code.Tasks[item.Task].Name)}In{Pascal(mode.Name)}")),
        .. mode.Updates.Select(item =>
            (item.Driver, item.Guard, $"Update{Pascal(_portNames[((ActuatorDriver)_code.Drivers[item.Driver]).Actuator])}In{Pascal(mode.Name)}")),
        .. mode.Switches.Select(item => (item.Driver, item.Guard, $"Switch{Pascal(mode.Name)}To{Pascal(_code.Modes[item.Target].Name)}")),
    ];

    private string Describe(Driver driver) => driver switch
    {
        GetDriver get => $"{(_code.Ports[get.Port].Kind == PortKind.Sensor ? "Sample" : "Initialize")}{Pascal(_portNames[get.Port])}",
        SetDriver set => $"Actuate{Pascal(_portNames[set.Port])}",
        StartDriver start => $"Run{Pascal(_code.Tasks[start.Task].Name)}",
        TerminateDriver terminate => $"Terminate{Pascal(_code.Tasks[terminate.Task].Name)}",
        _ => $"Stop{Pascal(_code.Tasks[((StopDriver)driver).Task].Name)}",
    };
}
