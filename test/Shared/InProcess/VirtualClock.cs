using Giotto.Kernel;

namespace Giotto.Tests;

/// <summary>
/// Real threads in unreal time: the clock stands still until every thread of the run waits, and then jumps to the earliest
/// wake-up. So a test says exactly how long a task takes, and gets the same overruns on any machine.
/// </summary>
internal sealed class VirtualClock : Clock
{
    private readonly object _gate = new();
    private readonly HashSet<Thread> _threads = [];
    private readonly Dictionary<Thread, (long Until, VirtualSignal? Signal)> _waiting = [];
    private long _now;

    public override long Now => Volatile.Read(ref _now);

    public override long UsualSpin => 0;

    /// <summary>Makes every sleep that is longer than this return after it, as an interrupted one does.</summary>
    public long LongestSleep { get; init; } = long.MaxValue / 2;

    /// <summary>Makes every sleep end this much too late.</summary>
    public long Oversleep { get; init; }

    public void Configure(MachineOptions options) => (options.Clock, options.Priority, options.LockMemory) = (this, 0, false);

    /// <summary>Takes this much time on the calling thread.</summary>
    public void Compute(double milliseconds) => Block(Now + (long)(milliseconds * Millisecond), null);

    public override void PrepareThread()
    {
        lock (_gate)
        {
            _threads.Add(Thread.CurrentThread);
        }
    }

    public override void SleepUntil(long time) => Block(Math.Min(time + Oversleep, Now + LongestSleep), null);

    public override bool SleepUntil(long time, Signal wake) => wake.Wait(time);

    public override Signal CreateSignal() => new VirtualSignal(this);

    private bool Block(long until, VirtualSignal? signal)
    {
        lock (_gate)
        {
            _waiting[Thread.CurrentThread] = (until, signal);
            while (!CanGo((until, signal)))
            {
                var all = _threads.Where(thread => thread.IsAlive).All(thread => _waiting.TryGetValue(thread, out var wait) && !CanGo(wait));
                if (all && _waiting.Values.Min(wait => wait.Until) is < long.MaxValue and var next && next > _now)
                {
                    Volatile.Write(ref _now, next);
                    Monitor.PulseAll(_gate);
                }
                else
                {
                    // A thread that ends tells nobody, hence the time limit.
                    Monitor.Wait(_gate, 20);
                }
            }

            _waiting.Remove(Thread.CurrentThread);
            return signal?.Count > 0 && signal.Count-- > 0;
        }
    }

    private bool CanGo((long Until, VirtualSignal? Signal) wait) => wait.Until <= _now || wait.Signal?.Count > 0;

    private sealed class VirtualSignal(VirtualClock clock) : Signal
    {
        public int Count { get; set; }

        public override void Post(int count = 1)
        {
            lock (clock._gate)
            {
                Count += count;
                Monitor.PulseAll(clock._gate);
            }
        }

        public override bool TryTake() => Wait(0);

        public override bool Wait(long time = long.MaxValue) => clock.Block(time, this);
    }
}
