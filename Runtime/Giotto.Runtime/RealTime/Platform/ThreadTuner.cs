using Giotto.Kernel;

namespace Giotto.RealTime.Platform;

/// <summary>Asks the system for priorities, processors and locked memory, and remembers what it refused.</summary>
internal sealed class ThreadTuner(Clock clock, int priority, IList<int> processors, bool locksMemory)
{
    private const int LockCurrentAndFutureOnFault = 1 | 2 | 4;
    private const int MostProcessors = 1024;
    private const long ShortestSlice = 100 * Clock.Microsecond;
    private const long BackgroundSlice = 3 * Clock.Millisecond;

    private readonly int _priority = priority;
    private readonly int[] _processors = processors.Count == 0 ? [] : [.. processors.Distinct()];
    private readonly string _affinity = processors.Count == 0
        ? ""
        : $"processor affinity to {string.Join(",", processors.Distinct())}";
    private readonly bool _lockMemory = locksMemory;
    private readonly List<string> _refused = [];
    private volatile bool _hasRealTimePriority;

    /// <summary>The system's id of the calling thread, or 0 where <see cref="Demote"/> has no use for one.</summary>
    public static int CurrentThreadId => IsLinux ? Libc.GetTid() : 0;

    public Clock Clock { get; } = clock;

    /// <summary>The stack of a worker, or 0 for the usual one.</summary>
    public int StackSize { get; set; }

    public int ProcessorCount => _processors.Length > 0 ? _processors.Length : Environment.ProcessorCount;

    public bool HasRealTimePriority => _hasRealTimePriority;

    /// <summary>One line on all that was refused so far, or null.</summary>
    public string? Refusal
    {
        get
        {
            lock (_refused)
            {
                var remedy = OperatingSystem.IsLinux() && _refused.Any(item => !item.StartsWith("processor", StringComparison.Ordinal))
                    ? " Set the limit 'rtprio' to 99 and 'memlock' to unlimited, or grant CAP_SYS_NICE and CAP_IPC_LOCK."
                    : "";
                return _refused.Count == 0
                    ? null
                    : $"Running without {Text.Wording.Join(_refused, "or")}, which the system refused.{remedy}";
            }
        }
    }

    private static bool IsLinux => OperatingSystem.IsLinux() && Libc.IsSupported;

    /// <summary>Makes a thread an ordinary one.</summary>
    public static void Demote(int thread)
    {
        if (thread != 0)
        {
            Libc.SchedSetAttr(new(Libc.SchedAttr.Normal, Libc.GetPriority(0, thread), 0, 0), thread);
        }
    }

    /// <summary>
    /// Puts a thread, by default the calling one, above every task.
    /// It outranks the machine's thread only on a single processor, where it could not otherwise end a getter that spins.
    /// </summary>
    public static void TuneWatchdog(int priority, int thread = 0)
    {
        if (priority > 0 && IsLinux)
        {
            var level = Math.Max(priority, PoolLayout.MostPools + 1) + (Environment.ProcessorCount == 1 ? 1 : 0);
            Libc.SchedSetAttr(new(Libc.SchedAttr.Fifo, 0, Math.Min(level, 99), 0), thread);
        }
        else if (priority > 0)
        {
            Thread.CurrentThread.Priority = ThreadPriority.Highest;
        }
    }

    public void LockMemory()
    {
        if (_lockMemory && IsLinux && Libc.MLockAll(LockCurrentAndFutureOnFault) != 0)
        {
            Refuse("locked memory");
        }
    }

    /// <summary>Tunes the calling thread.</summary>
    /// <param name="rank">0 for the machine's thread, and from 1 for workers, the most urgent first.</param>
    /// <param name="ranks">The last rank in use.</param>
    public void Tune(int rank, int ranks)
    {
        Clock.PrepareThread();
        if (_processors.Length > 0 && !SetAffinity())
        {
            Refuse(_affinity);
        }

        if (IsLinux)
        {
            PrioritizeOnLinux(rank, ranks);
        }
        else if (_priority > 0)
        {
            Thread.CurrentThread.Priority = (ThreadPriority)Math.Max(
                (int)ThreadPriority.Highest - rank,
                (int)ThreadPriority.Lowest);
        }
    }

    /// <summary>Starts a thread with no real-time priority on the run's processors, and returns once it runs.</summary>
    public void StartBackgroundThread(string name, Action work)
    {
        // Not disposed, since the thread may still be in Set when Wait returns.
        var hasStarted = new ManualResetEventSlim();
        void Run()
        {
            Demote(CurrentThreadId);
            Clock.PrepareThread();
            _ = _processors.Length > 0 && SetAffinity();
            hasStarted.Set();
            work();
        }

        new Thread(Run, StackSize) { Name = name, IsBackground = true }.Start();
        hasStarted.Wait();
    }

    /// <summary>An ordinary thread is below all tasks already where those have real-time priorities.</summary>
    public void LowerBelowAllTasks()
    {
        if (!IsLinux)
        {
            Thread.CurrentThread.Priority = ThreadPriority.Lowest;
        }
        else if (!_hasRealTimePriority)
        {
            SetSlice(BackgroundSlice);
        }
    }

    // From Linux 6.12 on anyone may choose a thread's slice, and one with a shorter slice preempts on waking.
    // A higher nice value would pass to every thread that a task starts, and only a privileged process can take it back.
    private static void SetSlice(long slice) =>
        Libc.SchedSetAttr(new(Libc.SchedAttr.Normal, Libc.GetPriority(0, 0), 0, slice));

    private void PrioritizeOnLinux(int rank, int ranks)
    {
        if (_priority > 0
            && Libc.SchedSetAttr(new(Libc.SchedAttr.Fifo, 0, Math.Max(1, Math.Max(_priority, ranks + 1) - rank), 0)))
        {
            _hasRealTimePriority = true;
            return;
        }

        if (_priority > 0)
        {
            Refuse("real-time priority");
        }

        SetSlice(ShortestSlice * (rank + 1));
    }

    private unsafe bool SetAffinity()
    {
        var mask = stackalloc byte[MostProcessors / 8];
        foreach (var index in _processors)
        {
            if (index < 0 || index >= (OperatingSystem.IsWindows() ? 8 * nuint.Size : MostProcessors))
            {
                return false;
            }

            mask[index / 8] |= (byte)(1 << (index % 8));
        }

        if (OperatingSystem.IsWindows())
        {
            return Kernel32.SetThreadAffinityMask(Kernel32.CurrentThread, *(nuint*)mask) != 0;
        }

        if (!IsLinux || Libc.SchedSetAffinity(0, MostProcessors / 8, mask) != 0)
        {
            return false;
        }

        // Linux leaves out the processors that it lacks or forbids, as long as one remains.
        _ = Libc.SchedGetAffinity(0, MostProcessors / 8, mask);
        foreach (var index in _processors)
        {
            if ((mask[index / 8] & (1 << (index % 8))) == 0)
            {
                Refuse($"processor {index}");
            }
        }

        return true;
    }

    private void Refuse(string what)
    {
        lock (_refused)
        {
            if (!_refused.Contains(what))
            {
                _refused.Add(what);
            }
        }
    }
}
