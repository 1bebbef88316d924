using System.Runtime.Versioning;
using Giotto.Kernel;
using Microsoft.Win32.SafeHandles;

namespace Giotto.RealTime.Platform;

/// <summary>Sleeps on a high-resolution waitable timer, which Windows has from version 10, 1803.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsClock(SafeWaitHandle timer) : Clock
{
    private const uint HighResolution = 0x2;
    private const uint AllAccess = 0x1F0003;
    private const uint Forever = 0xFFFFFFFF;

    public override long UsualSpin => Millisecond;

    public static WindowsClock? TryCreate() =>
        Kernel32.CreateWaitableTimerEx(0, 0, HighResolution, AllAccess) is { IsInvalid: false } timer
            ? new WindowsClock(timer)
            : null;

    public override Signal CreateSignal() => new PortableSignal(this);

    public override void SleepUntil(long time)
    {
        // An absolute due time would follow the wall clock. A negative one is relative, in units of 100 ns.
        var due = -Math.Max(1, (time - Now) / 100);
        if (!Kernel32.SetWaitableTimer(timer, due, 0, 0, 0, false) || Kernel32.WaitForSingleObject(timer, Forever) != 0)
        {
            Thread.Sleep(1);
        }
    }
}
