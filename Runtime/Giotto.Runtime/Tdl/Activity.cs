using Giotto.CompilerServices;
using Giotto.ECode;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>
/// An invocation, an update or a switch of one mode. Every kind of run carries it out through here,
/// so each calls the user's code in the same order.
/// </summary>
internal sealed class Activity
{
    private readonly Action? _assign;
    private readonly Condition? _guard;
    private readonly TaskClock _clock;

    /// <param name="module">Its module, which is linked, as are all that it reads.</param>
    /// <param name="mode">The id of its mode.</param>
    /// <param name="entry">What the mode's tables say of it.</param>
    public Activity(TdlModule module, int mode, ModeActivity entry)
    {
        var driver = module.Code.Drivers[entry.Driver];
        Module = module;
        Mode = mode;
        Times = new ActivityTimes(module, mode, module.Code.Modes[mode], entry);
        Sensors = module.PortTable.SamplingOrder(driver.Reads);
        _assign = module.Binding.Drivers[entry.Driver];
        _guard = entry.Guard == ECodeModule.None ? null : new Condition(module, entry.Guard, Times);
        _clock = module.Program.CallClock;
        Entry = entry;
        Task = entry is Invocation invocation ? module.Tasks[invocation.Task] : null;
        Actuators = driver switch
        {
            ActuatorDriver update => [update.Actuator],
            SwitchDriver { Targets.Count: > 0 } change =>
                [.. change.Targets.Where(port => module.Code.Ports[port].Kind == PortKind.Actuator)],
            _ => [],
        };
    }

    public TdlModule Module { get; }

    public int Mode { get; }

    public ModeActivity Entry { get; }

    public ActivityTimes Times { get; }

    /// <summary>The sensors that it reads once its guard holds.</summary>
    public Sampler[] Sensors { get; }

    /// <summary>The ids of the actuators that it assigns.</summary>
    public int[] Actuators { get; }

    /// <summary>For an invocation, its task.</summary>
    public TdlTask? Task { get; }

    /// <summary>For an invocation, its place among those of its mode.</summary>
    public int Number { get; init; }

    /// <summary>In a mode that is walked, every plan has all activities, and this tells which are due.</summary>
    public Beat? Beat { get; set; }

    /// <summary>For an invocation, its bit in its group.</summary>
    public uint Bit => 1u << (Number % TdlTasks.Capacity);

    public void Sample()
    {
        foreach (var sensor in Sensors)
        {
            _clock.Activity = Times;
            sensor.Sample();
        }
    }

    /// <summary>Releases an invocation through a job, if its guard holds.</summary>
    public void Release()
    {
        if (!Task!.IsBusyInBackground && IsEnabled() && Task.TryReserve(this))
        {
            Sample();
            Task.Release(this);
        }
    }

    /// <summary>Whether it is due, and its guard holds.</summary>
    public bool IsEnabled()
    {
        if (Beat is { IsDue: false })
        {
            return false;
        }

        if (_guard is null)
        {
            return true;
        }

        _clock.Activity = Times;
        return _guard.Holds();
    }

    /// <summary>Makes the assignments of an update or a switch.</summary>
    public void Assign()
    {
        Sample();
        _assign?.Invoke();
    }

    /// <summary>Calls the setters of the actuators that it has assigned.</summary>
    public void Actuate()
    {
        _clock.Activity = Times;
        foreach (var port in Actuators)
        {
            Module.Actuate(port);
        }
    }
}
