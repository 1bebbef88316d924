using Giotto.Kernel;

namespace Giotto.RealTime.Platform;

internal static class PlatformClock
{
    /// <summary>The most precise clock that this system has.</summary>
    public static Clock Create()
    {
        if (OperatingSystem.IsLinux() && Libc.CanWait)
        {
            return new LinuxClock();
        }

        return OperatingSystem.IsWindows() && WindowsClock.TryCreate() is { } windows ? windows : new PortableClock();
    }
}
