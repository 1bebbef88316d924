using System.Runtime.CompilerServices;
using Giotto.CompilerServices;
using Giotto.ECode;
using Giotto.Kernel;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>
/// The ports of one module or instance, by their ids. Each is created for whoever asks first: in an import cycle,
/// a client is linked before its service, and a module of another node is never linked.
/// </summary>
internal sealed class PortTable
{
    private readonly TdlModule _module;
    private readonly ECodeModule _code;
    private readonly Parameter?[] _parameters;

    public PortTable(TdlModule module)
    {
        _module = module;
        _code = module.Code;
        Ports = new Port?[_code.Ports.Count];
        _parameters = new Parameter?[_code.Ports.Count];
        for (var id = 0; id < _parameters.Length; id++)
        {
            if (_code.Ports[id].Kind == PortKind.Parameter)
            {
                _parameters[id] = module.Machine.Parameters.Declare(NameOf(id), !module.RunsAlone && _code.IsFixed(id));
            }
        }
    }

    /// <summary>The input of an instance has the port of its source.</summary>
    public Port?[] Ports { get; }

    public string NameOf(int id) => $"{_module.Name}.{_module.Shape.PortNames[id]}";

    /// <summary>The module that has the port which an id of this one stands for, and its id there.</summary>
    public TdlModule OwnerOf(PortId id, out int port)
    {
        if (id.IsOwn && _code.Ports[id.Port].Kind != PortKind.TemplateInput)
        {
            port = id.Port;
            return _module;
        }

        var place = _module.Source.Locate(id)!.Value;
        port = place.Port;
        return _module.Program[place.Module];
    }

    public Port<T> Find<T>(PortId id)
    {
        var table = OwnerOf(id, out var port).PortTable;
        var found = (Port<T>)(table.Ports[port] ??= table.Create<T>(port));
        if (id.IsOwn)
        {
            Ports[id.Port] = found;
        }

        return found;
    }

    public Port[] Select(IReadOnlyList<int> ids)
    {
        var ports = new Port[ids.Count];
        for (var index = 0; index < ports.Length; index++)
        {
            ports[index] = Ports[ids[index]]!;
        }

        return ports;
    }

    /// <summary>The sensors among some sources: first the module's own that have a getter, and then the rest.</summary>
    public Sampler[] SamplingOrder(IReadOnlyList<PortId> sources)
    {
        List<Sampler> own = [];
        List<Sampler> rest = [];
        for (var index = 0; index < sources.Count; index++)
        {
            var source = sources[index];
            if (OwnerOf(source, out var port).Ports[port] is ISensor sensor)
            {
                (source.IsOwn && _code.Ports[source.Port].Source is not null ? own : rest).Add(sensor.Sampler);
            }
        }

        return [.. own, .. rest];
    }

    /// <summary>Gives a port a constant that fits it. Apart from the rest, since it has a value on its stack.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void SetConstant<T>(Port<T> port, ConstValue constant, ValueKind kind) =>
        port.Initialize((T)Box(constant, kind, typeof(T), port.Name));

    private static object Box(ConstValue constant, ValueKind kind, Type type, string port) => constant switch
    {
        MemberValue member => Enum.TryParse(type, member.Member, out var value)
            ? value
            : throw RunErrors.BadArgument($"'{port}' cannot be '{member.Member}', which is no member of {type.Name}."),
        BooleanValue boolean => boolean.Value,
        StringValue text when kind == ValueKind.Char => text.Value[0],
        StringValue text => text.Value,
        RealValue real when kind == ValueKind.Float => (float)real.Value,
        RealValue real => real.Value,
        _ => Convert.ChangeType(((IntegerValue)constant).Value, type, System.Globalization.CultureInfo.InvariantCulture),
    };

    private Port<T> Create<T>(int id)
    {
        var name = NameOf(id);
        var port = _code.Ports[id].Kind switch
        {
            // Only a template that runs alone has an input that is its own.
            PortKind.Sensor or PortKind.TemplateInput => new Sensor<T>(_module.Machine) { Name = name },
            PortKind.Actuator or PortKind.Constant => new Port<T> { Name = name },
            PortKind.Parameter => new ParameterPort<T>(_parameters[id]!) { Name = name },
            _ => new TaskPort<T> { Name = name },
        };
        if (_module.Source.InitialValueOf(id) is { } initial)
        {
            SetConstant(port, initial, _code.Ports[id].Type.Kind);
        }

        return port;
    }
}
