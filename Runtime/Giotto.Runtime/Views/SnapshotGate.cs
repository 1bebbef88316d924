using Giotto.Kernel;

namespace Giotto.Views;

/// <summary>
/// Lets other threads copy a running machine's ports without a lock: they copy, and
/// do so again if an instant ran meanwhile.
/// </summary>
internal sealed class SnapshotGate
{
    private const int AttemptsBeforePause = 100;

    // A reader may have to finish a spoilt copy and make a new one, both in memory that it has not touched yet.
    private const int BytesPerPause = 1 << 19;

    // Odd during an instant.
    private int _version;
    private long _time;
    private int _starvedReaders;
    private int _furtherPauses = -1;

    /// <summary>Told the time on the machine's thread, whenever the ports are as an instant has left them.</summary>
    public Action<long>? Settled { get; set; }

    public void BeginInstant(long time)
    {
        // A machine that is behind leaves no gap between instants, so it makes a short one.
        for (var pauses = 0; Volatile.Read(ref _starvedReaders) > 0 && pauses <= _furtherPauses; pauses++)
        {
            Thread.Sleep(2);
        }

        Interlocked.Increment(ref _version);
        _time = time;
    }

    public void EndInstant()
    {
        Volatile.Write(ref _version, (_version + 1) & ~1);
        Settled?.Invoke(_time);
    }

    /// <summary>Copies all ports as they were between two instants, or as they are once the run is over.</summary>
    public (CopiedPorts Ports, long Time) Copy(Machine machine) => Read(machine, time => (CopiedPorts.Of(machine), time));

    /// <summary>Calls <paramref name="read"/> with the time of the last instant, until no instant has disturbed it.</summary>
    public T Read<T>(Machine machine, Func<long, T> read)
    {
        var wait = default(SpinWait);
        var isStarved = false;
        if (_furtherPauses < 0)
        {
            var bytes = machine.Components.SelectMany(component => component.Ports).Sum(port => port?.Size ?? 0L);
            _furtherPauses = (int)(bytes / BytesPerPause);
        }

        try
        {
            for (var attempts = 0; ; wait.SpinOnce())
            {
                var before = Volatile.Read(ref _version);
                if (before % 2 == 0 || machine.IsOver)
                {
                    var copy = read(_time);
                    Interlocked.MemoryBarrier();
                    if (Volatile.Read(ref _version) == before)
                    {
                        return copy;
                    }
                }

                if (!isStarved && ++attempts * (1 + _furtherPauses) >= AttemptsBeforePause)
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
