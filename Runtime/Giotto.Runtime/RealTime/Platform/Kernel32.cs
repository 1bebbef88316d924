using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace Giotto.RealTime.Platform;

/// <summary>The Windows calls that the runtime makes.</summary>
[SupportedOSPlatform("windows")]
internal static partial class Kernel32
{
    public const nint CurrentThread = -2;

    private const string Library = "kernel32.dll";

    [LibraryImport(Library, EntryPoint = "CreateWaitableTimerExW")]
    public static partial SafeWaitHandle CreateWaitableTimerEx(nint attributes, nint name, uint flags, uint access);

    [LibraryImport(Library)]
    [return: MarshalAs(UnmanagedType.Bool)]
    public static partial bool SetWaitableTimer(
        SafeWaitHandle timer, in long due, int period, nint routine, nint argument, [MarshalAs(UnmanagedType.Bool)] bool resume);

    [LibraryImport(Library)]
    public static partial uint WaitForSingleObject(SafeWaitHandle handle, uint milliseconds);

    [LibraryImport(Library)]
    public static partial nuint SetThreadAffinityMask(nint thread, nuint mask);
}
