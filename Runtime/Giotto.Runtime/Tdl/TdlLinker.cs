using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Giotto.Kernel;
using Giotto.Tdl;

namespace Giotto.CompilerServices;

/// <summary>Connects the glue of a TDL module to its E code, by the ids in that. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TdlLinker : Linker
{
    private readonly TdlModule _module;
    private readonly TdlBinding _binding;

    internal TdlLinker(TdlModule module)
        : base(module)
    {
        _module = module;
        _binding = module.Binding;
    }

    /// <summary>One of the module's sensors.</summary>
    public Sensor<T> Sensor<T>(int port, ValueFormat<T>? format = null) =>
        (Sensor<T>)Formatted(_binding.Port<T>(port), format);

    /// <summary>One of the module's actuators.</summary>
    public Port<T> Actuator<T>(int port, ValueFormat<T>? format = null) => Formatted(_binding.Port<T>(port), format);

    /// <summary>An output or state port of one of the module's tasks.</summary>
    public TaskPort<T> TaskPort<T>(int port, ValueFormat<T>? format = null) =>
        (TaskPort<T>)Formatted(_binding.Port<T>(port), format);

    /// <summary>A sensor of an imported module.</summary>
    public Sensor<T> ImportedSensor<T>(int import, int port) => (Sensor<T>)_module.OwnerOf(import).Binding.Port<T>(port);

    /// <summary>An output of an imported module. The format serves when that module is on another node.</summary>
    public Port<T> ImportedOutput<T>(int import, int port, ValueFormat<T>? format = null) =>
        Formatted(_module.OwnerOf(import).Binding.Port<T>(port), format);

    /// <summary>Gives a driver its code. One that gets none does nothing.</summary>
    public void Driver(int id, Action code) => _binding.Drivers[id] = code;

    /// <summary>Gives a guard its code.</summary>
    public void Guard(int id, Func<bool> code) => _binding.Guards[id] = code;

    /// <summary>Gives a mode the code of 32 of its invocations, from the number 32 × <paramref name="group"/> on.</summary>
    public void Tasks(int mode, int group, TdlTasks tasks) => _binding.Groups[mode][group] = tasks;

    /// <summary>Gives an actuator its safe value.</summary>
    public void Safe<T>(int port, T value, Action<T>? setter)
    {
        var actuator = _binding.Port<T>(port);
        var row = (Port<T>)actuator.Copy();
        row.Value = value;
        var function = _module.Code.Ports[port].Setter is { } set
            ? _binding.DriverFunctions[set.Driver]!
            : new UserFunction(_module, "");
        void Apply()
        {
            actuator.Value = value;
            setter?.Invoke(value);
        }

        _module.SafeValues.Add(new SafeValue(function, Apply, row));
    }

    /// <summary>
    /// Does nothing. Libraries that were compiled without <see cref="Tasks"/> call it, and run through their drivers.
    /// </summary>
    [SuppressMessage("Performance", "CA1822", Justification = "Compiled libraries call it as an instance method.")]
    [SuppressMessage("Style", "IDE0060", Justification = "Compiled libraries pass them.")]
    public void Block(Action code, params ReadOnlySpan<int> addresses)
    {
    }

    private static Port<T> Formatted<T>(Port<T> port, ValueFormat<T>? format)
    {
        port.Format = format ?? port.Format;
        return port;
    }
}
