using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Giotto.Isolation;

/// <summary>The system calls on handles that .NET has no method for.</summary>
internal static unsafe partial class Handles
{
    private const int CloseOnExecAndAllowSealing = 1 | 2;
    private const int AddSeals = 1033;
    private const int SealShrinkAndGrow = 2 | 4;
    private const int WindowsInherit = 1;

    /// <summary>The user for whom this process acts, on Unix.</summary>
    public static uint UserId => GetEUid();

    /// <returns>Null if the kernel or its C library has no such files.</returns>
    public static SafeFileHandle? TryCreateMemoryFile()
    {
        try
        {
            fixed (byte* name = "giotto\0"u8)
            {
                return MemfdCreate(name, CloseOnExecAndAllowSealing) is >= 0 and var descriptor
                    ? new SafeFileHandle(descriptor, ownsHandle: true)
                    : null;
            }
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Where it can, keeps a file from being cut short, which would crash whoever has mapped it.</summary>
    public static void SealSize(SafeHandle file) =>
        _ = OperatingSystem.IsLinux() ? Fcntl((int)file.DangerousGetHandle(), AddSeals, SealShrinkAndGrow) : 0;

    /// <summary>Says whether the processes that this one starts get a handle.</summary>
    public static void SetInheritable(SafeHandle handle, bool isInheritable)
    {
        // Unlike fcntl, FIOCLEX and FIONCLEX take no further argument, which Arm Macs would pass in another way.
        var request = OperatingSystem.IsLinux()
            ? (isInheritable ? 0x5450u : 0x5451u)
            : (isInheritable ? 0x20006602u : 0x20006601u);
        var succeeded = OperatingSystem.IsWindows()
            ? SetHandleInformation(handle.DangerousGetHandle(), WindowsInherit, isInheritable ? WindowsInherit : 0) != 0
            : Ioctl((int)handle.DangerousGetHandle(), request) == 0;
        if (!succeeded)
        {
            throw new Win32Exception(Marshal.GetLastPInvokeError());
        }
    }

    /// <summary>
    /// Whether Linux says that another user owns a path. Only root needs to ask: anybody else is kept out by its mode.
    /// </summary>
    public static bool BelongsToAnother(string path)
    {
        const int FromWorkingFolder = -100;
        const int NoFollow = 0x100;
        const int WantOwner = 8;
        const int OwnerWord = 5;

        // Unlike that of stat, this result has one layout on all processors.
        var status = stackalloc uint[64];
        try
        {
            return OperatingSystem.IsLinux()
                && Statx(FromWorkingFolder, path, NoFollow, WantOwner, status) == 0
                && status[OwnerWord] != UserId;
        }
        catch (EntryPointNotFoundException)
        {
            return false;
        }
    }

    [LibraryImport("libc", EntryPoint = "geteuid")]
    private static partial uint GetEUid();

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, int mask, uint* status);

    [LibraryImport("libc", EntryPoint = "memfd_create")]
    private static partial int MemfdCreate(byte* name, int flags);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Fcntl(int descriptor, int command, int argument);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Ioctl(int descriptor, nuint request);

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial int SetHandleInformation(nint handle, int mask, int flags);
}
