using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Giotto.RealTime.Platform;

/// <summary>Tells systemd that the service is alive, if its unit has <c>WatchdogSec</c>.</summary>
internal sealed class SystemdWatchdog : IDisposable
{
    private readonly Socket _socket =
        new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { Blocking = false };
    private readonly SocketAddress _address;

    // A leading '@' stands for the abstract namespace.
    private SystemdWatchdog(string path, TimeSpan timeout)
    {
        _address = new UnixDomainSocketEndPoint(path[0] == '@' ? $"\0{path[1..]}" : path).Serialize();
        Timeout = timeout;
    }

    /// <summary>How long systemd waits for a sign of life.</summary>
    public TimeSpan Timeout { get; }

    /// <summary>Null unless systemd watches this process.</summary>
    public static SystemdWatchdog? FromEnvironment()
    {
        const int LongestPath = 107;
        if (Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not ['/' or '@', _, ..] path
            || path.Length > LongestPath)
        {
            return null;
        }

        var isOurs = NumberIn("WATCHDOG_PID") is not { } process || process == Environment.ProcessId;
        return isOurs && NumberIn("WATCHDOG_USEC") is > 0 and var microseconds
            ? new SystemdWatchdog(path, TimeSpan.FromMicroseconds(Math.Min(microseconds, int.MaxValue)))
            : null;
    }

    public void Feed()
    {
        try
        {
            _socket.SendTo("WATCHDOG=1"u8, SocketFlags.None, _address);
        }
        catch (SocketException)
        {
            // Then systemd hears nothing, and acts as its unit says.
        }
    }

    public void Dispose() => _socket.Dispose();

    private static long? NumberIn(string variable) =>
        long.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}
