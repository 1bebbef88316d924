using Giotto.CompilerServices;
using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>A module's E code in the form that the machine runs. It holds no state.</summary>
internal sealed class TdlProgram
{
    private readonly Func<PortId, bool> _isSensor;

    /// <param name="code">The module's E code.</param>
    /// <param name="isSensor">Says whether a port, of this module or of an import, is a sensor.</param>
    public TdlProgram(ECodeModule code, Func<PortId, bool> isSensor)
    {
        Code = code;
        _isSensor = isSensor;
        Activities = new Activity?[code.Drivers.Count];
        FirstGroups = new int[code.Modes.Count];
        for (var mode = 0; mode < code.Modes.Count; mode++)
        {
            FirstGroups[mode] = Groups.Count;
            AddActivities(code.Modes[mode]);
        }
    }

    public ECodeModule Code { get; }

    /// <summary>By the id of the driver that carries each out.</summary>
    public Activity?[] Activities { get; }

    /// <summary>The invocations of all modes, in the groups in which the glue holds them.</summary>
    public List<List<Activity>> Groups { get; } = [];

    /// <summary>For each mode, the index of its first group.</summary>
    public int[] FirstGroups { get; }

    /// <summary>The sensors that it reads.</summary>
    public List<Reading> Sensors { get; } = [];

    private void AddActivities(Mode mode)
    {
        for (var number = 0; number < mode.Invocations.Count; number++)
        {
            if (number % TdlTasks.Capacity == 0)
            {
                Groups.Add([]);
            }

            var (frequency, guard, task, driver) = mode.Invocations[number];
            var sources = ((CopyDriver)Code.Drivers[driver]).Sources;
            var invocation = Describe(driver, task, guard, mode.Period / frequency, sources);
            Activities[driver] = invocation with { Group = Groups.Count - 1, Bit = 1u << Groups[^1].Count };
            Groups[^1].Add(Activities[driver]!);
        }

        foreach (var (frequency, guard, driver) in mode.Updates)
        {
            var update = (ActuatorDriver)Code.Drivers[driver];
            Activities[driver] = Describe(driver, update.Actuator, guard, mode.Period / frequency, new[] { update.Source });
        }

        foreach (var (frequency, guard, target, driver) in mode.Switches)
        {
            var sources = ((CopyDriver)Code.Drivers[driver]).Sources;
            Activities[driver] = Describe(driver, target, guard, mode.Period / frequency, sources);
        }
    }

    private Activity Describe(int driver, int subject, int guard, int slot, IReadOnlyList<PortId> sources) =>
        new(driver, subject, guard, slot)
        {
            GuardSensors = guard == ECodeModule.None ? [] : SamplingOrder(Code.Guards[guard].Arguments),
            Sensors = SamplingOrder(sources),
        };

    // The E code samples the module's own getters by instructions, and the driver after them samples the rest.
    private int[] SamplingOrder(IReadOnlyList<PortId> sources)
    {
        List<int> own = [];
        List<int> rest = [];
        for (var index = 0; index < sources.Count; index++)
        {
            var port = sources[index];
            if (_isSensor(port))
            {
                (port.IsOwn && Code.Ports[port.Port].Source is not null ? own : rest).Add(IndexOfSensor(port));
            }
        }

        own.AddRange(rest);
        return [.. own];
    }

    private int IndexOfSensor(PortId port)
    {
        Sensors.Add(new Reading(port.Module, port.Port));
        return Sensors.Count - 1;
    }

    /// <summary>A sensor of the import with this index, or with -1 of the module itself.</summary>
    internal sealed record Reading(int Import, int Port);
}
