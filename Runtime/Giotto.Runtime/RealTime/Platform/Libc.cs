using System.Runtime.InteropServices;
using Giotto.Kernel;

namespace Giotto.RealTime.Platform;

/// <summary>The Linux calls that the runtime makes.</summary>
internal static unsafe partial class Libc
{
    public const int ClockMonotonic = 1;
    public const int AbsoluteTime = 1;
    public const int SetTimerSlack = 29;

    private const string Library = "libc";

    // .NET 8 has no name for it.
    private const Architecture RiscV64 = (Architecture)9;

    // Not every C library has wrappers for these system calls.
    private static readonly CallNumbers Numbers = RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => new(202, 314, 186),
        Architecture.Arm64 or RiscV64 or Architecture.LoongArch64 => new(98, 274, 178),
        Architecture.Arm => new(240, 380, 224),
        _ => new(0, 0, 0),
    };

    public static bool IsSupported => Numbers.Futex != 0;

    [LibraryImport(Library, EntryPoint = "clock_nanosleep")]
    public static partial int ClockNanosleep(int clock, int flags, Timespec* time, Timespec* remaining);

    [LibraryImport(Library, EntryPoint = "prctl")]
    public static partial int Prctl(int option, nint argument, nint unused1, nint unused2, nint unused3);

    [LibraryImport(Library, EntryPoint = "sched_setaffinity")]
    public static partial int SchedSetAffinity(int thread, nint size, byte* mask);

    [LibraryImport(Library, EntryPoint = "sched_getaffinity")]
    public static partial int SchedGetAffinity(int thread, nint size, byte* mask);

    [LibraryImport(Library, EntryPoint = "sched_getcpu")]
    public static partial int SchedGetCpu();

    [LibraryImport(Library, EntryPoint = "getpriority")]
    public static partial int GetPriority(int which, int who);

    [LibraryImport(Library, EntryPoint = "mlockall")]
    public static partial int MLockAll(int flags);

    public static nint Futex(int* word, int operation, int value, Timespec* time) =>
        Syscall(Numbers.Futex, (nint)word, operation, value, (nint)time, 0, -1);

    /// <summary>The thread 0 is the calling one.</summary>
    public static bool SchedSetAttr(SchedAttr attributes, int thread = 0) =>
        Syscall(Numbers.SchedSetAttr, thread, (nint)(&attributes), 0, 0, 0, 0) == 0;

    public static int GetTid() => (int)Syscall(Numbers.GetTid, 0, 0, 0, 0, 0, 0);

    [LibraryImport(Library, EntryPoint = "syscall")]
    private static partial nint Syscall(nint number, nint a, nint b, nint c, nint d, nint e, nint f);

    private sealed record CallNumbers(int Futex, int SchedSetAttr, int GetTid);

    [StructLayout(LayoutKind.Sequential)]
    public readonly struct Timespec(long time)
    {
        private readonly nint _seconds = (nint)(time / Clock.Second);
        private readonly nint _nanoseconds = (nint)(time % Clock.Second);
    }

    [StructLayout(LayoutKind.Sequential, Size = 48)]
    public readonly struct SchedAttr(int policy, int nice, int priority, long slice)
    {
        public const int Normal = 0;
        public const int Fifo = 1;

        private readonly int _size = 48;
        private readonly int _policy = policy;

        // Reset on fork: a thread that a task starts is an ordinary one.
        private readonly long _flags = 1;
        private readonly int _nice = nice;
        private readonly int _priority = priority;
        private readonly long _slice = slice;
    }
}
