using Giotto.CompilerServices;
using Giotto.ECode;
using Giotto.Kernel;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>The state of one TDL module and the code that its glue supplies, by the ids in the E code.</summary>
internal sealed class TdlBinding
{
    private readonly TdlModule _module;
    private readonly ECodeModule _code;
    private readonly string[] _portNames;
    private readonly int[] _startDrivers;

    public TdlBinding(TdlModule module, ECodeModule code)
    {
        _module = module;
        _code = code;
        _portNames = code.PortNames();
        Ports = new Port?[code.Ports.Count];
        Drivers = new Action?[code.Drivers.Count];
        Guards = new Func<bool>[code.Guards.Count];
        GuardFunctions = [.. code.Guards.Select(guard => new UserFunction(module, guard.Function))];
        DriverFunctions = new UserFunction?[code.Drivers.Count];
        _startDrivers = code.StartDrivers();
        Groups = [.. code.Modes.Select(mode => new TdlTasks[(mode.Invocations.Count + TdlTasks.Capacity - 1) / TdlTasks.Capacity])];
        Jobs = new TdlJob[code.Tasks.Count];
        for (var id = 0; id < code.Drivers.Count; id++)
        {
            var driver = code.Drivers[id];
            DriverFunctions[id] = driver.Calls is { } name
                ? new UserFunction(module, name) { IsSetter = driver is SetDriver }
                : null;
            if (driver is StartDriver { Task: var task })
            {
                Jobs[task] = CreateJob(code.Tasks[task], DriverFunctions[id]!);
            }
        }
    }

    public Port?[] Ports { get; }

    public TdlJob[] Jobs { get; }

    public Action?[] Drivers { get; }

    /// <summary>For each driver, the function that it calls, if any.</summary>
    public UserFunction?[] DriverFunctions { get; }

    public Func<bool>[] Guards { get; }

    public UserFunction[] GuardFunctions { get; }

    /// <summary>For each mode, the groups of its invocations.</summary>
    public TdlTasks[][] Groups { get; }

    public string PortName(int port) => $"{_module.Name}.{_portNames[port]}";

    /// <summary>
    /// A port, created for whoever asks first: in an import cycle, a client is linked before its service.
    /// </summary>
    public Port<T> Port<T>(int id) => (Port<T>)(Ports[id] ??= _code.Ports[id].Kind switch
    {
        PortKind.Sensor => new Sensor<T>(_module.Machine) { Name = PortName(id) },
        PortKind.Actuator => new Port<T> { Name = PortName(id) },
        _ => new TaskPort<T> { Name = PortName(id) },
    });

    public void Call(int driver) => _module.Machine.Calls.Call(DriverFunctions[driver]!, Drivers[driver]!);

    /// <summary>Connects what the glue has supplied.</summary>
    public void Complete()
    {
        for (var task = 0; task < Jobs.Length; task++)
        {
            Jobs[task].Outputs = PortsOf(_code.Tasks[task].Outputs);
            Jobs[task].PrivatePorts = [.. Jobs[task].Outputs, .. PortsOf(_code.Tasks[task].States)];
        }

        for (var id = 0; id < Drivers.Length; id++)
        {
            if (_code.Drivers[id] is GetDriver get && Ports[get.Port] is ISensor sensor)
            {
                sensor.Sampler.Connect(DriverFunctions[id]!, Drivers[id]!);
            }
        }

        foreach (var guard in _code.Guards)
        {
            if (guard.Watch is { Kind: WatchKind.Overrun, Task: var task })
            {
                Jobs[task].IsWatched = true;
            }
        }

        for (var mode = 0; mode < Groups.Length; mode++)
        {
            var invocations = _code.Modes[mode].Invocations;
            for (var group = 0; group < Groups[mode].Length; group++)
            {
                Groups[mode][group] ??= FromDrivers(
                    [.. invocations.Skip(group * TdlTasks.Capacity).Take(TdlTasks.Capacity)]);
            }

            foreach (var invocation in invocations)
            {
                Jobs[invocation.Task].IsGuarded |= invocation.Guard != ECodeModule.None;
            }
        }
    }

    /// <summary>Binds the activities, once all modules are linked, by the ids of their drivers.</summary>
    public Activity?[] CreateActivities()
    {
        var activities = new Activity?[Drivers.Length];
        for (var index = 0; index < _code.Modes.Count; index++)
        {
            var mode = _code.Modes[index];
            for (var number = 0; number < mode.Invocations.Count; number++)
            {
                var (frequency, guard, task, driver) = mode.Invocations[number];
                activities[driver] = new Activity(_module, driver, guard)
                {
                    Subject = task,
                    Group = Groups[index][number / TdlTasks.Capacity],
                    Bit = 1u << (number % TdlTasks.Capacity),
                    Let = mode.Period / frequency,
                };
            }

            foreach (var (_, guard, driver) in mode.Updates)
            {
                activities[driver] =
                    new Activity(_module, driver, guard) { Subject = ((ActuatorDriver)_code.Drivers[driver]).Actuator };
            }

            foreach (var (_, guard, target, driver) in mode.Switches)
            {
                activities[driver] = new Activity(_module, driver, guard) { Subject = target };
            }
        }

        return activities;
    }

    private TdlJob CreateJob(TaskEntry task, UserFunction function) => new($"{_module.Name}.{task.Name}", function, task.Wcet)
    {
        SkipsExceptions = task.SkipsExceptions,
        Policy = task.Overrun switch
        {
            TaskOverrun.Wait => OverrunPolicy.Wait,
            TaskOverrun.Skip => OverrunPolicy.Skip,
            TaskOverrun.Stop => OverrunPolicy.Stop,
            _ => null,
        },
    };

    private Port[] PortsOf(IReadOnlyList<int> ids)
    {
        var ports = new Port[ids.Count];
        for (var index = 0; index < ports.Length; index++)
        {
            ports[index] = Ports[ids[index]]!;
        }

        return ports;
    }

    private DriverTasks FromDrivers(List<Invocation> invocations) => new(
        [.. invocations.Select(invocation => Drivers[invocation.Driver])],
        [.. invocations.Select(invocation => Drivers[_startDrivers[invocation.Task]])]);
}
