using System.ComponentModel;
using Giotto.Tdl;

namespace Giotto.CompilerServices;

/// <summary>Connects the glue of a TDL module to its E code, by the ids in that. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TdlLinker : Linker
{
    private readonly TdlModule _module;

    internal TdlLinker(TdlModule module)
        : base(module) => _module = module;

    internal Dictionary<int, Action> Blocks { get; } = [];

    /// <summary>One of the module's sensors.</summary>
    public Sensor<T> Sensor<T>(int port, ValueFormat<T>? format = null) => (Sensor<T>)Formatted(_module.Port<T>(port), format);

    /// <summary>One of the module's actuators.</summary>
    public Port<T> Actuator<T>(int port, ValueFormat<T>? format = null) => Formatted(_module.Port<T>(port), format);

    /// <summary>An output or state port of one of the module's tasks.</summary>
    public TaskPort<T> TaskPort<T>(int port, ValueFormat<T>? format = null) => (TaskPort<T>)Formatted(_module.Port<T>(port), format);

    /// <summary>A sensor of an imported module.</summary>
    public Sensor<T> ImportedSensor<T>(int import, int port) => (Sensor<T>)_module.Import(import).Port<T>(port);

    /// <summary>An output of an imported module. The format serves when that module is on another node.</summary>
    public Port<T> ImportedOutput<T>(int import, int port, ValueFormat<T>? format = null) => Formatted(_module.Import(import).Port<T>(port), format);

    /// <summary>Gives a driver its code. One that gets none does nothing.</summary>
    public void Driver(int id, Action code) => _module.Drivers[id] = code;

    /// <summary>Gives a guard its code.</summary>
    public void Guard(int id, Func<bool> code) => _module.Guards[id] = code;

    /// <summary>Offers the translation of the terminations or releases that begin at each of these addresses.</summary>
    public void Block(Action code, params ReadOnlySpan<int> addresses)
    {
        foreach (var address in addresses)
        {
            Blocks[address] = code;
        }
    }

    private static Port<T> Formatted<T>(Port<T> port, ValueFormat<T>? format)
    {
        port.Format = format ?? port.Format;
        return port;
    }
}
