using Giotto.CompilerServices;
using Giotto.ECode;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>The code that the glue of one TDL module supplies, by the ids in the E code.</summary>
internal sealed class TdlBinding
{
    private readonly TdlModule _module;
    private readonly ECodeModule _code;

    public TdlBinding(TdlModule module)
    {
        _module = module;
        _code = module.Code;
        Drivers = new Action?[_code.Drivers.Count];
        Guards = new Func<bool>?[_code.Guards.Count];
        DriverFunctions = new UserFunction?[_code.Drivers.Count];
        Lanes = [new Lane(module)];
        for (var id = 0; id < _code.Drivers.Count; id++)
        {
            var driver = _code.Drivers[id];
            DriverFunctions[id] = driver.Calls is { } name
                ? new UserFunction(module, name) { IsSetter = driver is SetDriver }
                : null;
        }
    }

    public Action?[] Drivers { get; }

    /// <summary>For each driver, the function that it calls, if any.</summary>
    public UserFunction?[] DriverFunctions { get; }

    public Func<bool>?[] Guards { get; }

    public Lane[] Lanes { get; private set; }

    /// <summary>A lane that exists, or the one after the last.</summary>
    public Lane LaneAt(int index)
    {
        if (index == Lanes.Length)
        {
            Lanes = [.. Lanes, new Lane(_module)];
        }

        return Lanes[index];
    }

    public void Call(int driver) => _module.Machine.Calls.Call(DriverFunctions[driver]!, Drivers[driver]!);

    /// <summary>Connects what the glue has supplied.</summary>
    public void Complete()
    {
        for (var id = 0; id < Drivers.Length; id++)
        {
            if (_code.Drivers[id] is GetDriver get && _module.Ports[get.Port] is ISensor sensor)
            {
                sensor.Sampler.Connect(DriverFunctions[id]!, Drivers[id]!);
            }
        }

        foreach (var guard in _code.Guards)
        {
            if (guard.Watch is { Kind: WatchKind.Overrun, Task: var task })
            {
                _module.Tasks[task].Jobs[0].IsWatched = true;
            }
        }

        var groups = Lanes[0].Groups;
        for (var mode = 0; mode < groups.Length; mode++)
        {
            for (var group = 0; group < groups[mode].Length; group++)
            {
                groups[mode][group] ??= FromDrivers(
                    [.. _code.Modes[mode].Invocations.Skip(group * TdlTasks.Capacity).Take(TdlTasks.Capacity)]);
            }
        }
    }

    /// <summary>Binds the activities, once all modules are linked, by the ids of their drivers.</summary>
    public Activity?[] CreateActivities()
    {
        var activities = new Activity?[Drivers.Length];
        for (var mode = 0; mode < _code.Modes.Count; mode++)
        {
            var entries = _code.Modes[mode].Activities();
            for (var number = 0; number < entries.Count; number++)
            {
                activities[entries[number].Driver] = new Activity(_module, mode, entries[number]) { Number = number };
            }
        }

        return activities;
    }

    private DriverTasks FromDrivers(List<Invocation> invocations) => new(
        [.. invocations.Select(invocation => Drivers[invocation.Driver])],
        [.. invocations.Select(invocation => Drivers[_module.Shape.StartDrivers[invocation.Task]])]);
}
