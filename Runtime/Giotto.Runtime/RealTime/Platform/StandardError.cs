using System.Runtime.InteropServices;

namespace Giotto.RealTime.Platform;

/// <summary>
/// On Unix, .NET holds one lock while it writes to either stream of the console. A write that waits for a full
/// standard error would thus block every setter that prints.
/// </summary>
internal static unsafe partial class StandardError
{
    private const int Descriptor = 2;
    private const short Writable = 4;
    private const int Interrupted = 4;

    /// <summary>Returns when a line can be written without waiting, or when writing would fail.</summary>
    public static void WaitForRoom()
    {
        if (!OperatingSystem.IsLinux() && !OperatingSystem.IsMacOS())
        {
            return;
        }

        var request = new PollRequest(Descriptor, Writable);
        while (Poll(&request, 1, Timeout.Infinite) < 0 && Marshal.GetLastPInvokeError() == Interrupted)
        {
        }
    }

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(PollRequest* requests, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential, Size = 8)]
    private readonly struct PollRequest(int descriptor, short events)
    {
        private readonly int _descriptor = descriptor;
        private readonly short _events = events;
    }
}
