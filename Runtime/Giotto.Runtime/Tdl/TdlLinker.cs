using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Giotto.ECode;
using Giotto.Kernel;
using Giotto.Tdl;

namespace Giotto.CompilerServices;

/// <summary>Connects the glue of a TDL module to its E code, by the ids in that. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TdlLinker : Linker
{
    private readonly TdlModule _module;
    private readonly TdlBinding _binding;
    private readonly Lane _lane;
    private readonly List<Action<TdlLinker>> _laneLinks = [];

    internal TdlLinker(TdlModule module, Lane lane)
        : base(module)
    {
        _module = module;
        _binding = module.Binding;
        _lane = lane;
    }

    /// <summary>The time for getters, setters and guards.</summary>
    public TaskClock CallClock => _module.Program.CallClock;

    /// <summary>One of the module's sensors.</summary>
    public Sensor<T> Sensor<T>(int port, ValueFormat<T>? format = null) => (Sensor<T>)Own(port, format);

    /// <summary>One of the module's actuators.</summary>
    public Port<T> Actuator<T>(int port, ValueFormat<T>? format = null) => Own(port, format);

    /// <summary>An output or state port of one of the module's tasks, with the private copy for this lane.</summary>
    public TaskPort<T> TaskPort<T>(int port, ValueFormat<T>? format = null) =>
        (TaskPort<T>)(_lane.CopyOf(port) ?? Own(port, format));

    /// <summary>One of the module's parameters, which has its value for the start afterwards.</summary>
    /// <param name="port">Its id.</param>
    /// <param name="isForConstructor">Whether a constructor of the module's class takes it.</param>
    /// <param name="format">For an enum, its text.</param>
    public Port<T> Parameter<T>(int port, bool isForConstructor, ValueFormat<T>? format = null)
    {
        var found = (ParameterPort<T>)Own(port, format);
        var refusal = isForConstructor ? ParameterErrors.OfConstructor
            : _module.Code.IsFixed(port) ? ParameterErrors.OfTiming
            : null;
        found.Parameter.Connect(found, refusal);
        return found;
    }

    /// <summary>
    /// Anything that the module reads: a port of an import or an instance, or with -1 one of its own.
    /// The format serves when that port is on another node.
    /// </summary>
    public Port<T> Source<T>(int module, int port, ValueFormat<T>? format = null)
    {
        var found = _module.PortTable.Find<T>(new PortId(module, port));
        found.Format = format ?? found.Format;
        return found;
    }

    /// <summary>A sensor of an imported module.</summary>
    public Sensor<T> ImportedSensor<T>(int import, int port) => (Sensor<T>)Source<T>(import, port);

    /// <summary>An output of an imported module. The format serves when that module is on another node.</summary>
    public Port<T> ImportedOutput<T>(int import, int port, ValueFormat<T>? format = null) => Source(import, port, format);

    /// <summary>The time for the invocation with this number in a mode.</summary>
    public TaskClock Clock(int mode, int invocation)
    {
        var entry = _module.Code.Modes[mode];
        var times = new ActivityTimes(_module, mode, entry, entry.Invocations[invocation]);
        return new TaskClock(_module.Machine) { Activity = times };
    }

    /// <summary>Gives a driver its code. One that gets none does nothing.</summary>
    public void Driver(int id, Action code) => _binding.Drivers[id] = code;

    /// <summary>Gives a guard its code.</summary>
    public void Guard(int id, Func<bool> code) => _binding.Guards[id] = code;

    /// <summary>Gives a mode the code of 32 of its invocations, from the number 32 × <paramref name="group"/> on.</summary>
    public void Tasks(int mode, int group, TdlTasks tasks) => _lane.Groups[mode][group] = tasks;

    /// <summary>The same for a module whose tasks can be cancelled, which may need that code more than once.</summary>
    public void LaneTasks(int mode, int group, Func<TdlLinker, TdlTasks> create) =>
        _laneLinks.Add(lane => lane.Tasks(mode, group, create(lane)));

    /// <summary>Gives an actuator that has a safe value its setter.</summary>
    public void Safe<T>(int port, Action<T>? setter)
    {
        var actuator = Own<T>(port, null);
        var row = (Port<T>)actuator.Copy();
        PortTable.SetConstant(row, _module.Code.Ports[port].Safe!, _module.Code.Ports[port].Type.Kind);
        var function = _module.Code.Ports[port].Setter is { } set
            ? _binding.DriverFunctions[set.Driver]!
            : new UserFunction(_module, "");
        void Apply()
        {
            actuator.Value = row.Value;
            setter?.Invoke(row.Value);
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

    /// <summary>Call it once the tasks have their copies in each lane.</summary>
    internal void CreateLanes()
    {
        foreach (var lane in _binding.Lanes)
        {
            _laneLinks.ForEach(link => link(new TdlLinker(_module, lane)));
        }
    }

    private Port<T> Own<T>(int port, ValueFormat<T>? format) => Source(ECodeModule.None, port, format);
}
