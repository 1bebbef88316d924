using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Lf;
using Giotto.XGiotto;

namespace Giotto.Views;

/// <summary>
/// Where other threads meet a running machine, which takes no lock and allocates nothing for them. Sensor values go in
/// as one pending batch. Ports are copied out optimistically, and again if an instant ran meanwhile.
/// </summary>
internal sealed class Exchange
{
    private const int AttemptsBeforePause = 100;

    private SensorValue[]? _pending;
    private EventQueue? _events;
    private HostCalls? _hostCalls;

    // Odd during an instant.
    private int _version;
    private long _time;
    private int _starvedReaders;

    /// <summary>Created at its first use, since most programs have no events.</summary>
    public EventQueue Events => LazyInitializer.EnsureInitialized(ref _events, () => new EventQueue());

    public HostCalls HostCalls => _hostCalls ?? LazyInitializer.EnsureInitialized(ref _hostCalls, () => new HostCalls(Events));

    /// <summary>Adds values for the next instant. They replace pending ones for the same sensors, so the batch stays small.</summary>
    public void Feed(IReadOnlyList<SensorValue> values)
    {
        SensorValue[]? before;
        do
        {
            before = Volatile.Read(ref _pending);
        }
        while (Interlocked.CompareExchange(ref _pending, [.. values.Reverse().Concat(before ?? []).DistinctBy(value => value.Key)], before) != before);
    }

    public void BeginInstant(long time)
    {
        // A machine that is behind leaves no gap between instants, so it makes a short one.
        if (Volatile.Read(ref _starvedReaders) > 0)
        {
            Thread.Sleep(2);
        }

        Interlocked.Increment(ref _version);
        _time = time;
    }

    public void ApplyFed(Machine machine)
    {
        if (_pending is not null)
        {
            foreach (var value in Interlocked.Exchange(ref _pending, null)!)
            {
                value.ApplyTo(machine);
            }
        }
    }

    public void EndInstant() => Volatile.Write(ref _version, (_version + 1) & ~1);

    /// <summary>Copies all ports as they were between two instants, or as they are once <paramref name="completion"/> has ended.</summary>
    public (CopiedPorts Ports, long Time) Copy(Machine machine, Task completion)
    {
        var (wait, isStarved) = (default(SpinWait), false);
        try
        {
            for (var attempts = 0; ; wait.SpinOnce())
            {
                var before = Volatile.Read(ref _version);
                if (before % 2 == 0 || completion.IsCompleted)
                {
                    var copy = (new CopiedPorts(machine), _time);
                    Interlocked.MemoryBarrier();
                    if (Volatile.Read(ref _version) == before)
                    {
                        return copy;
                    }
                }

                if (++attempts == AttemptsBeforePause)
                {
                    isStarved = true;
                    Interlocked.Increment(ref _starvedReaders);
                }
            }
        }
        finally
        {
            Interlocked.Add(ref _starvedReaders, isStarved ? -1 : 0);
        }
    }
}

/// <summary>A value on its way to a sensor.</summary>
internal abstract record SensorValue(string Module, int Port)
{
    public (string, int) Key => (Module, Port);

    public abstract void ApplyTo(Machine machine);
}

internal sealed record SensorValue<T>(string Module, int Port, T Value) : SensorValue(Module, Port)
{
    public override void ApplyTo(Machine machine)
    {
        var port = machine.Find(Module)!.Ports[Port];
        (port as Sensor<T>)?.Override(Value);
        (port as MemorySensor)?.Override(Value);
    }
}
