using System.Runtime.InteropServices;
using Giotto.Kernel;

namespace Giotto.RealTime.Platform;

/// <summary>The Linux calls that the runtime makes.</summary>
internal static unsafe partial class Libc
{
    public const int ClockMonotonic = 1;
    public const int AbsoluteTime = 1;
    public const int SetTimerSlack = 29;
    public const int FutexWake = 1 | 128;
    public const int FutexWaitUntil = 9 | 128;

    private const string Library = "libc";

    // .NET 8 has no name for it.
    private const Architecture RiscV64 = (Architecture)9;

    // Not every C library has wrappers for these system calls, and on 32-bit Arm the libraries disagree on the size of
    // a time. So there the kernel's own calls for 64-bit times are used, which it has from Linux 5.1 on.
    private static readonly CallNumbers Numbers = RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => new(Futex: 202, Sleep: 230, SchedSetAttr: 314, GetTid: 186),
        Architecture.Arm64 or RiscV64 or Architecture.LoongArch64 => new(Futex: 98, Sleep: 115, SchedSetAttr: 274, GetTid: 178),
        Architecture.Arm => new(Futex: 422, Sleep: 407, SchedSetAttr: 380, GetTid: 224),
        _ => new(0, 0, 0, 0),
    };

    public static bool IsSupported => Numbers.Futex != 0;

    /// <summary>Whether the kernel has the calls that take a <see cref="Timespec"/>.</summary>
    public static bool CanWait
    {
        get
        {
            var word = 0;
            return IsSupported && Futex(&word, FutexWake, 1, null) == 0;
        }
    }

    public static nint ClockNanosleep(int clock, int flags, Timespec* time) =>
        Syscall(Numbers.Sleep, clock, flags, (nint)time, 0, 0, 0);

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

    private sealed record CallNumbers(int Futex, int Sleep, int SchedSetAttr, int GetTid);

    [StructLayout(LayoutKind.Sequential)]
    public readonly struct Timespec(long time)
    {
        private readonly long _seconds = time / Clock.Second;
        private readonly long _nanoseconds = time % Clock.Second;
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
