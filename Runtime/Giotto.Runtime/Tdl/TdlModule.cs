using Giotto.CompilerServices;
using Giotto.ECode;
using Giotto.Kernel;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>A TDL module in a machine: its ports, jobs and glue. Its other part interprets the E code.</summary>
internal sealed partial class TdlModule : Component
{
    private static readonly Action Nothing = () => { };

    private readonly TdlDefinition _definition;
    private readonly ECodeModule _code;
    private readonly string[] _portNames;
    private readonly Port?[] _ports;
    private readonly Job[] _jobs;
    private TdlGlue? _glue;

    public TdlModule(TdlDefinition definition, ECodeModule code, Machine machine)
        : base(definition, machine)
    {
        (_definition, _code, _portNames) = (definition, code, code.PortNames());
        _ports = new Port?[code.Ports.Count];
        _program = new TdlProgram(code);
        _jobs = [.. code.Tasks.Select((task, id) => new Job(this, $"{Name}.{task.Name}", code.Drivers[_program.Starts[id]].Calls!, task.Wcet))];
        Drivers = [.. code.Drivers.Select(_ => Nothing)];
        Guards = new Func<bool>[code.Guards.Count];
        _updated = new int[code.Ports.Count];
    }

    public Action[] Drivers { get; }

    public Func<bool>[] Guards { get; }

    public override IReadOnlyList<Port?> Ports => _ports;

    public override IReadOnlyList<Job> Jobs => _jobs;

    public override IEnumerable<(Job Job, long Let)> Lets =>
        _code.Modes.SelectMany(mode => mode.Invocations.Select(item => (_jobs[item.Task], (long)mode.Period / item.Frequency)));

    public override int Key => _code.Key;

    public override Timetable? Timetable => _translation?.Timetable;

    public override string RunningFunction => _glue?.Running switch
    {
        null => "constructor",
        < 0 and var guard => _code.Guards[~guard].Function,
        int driver => _code.Drivers[driver].Calls ?? "driver",
    };

    public TdlModule Import(int index) => (TdlModule)Machine.Find(_code.Imports[index].Name)!;

    /// <summary>A port, created for whoever asks first: in an import cycle, a client is linked before its service.</summary>
    public Port<T> Port<T>(int id) => (Port<T>)(_ports[id] ??= _code.Ports[id].Kind switch
    {
        PortKind.Sensor => new Sensor<T>(this) { Name = $"{Name}.{_portNames[id]}" },
        PortKind.Actuator => new Port<T> { Name = $"{Name}.{_portNames[id]}" },
        _ => new TaskPort<T> { Name = $"{Name}.{_portNames[id]}" },
    });

    public override void Link()
    {
        if (_code.Imports.FirstOrDefault(import => (Machine.Find(import.Name) as TdlModule)?._code.Key != import.Key) is { } stale)
        {
            throw RunErrors.ImportStale(Name, stale.Name);
        }

        var link = new TdlLinker(this);
        _glue = _definition.Bind(link);
        foreach (var (id, driver) in _code.Drivers.Index())
        {
            if (driver is StartDriver { Task: var task })
            {
                _jobs[task].Body = Drivers[id];
                _jobs[task].PrivatePorts = [.. _code.Tasks[task].Outputs.Concat(_code.Tasks[task].States).Select(port => _ports[port]!)];
            }
            else if (driver is GetDriver get && _ports[get.Port] is ISensor sensor)
            {
                sensor.Connect(Drivers[id], get.Function);
            }
        }

        // Translated blocks neither trace nor dispatch nor send.
        if (link.Blocks.Count > 0 && Machine is { Tracer: null, Supervisor: null, Node: null })
        {
            _translation = new Translation(_code, _program.Phases, link.Blocks);
        }
    }
}
