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
    private readonly TdlBinding _binding;
    private readonly int _driver;
    private readonly int _guard;
    private readonly TaskWatch? _watch;
    private readonly Sampler[] _guardSensors;

    /// <param name="module">Its module, which is linked, as are its imports.</param>
    /// <param name="driver">Its release, actuator or switch driver.</param>
    /// <param name="guard">Its guard, or -1.</param>
    public Activity(TdlModule module, int driver, int guard)
    {
        Module = module;
        _binding = module.Binding;
        _driver = driver;
        _guard = guard;
        _watch = IsGuarded ? module.Code.Guards[guard].Watch : null;
        _guardSensors = IsGuarded ? SamplingOrder(module.Code.Guards[guard].Arguments) : [];
        Sensors = SamplingOrder(module.Code.Drivers[driver] is CopyDriver copy
            ? copy.Sources
            : new[] { ((ActuatorDriver)module.Code.Drivers[driver]).Source });
    }

    public TdlModule Module { get; }

    /// <summary>The id of the task, the actuator or the target mode.</summary>
    public required int Subject { get; init; }

    /// <summary>The sensors that it reads once its guard holds.</summary>
    public Sampler[] Sensors { get; }

    /// <summary>For an invocation, its code.</summary>
    public TdlTasks? Group { get; init; }

    /// <summary>For an invocation, its bit in the <see cref="Group"/>.</summary>
    public uint Bit { get; init; }

    /// <summary>For an invocation, its LET.</summary>
    public long Let { get; init; }

    private bool IsGuarded => _guard != ECodeModule.None;

    public void Sample() => Sample(Sensors);

    /// <summary>Releases an invocation through its job, if its guard holds.</summary>
    public void Release()
    {
        var job = _binding.Jobs[Subject];
        if (IsEnabled() && job.TryReserve())
        {
            Sample();
            job.Load(Group!, Bit);
            job.Release(Let);
        }
    }

    /// <summary>Makes the assignments of an update or a switch, if its guard holds.</summary>
    public bool TryAssign()
    {
        if (!IsEnabled())
        {
            return false;
        }

        Sample();
        _binding.Drivers[_driver]?.Invoke();
        return true;
    }

    private static void Sample(Sampler[] sensors)
    {
        foreach (var sensor in sensors)
        {
            sensor.Sample();
        }
    }

    private bool IsEnabled()
    {
        if (!IsGuarded)
        {
            return true;
        }

        var machine = Module.Machine;
        if (_watch is { } watch)
        {
            var job = _binding.Jobs[watch.Task];
            return (watch.Kind == WatchKind.Overrun ? job.LastOverrun : job.LastException) > machine.Now - watch.Slot;
        }

        Sample(_guardSensors);
        machine.Calls.Enter(_binding.GuardFunctions[_guard]);
        var holds = _binding.Guards[_guard]();
        machine.Calls.Leave();
        return holds;
    }

    // The E code samples the module's own getters by instructions, and the driver after them samples the rest.
    private Sampler[] SamplingOrder(IReadOnlyList<PortId> sources)
    {
        List<Sampler> own = [];
        List<Sampler> rest = [];
        for (var index = 0; index < sources.Count; index++)
        {
            var source = sources[index];
            if (Module.OwnerOf(source.Module).Ports[source.Port] is ISensor sensor)
            {
                (source.IsOwn && Module.Code.Ports[source.Port].Source is not null ? own : rest).Add(sensor.Sampler);
            }
        }

        return [.. own, .. rest];
    }
}
