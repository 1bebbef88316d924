using Giotto.ECode;
using Giotto.Generators.Binding;

namespace Giotto.Generators.Tdl;

/// <summary>Names the members of a module's glue after what they are in the source.</summary>
internal sealed class GlueNames
{
    /// <summary>The field that gives getters, setters and guards their time.</summary>
    public const string Clock = "_callClock";

    private readonly ECodeModule _code;
    private readonly string[] _portNames;
    private readonly NameTable _table;
    private readonly Dictionary<PortId, string> _fields = [];
    private readonly Dictionary<int, string> _drivers;
    private readonly Dictionary<int, string> _guards;

    public GlueNames(BoundModule module, string className)
    {
        _code = module.Code;
        _portNames = module.Code.PortNames();
        _table = new NameTable(
            [className, "Running", "CreateFunctions", ValueFormats.ClassName, FunctionBinder.Instance, Clock]);
        var portNames = new Dictionary<string, string[]>();
        var declared = Enumerable.Range(0, _code.Ports.Count).Where(id => _code.Ports[id].Kind != PortKind.Constant);
        string NameOf(PortId id)
        {
            var owner = module.Source.Interfaces[id.Module];
            var instance = _code.Instances.ElementAtOrDefault(id.Module - _code.Imports.Count);
            if (!portNames.TryGetValue(owner.Name, out var names))
            {
                portNames[owner.Name] = names = owner.PortNames();
            }

            return $"{instance?.Name ?? owner.Name}.{names[id.Port]}";
        }

        foreach (var id in declared.Select(PortId.Own).Concat(_code.ImportedPorts()))
        {
            var name = id.IsOwn ? _portNames[id.Port] : NameOf(id);
            _fields.Add(id, _table.ClaimNumbered($"_{name.Replace('.', '_')}"));
        }

        var activities = _code.Modes.SelectMany(Activities).ToList();
        _drivers = activities.ToDictionary(activity => activity.Driver, activity => activity.Name);
        _guards = activities.Where(activity => activity.Guard != ECodeModule.None)
            .ToDictionary(activity => activity.Guard, activity => activity.Name);
        for (var id = _code.Guards.Count - 1; id >= 0; id--)
        {
            foreach (var operand in _code.Guards[id].Operands)
            {
                _guards[operand] = _guards[id];
            }
        }
    }

    public IEnumerable<PortId> Ports => _fields.Keys;

    public string this[PortId port] => _fields[port];

    public string ClaimDriver(int id) => _table.ClaimNumbered(_code.Drivers[id] switch
    {
        GetDriver get when _code.Ports[get.Port].Kind == PortKind.Sensor => $"Sample{PortName(get.Port)}",
        GetDriver get => $"Initialize{PortName(get.Port)}",
        SetDriver set => $"Actuate{PortName(set.Port)}",
        _ => _drivers[id],
    });

    public string ClaimGuard(int id) => _table.ClaimNumbered($"May{_guards[id]}");

    public string ClaimGroup(TaskGroup group) => _table.ClaimNumbered($"TasksIn{Pascal(_code.Modes[group.Mode].Name)}");

    private static string Pascal(string name) => string.Concat(name.Split('.').Select(CSharpNames.Pascal));

    private string PortName(int port) => Pascal(_portNames[port]);

    private IEnumerable<(int Driver, int Guard, string Name)> Activities(Mode mode)
    {
        var modeName = Pascal(mode.Name);
        string Actuator(Update update) => PortName(((ActuatorDriver)_code.Drivers[update.Driver]).Actuator);

        return
        [
            .. mode.Invocations.Select(item => (item.Driver, item.Guard, $"Release{Pascal(_code.Tasks[item.Task].Name)}In{modeName}")),
            .. mode.Updates.Select(item => (item.Driver, item.Guard, $"Update{Actuator(item)}In{modeName}")),
            .. mode.Switches.Select(item => (item.Driver, item.Guard, $"Switch{modeName}To{Pascal(_code.Modes[item.Target].Name)}")),
        ];
    }
}
