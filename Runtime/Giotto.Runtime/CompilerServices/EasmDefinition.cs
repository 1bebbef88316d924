using System.ComponentModel;
using Giotto.Easm;
using Giotto.Kernel;

namespace Giotto.CompilerServices;

/// <summary>An E machine program. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class EasmDefinition : ModuleDefinition
{
    private readonly int _key;

    /// <summary>Names the program, with the key of the E code that its glue was generated for.</summary>
    protected EasmDefinition(string name, int key)
        : base(name) => _key = key;

    internal override IEnumerable<ModuleDefinition> Dependencies => [];

    internal override Kernel.Component Load(Machine machine) => new EasmProgram(this, ReadCode(), machine);

    internal virtual EModule ReadCode()
    {
        var code = ECodeResource.Decode(this, ECodeResource.Read(this), EasmFile.Read);
        return code.Name != Name ? throw RunErrors.ECodeForeign(Name, code.Name) : EasmFile.KeyOf(code) != _key ? throw RunErrors.ECodeStale(Name) : code;
    }

    internal void Bind(EasmLinker link) => CreateGlue(link);

    /// <summary>Links the glue for one machine.</summary>
    protected abstract void CreateGlue(EasmLinker link);
}

/// <summary>One call's copies of its ports. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Arguments
{
    private readonly Cell?[] _cells;

    internal Arguments(Cell?[] cells) => _cells = cells;

    internal NamedPorts? Named { get; set; }

    /// <summary>The copy for the parameter with this index.</summary>
    public ref T At<T>(int index) => ref ((Cell<T>)_cells[index]!).Value;

    internal bool Holds<T>(int index) => _cells[index] is Cell<T>;
}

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
        ((ISensor)sensor).Connect(() => sensor.Value = getter(), _machine.Code.Ports[port].Uses);
    }

    /// <summary>Gives an output port a setter.</summary>
    public void Setter<T>(int port, Action<T> setter)
    {
        var location = _machine.LocationOf<T>(port);
        location.Setters.Add((_machine, _machine.Code.Ports[port].Uses, () => setter(location.Typed.Value)));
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
