using System.ComponentModel;
using Giotto.Easm;
using Giotto.Kernel;

namespace Giotto.CompilerServices;

/// <summary>Connects the glue of an E machine program to its code, by the ids in that. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EasmLinker : Linker
{
    private readonly EasmProgram _machine;

    internal EasmLinker(EasmProgram machine)
        : base(machine) => _machine = machine;

    /// <summary>Gives a port of an opaque type its struct.</summary>
    public void Type<T>(int port, ValueFormat<T> format) => _machine.LocationOf<T>(port).Typed.Format = format;

    /// <summary>Gives an environment port its getter.</summary>
    public void Getter<T>(int port, Func<T> getter)
    {
        var sensor = _machine.LocationOf<T>(port).Typed;
        var function = new UserFunction(_machine, _machine.Code.Ports[port].Uses);
        ((ISensor)sensor).Sampler.Connect(function, () => sensor.Value = getter());
    }

    /// <summary>Gives an output port a setter.</summary>
    public void Setter<T>(int port, Action<T> setter)
    {
        var location = _machine.LocationOf<T>(port);
        var function = new UserFunction(_machine, _machine.Code.Ports[port].Uses) { IsSetter = true };
        location.Setters.Add((function, () => setter(location.Typed.Value)));
    }

    /// <summary>Gives a function its method.</summary>
    public void Function(int id, Action<Arguments> call) => Predicate(id, arguments =>
    {
        call(arguments);
        return false;
    });

    /// <summary>Gives a predicate its method.</summary>
    public void Predicate(int id, Func<Arguments, bool> call) => _machine.BoundFunctions[id].Body = call;
}
